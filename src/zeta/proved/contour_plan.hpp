// Where the proved contour form puts its line, its nodes and its rectangle, in X = x·√r. A plan is
// a guess. A poor one gives a wide ball or none, never a wrong one.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"
#include "zeta/proved/integrand.hpp"

namespace qzeros {

/// A height at which a horizontal line keeps clear of the poles of G.
struct Level {
  /// The highest below the first pole.
  static double highest_low(Cutoff cutoff) { return 0.6 * std::sqrt(2.0 / cutoff.modulus); }
  /// Minus has its poles where the others have their levels.
  static double shift(Cutoff cutoff) { return cutoff == kMinusCutoff ? 0.5 : 0; }

  long periods = 0;  ///< Of poles below it, on one diagonal. If there are any, they fix the height.
  double low = 0;    ///< Otherwise it is this.

  double height(Cutoff cutoff = {}) const {
    return periods > 0 ? std::sqrt(kPi * (static_cast<double>(periods) + shift(cutoff))) : low;
  }
  long poles(Cutoff cutoff = {}) const { return periods * table_of(cutoff).poles_in_period(); }
};

/// The rows of poles that the contour goes round.
enum class Rows {
  kBoth,
  kFirst,  ///< The hairpin: line and floor start on the imaginary axis, which joins them.
};

struct ContourPlan {
  Level bottom, line, top;
  /// The rectangle's ends are at Re X = H + left·step and H + right·step, for the line's height H.
  /// The nodes lie midway between the steps.
  double step = 0;
  long left = 0, right = 0;
  double far = 0;  ///< Beyond this |Re X|, one majorant bounds the line and the floor.

  Complex drift;             ///< About ∂φ/∂k of the largest term; e^(drift·δ) is taken out.
  double log_tolerance = 0;  ///< Parts of the sum that are smaller are only bounded.
  double nats = 0;           ///< The accuracy of φ at a node.
  long bits = 0;             ///< The working precision.
  Rows rows = Rows::kBoth;
  Level floor{1, 0};  ///< Its depth.
};

/// The precision that is enough for bounds.
long rough_bits(const Shape& shape, Complex k);
Integrand rough_integrand(const ExactShape& shape, const Ball& k);

/// For an error of about 2^-bits of the sum. Empty where the form does not hold, or cannot reach
/// that.
std::optional<ContourPlan> plan_contour(const ExactShape& exact, const Ball& k, long bits);

}  // namespace qzeros
