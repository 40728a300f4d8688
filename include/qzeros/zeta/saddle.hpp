// The saddle-point form of ζ#: a contour integral without cancellation, in doubles.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

struct SaddleSum {
  /// g(k), which is ζ#(k) divided by the contribution of the first pole of G. It has the zeros of
  /// ζ# in the strip, a slowly turning phase, and tends to 1 on the left.
  Sample sample;
  /// Whether the error is that of rounding alone: not of the quadrature, or of cut-off tails.
  bool converged = false;
  /// Whether the terms are so much larger than g near k that another method would do better.
  bool cancels = false;
  int nodes = 0;
};

/// Whether g exists: where the strip is tall against a, it would have poles inside the strip.
bool has_saddle_form(const Shape& shape);

/// Empty where the form does not hold. Needs Im k ≥ 0. Costs O(√Im k), whatever a is.
std::optional<SaddleSum> saddle_sum(const Shape& shape, Complex k);

/// The same with the residues in multiple precision, for where they cancel. A thousand times as
/// slow, and still far faster than the series.
std::optional<SaddleSum> precise_saddle_sum(const Shape& shape, Complex k);

/// The instruction set that the sum runs on, such as "AVX2".
const char* saddle_instruction_set();

}  // namespace qzeros
