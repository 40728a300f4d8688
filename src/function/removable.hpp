// A function that is analytic at a point where its formula has no value.
#pragma once

#include <functional>

#include "function/ball_arithmetic.hpp"

namespace qzeros {

/// Encloses f on z, also where `f(z, bits)` is not finite. f must be analytic within 1/32 of z, and
/// within 16 times its radius.
Ball enclose_removable(const std::function<Ball(const Ball&, long)>& f, const Ball& z, long bits);

}  // namespace qzeros
