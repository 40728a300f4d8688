// The error model of the search by values.
//
// 1. A value may be wrong by `relative` times the size of the values round it, and by `absolute`
//    besides. The user may state both. Rough errors are also measured: they are the level at which
//    a fit stops improving. An error that changes smoothly with z cannot be seen, only stated.
// 2. So a fit has one relative error τ on the edge of its zone: the largest of what it reached,
//    what was stated, and a few hundred roundings.
// 3. Seen from the distance ρ, that moves a lone root by τ·ρ, and a root of the order m by
//    ρ·τ^(1/m). Roots nearby make it worse. candidates.cpp has the rule, which is Rouché's theorem.
// 4. A root is listed only after values near it have borne it out. They give its error. Where the
//    values are noisy it keeps the error of step 3, since a solver's error is smooth from close by.
//    An absolute error A adds A/|f'| to the error of a zero.
// 5. A zero and a pole at the distance δ change a value at the distance ρ by δ/ρ. Below τ·ρ they
//    do not show; that is `least_pair`. It is also how far a named pole may be from the true one.
// 6. A group of n zeros and n poles of the radius r changes a value by only (r/ρ)^n. So the one
//    true limit for such a group is the distance between the samples.
// 7. Dividing out a root with the error e changes a value at the distance d by e/d. That is the
//    value's blur. Where it is large, the value says nothing.
//
// Each of these is an estimate, and is multiplied by one of the covers below. Nothing is proved.
#pragma once

#include <algorithm>
#include <vector>

#include "qzeros/solver/finder.hpp"
#include "solver/values/value_table.hpp"

namespace qzeros {

inline constexpr double kRoundingNoise = 1e-13;
/// A fit that comes no closer than this is not worth more samples, and its values count as exact.
inline constexpr double kExactFit = 3e-12;
/// Noise up to this may be rounding, which a look from close by shows as well.
inline constexpr double kMostRounding = 1e-9;
/// With more, a zero cannot be told from noise.
inline constexpr double kHighestNoise = 0.01;

/// The error of a fit was seen at a few points only.
inline constexpr double kNoiseCover = 4;
/// A fit of noise has pairs of a zero and a pole, up to so many times τ·ρ apart.
inline constexpr double kPairMargin = 24;
/// Times the noise that three terms of a series show. Random noise passes it once in 200,000 times.
inline constexpr double kNoiseBound = 8;
/// For `same_root`. The errors here have their covers already, and in noise they are not small
/// against the distances between roots.
inline constexpr double kValueErrorMargin = 1;
inline constexpr double kMostBlur = 0.25;
inline constexpr int kLeastHighOrder = 6;

struct Noise {
  double relative = 0;
  double absolute = 0;

  bool stated() const { return relative > 0 || absolute > 0; }
  /// The absolute error as a part of a value of the size e^log_size.
  double absolute_part(double log_size) const {
    return absolute > 0 ? std::exp(std::log(absolute) - log_size) : 0;
  }
  /// How far it moves a simple zero at which |f'| is e^log_slope.
  double absolute_shift(double log_slope) const { return kNoiseCover * absolute_part(log_slope); }
};

inline double blur_at(Complex z, const std::vector<Root>& roots) {
  double blur = 0;
  for (const Root& root : roots) {
    if (root.z == z) return kInfinity;
    const double part = root.error * std::numbers::sqrt2 / size_of(z - root.z);
    // The middle of a large cluster is known far better than its radius says.
    const bool large = root.cluster && std::abs(root.order) >= kLeastHighOrder;
    blur += std::abs(root.order) * part * (large ? std::min(1.0, part + 2 * kHighestNoise) : 1);
  }
  return blur;
}

/// A disc that is smaller has too few doubles on its edge. `size` is that of the region.
inline double least_radius(Complex z, int order, double size) {
  return 5e-14 * std::max(1, std::abs(order)) * (std::abs(z) + 1e-3 * size);
}

}  // namespace qzeros
