// f is compared with the cubic p(w) that meets it at the four points centre + r·i^j. A cubic, and
// not the tangent, because the bound on f ignores the cancellation in its sum: if that is L bits,
// then r is 2^(-L/3) instead of 2^-L, and the values need 4L/3 bits instead of 2L.
#include "qzeros/solver/certificate.hpp"

#include <algorithm>
#include <array>

namespace qzeros {
namespace {

// Together these shrink the outer disc by 2^-48, which is about the error of a root in doubles.
constexpr int kOuterTries = 12;
constexpr double kOuterShrink = 1.0 / 16;
// Bounds need no more than their 30 bits and some to spare.
constexpr long kBoundBits = 64;
// Each has half as many bits again, so the last has over seven times those of the first.
constexpr int kPrecisionTries = 6;

/// Hermite's formula bounds |f - p| on the circle by 2r⁴·spread·R/(R - r)⁵. Here R is the radius of
/// the largest disc round `centre` that lies in the outer one.
Bound interpolation_error(const OuterDisc& outer, const Ball& centre, const RealBall& radius) {
  Bound r, big, gap, error;
  arb_get_mag(r, radius);
  mag_sub_lower(big, outer.radius, upper_bound(difference(centre, outer.centre, kBoundBits)));
  mag_sub_lower(gap, big, r);
  mag_pow_ui_lower(gap, gap, 5);
  mag_pow_ui(error, r, 4);
  mag_mul_2exp_si(error, error, 1);
  mag_mul(error, error, outer.spread);
  mag_mul(error, error, big);
  mag_div(error, error, gap);
  if (mag_is_zero(gap) != 0) mag_inf(error);
  return error;
}

/// The coefficients of p in w = (z - centre)/r, by a discrete Fourier transform. With
/// four points that needs no multiplication, and is several times as fast as Arb's.
std::array<Ball, 4> interpolate(const BallFunction& f, const Ball& centre, const RealBall& radius,
                                long bits) {
  const long sum_bits = bits + std::max(acb_bits(centre), arb_bits(radius)) + kBoundBits;
  std::array<Ball, 4> coefficients;
  Ball offset;
  acb_set_arb(offset, radius);
  for (int j = 0; j < 4; ++j) {
    Ball z;
    acb_add(z, centre, offset, sum_bits);
    acb_mul_onei(offset, offset);
    Ball value = f.enclose(z, bits);
    acb_mul_2exp_si(value, value, -2);
    for (Ball& coefficient : coefficients) {
      acb_add(coefficient, coefficient, value, sum_bits);
      for (int turn = 0; turn < j; ++turn) acb_div_onei(value, value);
    }
  }
  return coefficients;
}

}  // namespace

std::optional<OuterDisc> bound_on_disc(const BallFunction& f, Complex centre, double largest) {
  OuterDisc outer{to_ball(centre), {}, {}};
  for (int i = 0; i < kOuterTries; ++i, largest *= kOuterShrink) {
    mag_set_d(outer.radius, largest);
    Ball square = outer.centre;
    acb_add_error_mag(square, outer.radius);
    const Ball values = f.enclose(square, kBoundBits + std::max(0, -std::ilogb(largest)));
    if (acb_is_finite(values) == 0) continue;
    outer.spread = radius(values);
    return outer;
  }
  return std::nullopt;
}

double provable_log2_radius(const OuterDisc& outer, double log2_slope) {
  const double big = log2_of(outer.radius);
  return std::min(big - 4, (log2_slope + 4 * big - log2_of(outer.spread) - 6) / 3);
}

bool prove_one_zero(const BallFunction& f, const OuterDisc& outer, const Ball& centre,
                    const RealBall& radius) {
  const Bound remainder = interpolation_error(outer, centre, radius);
  if (arb_is_positive(radius) == 0 || mag_is_finite(remainder) == 0) return false;
  Bound r;
  arb_get_mag(r, radius);
  long bits =
      32 + std::lround(std::max(0.0, std::max(0.0, log2_of(upper_bound(centre))) - log2_of(r)));
  for (int i = 0; i < kPrecisionTries; ++i, bits += bits / 2 + 64) {
    const std::array<Ball, 4> p = interpolate(f, centre, radius, bits);
    Bound rest = remainder;
    for (const int power : {0, 2, 3}) mag_add(rest, rest, upper_bound(p[power]));
    if (mag_cmp(rest, lower_bound(p[1])) < 0) return true;
    if (acb_rel_accuracy_bits(p[1]) > 10) break;  // More precision would not help.
  }
  return false;
}

}  // namespace qzeros
