// The pulse as a row of short cells, each with the logarithm of its transfer matrix.
#pragma once

#include <array>

#include "soliton/pulse.hpp"

namespace qzeros::soliton {

/// The transfer matrix is exp(i·n·σ), with Pauli's matrices σ. The vector n is a cubic in w, and
/// these are its real coefficients, the lowest first.
using Cell = std::array<std::array<double, 3>, 4>;

struct Cells {
  /// Cuts each step between two samples into `parts` cells. The error falls as parts⁻⁶.
  Cells(const Pulse& pulse, std::size_t parts);

  std::vector<Cell> cells;
  std::size_t per_step;
  double peak = 0;    ///< Of |u| between the samples too.
  double energy = 0;  ///< ∫|u|².
};

}  // namespace qzeros::soliton
