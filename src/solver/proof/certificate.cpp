// f is compared with the polynomial p(w) that meets it at n points of a circle. A cubic at least,
// and not the tangent, because the bound on f ignores the cancellation in its sum: if that is L
// bits, then a cubic serves r = 2^(-L/3), and its values need 4L/3 bits instead of 2L. A disc that
// is larger, as one that another evaluator has chosen, takes a higher degree.
#include "qzeros/solver/certificate.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// Together these shrink the outer disc by 2^-48, which is about the error of a root in doubles.
constexpr int kOuterTries = 12;
constexpr double kOuterShrink = 1.0 / 16;
// Bounds need no more than their 30 bits and some to spare.
constexpr long kBoundBits = 64;
// Each has half as many bits again, so the last has over seven times those of the first.
constexpr int kPrecisionTries = 6;

constexpr double kMostCertificateNodes = 2000;
constexpr double kLog2ErrorInSlope = -4;

/// Hermite's formula bounds |f - p| on the disc by 2rⁿ·spread·R/(R - r)^(n+1). Here R is the radius
/// of the largest disc round `centre` that lies in the outer one.
Bound interpolation_error(const OuterDisc& outer, const Ball& centre, const Bound& r,
                          std::size_t n) {
  Bound big, gap, ratio;
  mag_sub_lower(big, outer.radius, upper_bound(difference(centre, outer.centre, kBoundBits)));
  mag_sub_lower(gap, big, r);
  if (mag_is_zero(gap) != 0) return to_bound(kInfinity);
  mag_pow_ui(ratio, r / gap, n);
  return 2 * ratio * outer.spread * big / gap;
}

/// The coefficients of p in w = (z - centre)/r, by a discrete Fourier transform. With
/// four points that needs no multiplication, and is several times as fast as Arb's.
std::vector<Ball> cubic_of(const BallFunction& f, const Ball& centre, const Bound& radius,
                           long bits) {
  const long sum_bits = bits + acb_bits(centre) + kBoundBits;
  std::vector<Ball> coefficients(4);
  Ball offset = as_ball(radius);
  for (int j = 0; j < 4; ++j) {
    Ball z;
    acb_add(z, centre, offset, ARF_PREC_EXACT);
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

/// The same with n points or a few more. Their own width passes through the `lost` bits.
std::vector<Ball> polynomial_of(const BallFunction& f, const Ball& centre, const Bound& radius,
                                long n, long bits, long lost) {
  const Arithmetic m{bits + lost + kBoundBits};
  std::vector<Ball> values = points_on_circle(n, m.bits);
  for (Ball& value : values) {
    throw_if_stopped();
    value = f.enclose(m.add(centre, m.mul(value, as_ball(radius))), bits);
  }
  return coefficients_from_circle(values, m.bits);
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

// The polynomial is taken on an exact disc that holds all the given ones. The zero is shown to be
// the only one there, and to lie within the part `inner` of it, which they all hold.
bool prove_one_zero(const BallFunction& f, const OuterDisc& outer, const Ball& centre,
                    const RealBall& radius) {
  const Ball middle = centre_of(centre);
  Bound r, inner;
  arb_get_mag(r, radius);
  r = r + qzeros::radius(centre);
  arb_get_mag_lower(inner, radius);
  mag_sub_lower(inner, inner, qzeros::radius(centre));
  mag_div_lower(inner, inner, r);
  const Bound cubic_error = interpolation_error(outer, middle, r, 4);
  if (arb_is_positive(radius) == 0 || mag_is_finite(cubic_error) == 0) return false;
  long bits =
      32 + std::lround(std::max(0.0, std::max(0.0, log2_of(upper_bound(centre))) - log2_of(r)));
  long n = 4, lost = 0;
  for (int i = 0; i < kPrecisionTries; ++i) {
    const std::vector<Ball> p =
        n == 4 ? cubic_of(f, middle, r, bits) : polynomial_of(f, middle, r, n, bits, lost);
    Bound rest = interpolation_error(outer, middle, r, p.size()), least;
    for (std::size_t power = 0; power < p.size(); ++power) {
      if (power != 1) rest = rest + upper_bound(p[power]);
    }
    mag_mul_lower(least, lower_bound(p[1]), inner);
    if (rest < least) return true;
    if (acb_rel_accuracy_bits(p[1]) <= 10) {
      bits += bits / 2 + 64;
      continue;
    }
    // More precision would not help. A higher degree does, unless the zero is not in the disc.
    const double excess = log2_of(cubic_error) - log2_of(least) - kLog2ErrorInSlope;
    const double gain = log2_of(cubic_error) - log2_of(interpolation_error(outer, middle, r, 5));
    if (n > 4 ||
        !(excess > 0 && excess < kMostCertificateNodes * gain && upper_bound(p[0]) < least))
      break;
    n += std::lround(std::ceil(excess / gain));
    lost = std::lround(std::max(0.0, log2_of(outer.spread) - log2_of(least)));
  }
  return false;
}

}  // namespace qzeros
