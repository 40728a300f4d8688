// All zeros of a polynomial, to the accuracy of doubles, however much cancels in its terms.
#pragma once

#include <functional>
#include <optional>

#include "qzeros/function/ball.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// The coefficients at a precision, from the constant one up.
using Coefficients = std::function<std::vector<Ball>(long bits)>;

/// Zeros that doubles cannot tell apart are one root, a `cluster`. Empty if the degree cannot be
/// told, if doubles overflow, or if too many bits cancel.
std::optional<std::vector<Root>> zeros_of_polynomial(const Coefficients& coefficients);

}  // namespace qzeros
