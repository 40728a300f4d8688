// Products of the transfer matrices of all cells, for several points at once. What a point gets
// does not depend on the other points.
#pragma once

#include <span>

#include "soliton/cells.hpp"

namespace qzeros::soliton {

/// The most that the phase or the logarithm of a solution may change in a cell.
inline constexpr double kLongestCell = 1;
/// So many points cost as much as one, on the widest processors.
inline constexpr std::size_t kPointsAtOnce = 8;

/// The scattering coefficient a(w) and its derivative, without errors.
std::vector<Sample> scatter(const Cells& cells, std::span<const Complex> points);

/// A solution at a sample: (upper, lower)·2^exponent.
struct Wave {
  Complex upper, lower;
  int exponent = 0;
};

enum class From { kLeft, kRight };

/// For each point, the solution at all samples that is (1, 0) at the left end of the window, or
/// (0, 1) at the right end.
std::vector<std::vector<Wave>> waves(const Cells& cells, std::span<const Complex> points, From end);

}  // namespace qzeros::soliton
