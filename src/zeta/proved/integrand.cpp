#include "zeta/proved/integrand.hpp"
#include <algorithm>

namespace qzeros {

Integrand::Integrand(const ExactShape& shape, Ball k_ball, long bits, double nats)
    : m{bits},
      cutoff(shape.cutoff),
      table(table_of(cutoff)),
      a(to_ball(shape.a, "0", bits)),
      over_a(m.inverse(a)),
      rate(m.mul(m.mul(to_ball(shape.d, "0", bits), over_a), 0.25)),
      length(m.inverse(m.sqrt(rate))),
      two_pi_i(m.mul(m.pi(), {0, 2})),
      k(std::move(k_ball)),
      centre(centre_of(k)),
      offset(m.sub(k, centre)),
      product(a, bits, nats),
      c_(m.add(centre, -0.5)),
      wide_c_(m.add(k, -0.5)),
      q_to_c_(product.power_of(c_)),
      q_to_minus_c_(product.power_of(negated(c_))),
      sinh_bound_(upper_bound(m.mul(a, m.unary(acb_sinh, m.mul(wide_c_, over_a))))) {}

Ball Integrand::pole(long index, Complex diagonal) const {
  return m.mul(unscaled(m.sqrt(m.div(m.mul(m.pi(), static_cast<double>(table.pole_number(index))),
                                     to_ball(static_cast<double>(table.period))))),
               diagonal);
}

Integrand::Exponent Integrand::exponent(const Ball& x, double lift) {
  const Ball ratio = m.mul(x, over_a);
  Ball power = m.exp(negated(ratio));
  const LogProduct::Value lower = lift <= 0 ? product.at(m.sub(x, c_), m.mul(power, q_to_minus_c_))
                                            : product.at(m.add(m.sub(x, c_), {0, lift}));
  const LogProduct::Value upper = lift >= 0 ? product.at(m.add(x, c_), m.mul(power, q_to_c_))
                                            : product.at(m.add(m.add(x, c_), {0, lift}));
  return {m.add(m.mul(centre, ratio), m.sub(lower.value, upper.value)),
          m.add(m.mul(centre, over_a), m.sub(lower.slope, upper.slope)),
          m.sub(ratio, m.add(lower.slope, upper.slope)), std::move(power)};
}

// |1 - q^s| rises with |Im s| from 0 to πa. So a lift raises the numerator of μ, and the
// denominator by no more than it would raise a sine.
Bound Integrand::lift_factor(const Ball& x, double lift) const {
  if (lift == 0) return to_bound(1);
  const Ball height = lift > 0 ? height_over_zeros(x) : negated(imag_part(m.add(x, k)));
  const Ball lifted = m.add(height, std::abs(lift));
  const Ball lowest = lift > 0 ? negated(lifted) : Ball();
  if (!left_of(lowest, height) || !left_of(lifted, m.mul(m.pi(), a))) return to_bound(kInfinity);
  if (lift > 0) return to_bound(1);
  return upper_bound(m.unary(acb_sinh, m.mul(lifted, m.pi()))) / lower_bound(m.mul(height, 2));
}

Bound Integrand::lifted_kernel_bound(const Ball& x, double lift) const {
  Bound kernel = kernel_bound(x);
  constexpr double kCancelledKernel = 10;  // e^π·π·cosh(1/4)/8, rounded up.
  const Ball one = to_ball(1);
  if (lift > 0 && left_of(real_part(m.sub(x, k)), to_ball(-0.5)) && left_of(one, a) &&
      left_of(one, m.add(height_over_zeros(x), lift)))
    mag_min(kernel, kernel, to_bound(kCancelledKernel));
  return kernel * lift_factor(x, lift);
}

Ball Integrand::height_over_zeros(const Ball& x) const {
  return product.reduced_height(m.sub(x, k));
}

LogProduct::Curve Integrand::curve(const Ball& x, const Ball& power, double reach, double nats) {
  LogProduct::Curve sum = product.curve(m.sub(x, c_), m.mul(power, q_to_minus_c_), reach, nats);
  const LogProduct::Curve upper = product.curve(m.add(x, c_), m.mul(power, q_to_c_), reach, nats);
  // φ holds S(x - c - δ) - S(x + c + δ).
  std::vector<Ball>& terms = sum.coefficients;
  terms.resize(std::max(terms.size(), upper.coefficients.size()));
  for (std::size_t n = 2; n < terms.size(); ++n) {
    if (n % 2 == 1) acb_neg(terms[n], terms[n]);
    if (n < upper.coefficients.size()) acb_sub(terms[n], terms[n], upper.coefficients[n], m.bits);
  }
  sum.rest = sum.rest + upper.rest;
  return sum;
}

Integrand::Bends Integrand::bends(const Ball& x, double lift) const {
  const Bound lower = product.clearance(m.add(m.sub(x, wide_c_), {0, std::max(lift, 0.0)}));
  const Bound upper = product.clearance(m.add(m.add(x, wide_c_), {0, std::min(lift, 0.0)}));
  const Bound remainders = product.bend_remainder(lower) + product.bend_remainder(upper);
  const Bound mixed = product.coth_bound(lower) + product.coth_bound(upper) + remainders;
  // The finer bound needs the two arguments to differ by 2c.
  if (lift != 0) return {mixed, mixed};
  constexpr double kHalfPiSquared = 4.94;  // Rounded up.
  return {kHalfPiSquared * sinh_bound_ / lower / upper + remainders, mixed};
}

// |1 - e^-u| ≤ min(2, |u|)·max(1, |e^-u|).
Bound Integrand::factor_bound(const Ball& x) const {
  const Ball u = m.mul(x, over_a);
  Bound size, growth = to_bound(1);
  mag_min(size, upper_bound(u), to_bound(2));
  if (arb_is_nonnegative(&u->real) == 0) mag_max(growth, growth, exp_bound(negated(u)));
  return size * growth;
}

// With t = 2π·|Im(x - k)|, |K| ≤ 1/(e^t - 1) below the row, and |K - 1| is that above it.
Bound Integrand::kernel_bound(const Ball& x) const {
  const Ball height = imag_part(m.sub(x, k));
  return over_growth(height) + to_bound(arb_is_negative(&height->real) != 0 ? 0 : 1);
}

Bound Integrand::kernel_defect(const Ball& x) const {
  const Ball height = imag_part(m.sub(x, k));
  return over_growth(height) + to_bound(arb_is_positive(&height->real) != 0 ? 0 : 1);
}

/// Bounds 1/(e^(2π·|height|) - 1).
Bound Integrand::over_growth(const Ball& height) const {
  Bound t;
  mag_mul_lower(t, lower_bound(height), lower_bound(two_pi_i));
  mag_exp_lower(t, t);
  mag_sub_lower(t, t, to_bound(1));
  return to_bound(1) / t;
}

// |sin π(u + iv)|² = sin² πu + sinh² πv.
Bound Integrand::kernel_bend(const Ball& x) const {
  const Ball gap = m.sub(x, k);
  Bound square;
  mag_mul_lower(square, lower_bound(imag_part(gap)), lower_bound(m.pi()));
  mag_sinh_lower(square, square);
  mag_mul_lower(square, square, square);
  if (square < to_bound(1)) {
    Bound sine = lower_bound(m.unary(acb_sin_pi, real_part(gap)));
    mag_mul_lower(sine, sine, sine);
    mag_add_lower(square, square, sine);
  }
  constexpr double kPiSquared = 9.87;  // Rounded up.
  return to_bound(kPiSquared) / square;
}

Ball over_one_minus_exp(const Arithmetic& m, const Ball& z) {
  // 2·e^-bits is below 2^-bits.
  if (left_of(z, to_ball(-static_cast<double>(m.bits))))
    return widened(to_ball(1), power_of_two(-static_cast<double>(m.bits)));
  return m.inverse(m.one_minus(m.exp(z)));
}

}  // namespace qzeros
