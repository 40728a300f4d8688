// f' at a simple zero, and the residue at a simple pole.
#pragma once

#include <functional>
#include <optional>

#include "qzeros/function/ball.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// value·e^log_scale, with that relative error. Unknown if no digit is sure, or no double holds it.
Derivative derivative_of(Complex value, double log_scale, double relative_error);
/// With a further relative error.
Derivative loosened(const Derivative& x, double relative_error);
/// The better of two estimates. If they disagree, the first with an error that covers both.
Derivative best_of(const Derivative& first, const Derivative& second);

/// Empty where the function has no cheap sample.
using Sampler = std::function<std::optional<Sample>(Complex)>;

/// From four samples on a circle, and from smaller circles if that does better. No other root may
/// lie within `clearance`, unless the function has no poles.
Derivative derivative_by_samples(const Sampler& f, const Root& root, double clearance);
/// From three values at a few times the root's error.
Derivative derivative_by_balls(const BallFunction& f, const Root& root);

}  // namespace qzeros
