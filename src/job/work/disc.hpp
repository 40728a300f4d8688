// What refining and verifying a root have in common: its disc, and the sizes that guide both.
#pragma once

#include "function/ball_arithmetic.hpp"
#include "qzeros/job/task.hpp"

namespace qzeros {

/// Printed digits are then right to 0.51 of their last place.
inline constexpr double kPrintGuardBits = 7;

inline double log2_unit(long decimals) { return -kBitsPerDigit * static_cast<double>(decimals); }

/// The precision that holds so many decimals of z.
inline long bits_for_digits(Complex z, std::size_t digits) {
  return std::lround(kBitsPerDigit * static_cast<double>(digits) + std::log2(1 + std::abs(z))) +
         128;
}

/// An upper bound.
inline double distance(const Ball& x, const Ball& y) {
  return mag_get_d(upper_bound(difference(x, y, 64)));
}

/// Below this, a double z cannot tell two positions apart.
inline double spacing(Complex z, double error) {
  return z == 0.0 ? std::max(error, 1e-200) : kEpsilon * std::abs(z);
}

/// The double nearest to a root, with 0 for a part that is below the error.
inline Complex nearest_double(const Ball& root, double error) {
  const Complex z = midpoint(root);
  return {std::abs(z.real()) < error ? 0 : z.real(), std::abs(z.imag()) < error ? 0 : z.imag()};
}

struct Disc {
  explicit Disc(const Refinement& stored) {
    // The width of these balls passes through the series' cancellation, which may be three times
    // the digits of the radius.
    const long bits =
        bits_for_digits(stored.z, 3 * (stored.disc_re.size() + stored.disc_im.size()));
    centre = to_ball(stored.disc_re, stored.disc_im, bits);
    radius = to_real_ball(stored.disc_radius, bits);
    arb_get_mag(reach, radius);
  }

  /// An upper bound on the distance from z to any point of the disc.
  Bound farthest_from(const Ball& z) const {
    return reach + upper_bound(difference(centre, z, 64));
  }

  Ball centre;
  RealBall radius;
  Bound reach;  ///< An upper bound on the radius.
};

}  // namespace qzeros
