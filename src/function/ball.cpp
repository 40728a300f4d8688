#include "qzeros/function/ball.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros {

namespace detail {
void init(acb_struct* x) { acb_init(x); }
void init(arb_struct* x) { arb_init(x); }
void init(mag_struct* x) { mag_init(x); }
void clear(acb_struct* x) { acb_clear(x); }
void clear(arb_struct* x) { arb_clear(x); }
void clear(mag_struct* x) { mag_clear(x); }
void set(acb_struct* x, const acb_struct* y) { acb_set(x, y); }
void set(arb_struct* x, const arb_struct* y) { arb_set(x, y); }
void set(mag_struct* x, const mag_struct* y) { mag_set(x, y); }
}  // namespace detail

Ball to_ball(Complex z) {
  Ball ball;
  acb_set_d_d(ball, z.real(), z.imag());
  return ball;
}

RealBall to_real_ball(const std::string& decimal, long bits) {
  RealBall ball;
  if (arb_set_str(ball, decimal.c_str(), bits) != 0 || arb_is_finite(ball) == 0) {
    throw InputError("'" + decimal + "' is not a number");
  }
  return ball;
}

Ball to_ball(const std::string& re, const std::string& im, long bits) {
  Ball ball;
  acb_set_arb_arb(ball, to_real_ball(re, bits), to_real_ball(im, bits));
  return ball;
}

Complex midpoint(const Ball& z) {
  return {arf_get_d(&z->real.mid, ARF_RND_NEAR), arf_get_d(&z->imag.mid, ARF_RND_NEAR)};
}

Bound upper_bound(const Ball& z) {
  Bound bound;
  acb_get_mag(bound, z);
  return bound;
}

Bound lower_bound(const Ball& z) {
  Bound bound;
  acb_get_mag_lower(bound, z);
  return bound;
}

Bound radius(const Ball& z) {
  Bound bound;
  mag_hypot(bound, &z->real.rad, &z->imag.rad);
  return bound;
}

double log2_of(const Bound& bound) {
  if (mag_is_zero(bound) != 0) return -kInfinity;
  if (mag_is_inf(bound) != 0) return kInfinity;
  return fmpz_get_d(&bound->exp) + std::log2(static_cast<double>(bound->man)) - MAG_BITS;
}

Ball difference(const Ball& x, const Ball& y, long bits) {
  Ball result;
  acb_sub(result, x, y, bits);
  return result;
}

std::string to_decimals(const arb_struct* x, long decimals) {
  RealBall scaled;
  arb_ui_pow_ui(scaled, 10, decimals, 4 * decimals + 64);
  arf_mul(&scaled->mid, &scaled->mid, &x->mid, ARF_PREC_EXACT, ARF_RND_NEAR);
  fmpz_t integer;
  fmpz_init(integer);
  arf_get_fmpz(integer, &scaled->mid, ARF_RND_NEAR);
  const bool negative = fmpz_sgn(integer) < 0;
  fmpz_abs(integer, integer);
  char* raw = fmpz_get_str(nullptr, 10, integer);
  fmpz_clear(integer);
  std::string digits = raw;
  flint_free(raw);

  const auto places = static_cast<std::size_t>(decimals);
  if (digits.size() <= places) digits.insert(0, places + 1 - digits.size(), '0');
  if (places > 0) digits.insert(digits.size() - places, ".");
  return negative ? "-" + digits : digits;
}

namespace {

// Covers the rounding of a few thousand operations, so that one more try is seldom needed.
constexpr long kGuardBits = 12;

/// Leaves in `working` the precision that was enough.
Ball enclose_rising(const BallFunction& f, const Ball& z, long bits, long most_bits,
                    long& working) {
  while (true) {
    throw_if_stopped();
    Ball value = f.enclose(z, working);
    const long reached = acb_rel_accuracy_bits(value);
    if (reached >= bits || working >= most_bits) return value;
    // Once some bits are right the loss is known; until then it can only be guessed.
    working =
        std::min(most_bits, reached > 2 ? working + bits - reached + kGuardBits : 2 * working);
  }
}

}  // namespace

Ball enclose_relative(const BallFunction& f, const Ball& z, long bits, long most_bits) {
  long working = bits + kGuardBits;
  return enclose_rising(f, z, bits, most_bits, working);
}

Sample sample_by_balls(const BallFunction& f, Complex z, long step_exponent, long most_bits) {
  // Nearly those of a double.
  constexpr long kDerivativeBits = 48;
  const long size_exponent = std::abs(z) > 0 ? std::max(0, std::ilogb(std::abs(z))) : 0;
  const long bits = kDerivativeBits + std::max(8L, size_exponent - step_exponent);
  long working = bits + 2 * kGuardBits;
  const Ball here = to_ball(z);
  Ball value = enclose_rising(f, here, bits, most_bits, working);

  Ball there;
  acb_one(there);
  acb_mul_2exp_si(there, there, step_exponent);
  acb_add(there, there, here, ARF_PREC_EXACT);
  Ball derivative = difference(f.enclose(there, working), value, working);
  acb_mul_2exp_si(derivative, derivative, -step_exponent);

  const double size = std::max(log2_of(upper_bound(value)), log2_of(upper_bound(derivative)) +
                                                                static_cast<double>(step_exponent));
  if (size == -kInfinity) return {};
  constexpr double kLargestExponent = 1e18;  // What a long holds.
  if (acb_is_finite(value) == 0 || !(std::abs(size) < kLargestExponent)) return {kNaN, kNaN, kNaN};
  const auto shift = static_cast<long>(size);
  acb_mul_2exp_si(value, value, -shift);
  acb_mul_2exp_si(derivative, derivative, -shift);
  const long double exact_scale =
      static_cast<long double>(shift) * std::numbers::ln2_v<long double>;
  const auto log_scale = static_cast<double>(exact_scale);
  const double rest = std::exp(static_cast<double>(exact_scale - log_scale));
  const Complex scaled = rest * midpoint(value);
  return {scaled, rest * midpoint(derivative),
          rest * mag_get_d(radius(value)) + 2 * kEpsilon * std::abs(scaled), log_scale};
}

}  // namespace qzeros
