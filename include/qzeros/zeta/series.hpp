// The defining series of ζ#, formula (1) of the paper, in ball arithmetic.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "qzeros/function/ball.hpp"
#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Sums longer than this are refused; they would take days.
inline constexpr long kMostSeriesTerms = 200'000'000;

/// How many terms to take and how many bits each needs, from their sizes in doubles. A poor plan
/// gives a wide ball, never a wrong one.
struct SeriesPlan {
  long terms = 0;
  long block_length = 0;
  std::vector<long> block_bits;  ///< Falls towards the tail.
};

/// Plans for an error of 2^-bits of the sum's expected size, spending at most `most_bits` on a
/// term. Throws InputError if that needs more than kMostSeriesTerms.
SeriesPlan plan_series(const Shape& shape, Complex k, long bits, std::optional<double> log2_size,
                       long most_bits);

/// Encloses ζ# on `k`, rounding and tail included; a and d are exact decimals. The blocks become
/// OpenMP tasks, which idle threads of the enclosing team take up. The bits of the result do not
/// depend on the number of threads.
Ball sum_series(const std::string& a, const std::string& d, const Ball& k, const SeriesPlan& plan);

}  // namespace qzeros
