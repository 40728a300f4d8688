#include "zeta/proved/integrand.hpp"

namespace qzeros {

Integrand::Integrand(const ExactShape& shape, Ball k_ball, long bits, double nats)
    : m{bits},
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

Ball Integrand::pole(double index, Complex diagonal) const {
  return m.mul(unscaled(m.sqrt(m.mul(m.pi(), index + 0.5))), diagonal);
}

Integrand::Exponent Integrand::exponent(const Ball& x) {
  const Ball ratio = m.mul(x, over_a);
  Ball power = m.exp(negated(ratio));
  const LogProduct::Value lower = product.at(m.sub(x, c_), m.mul(power, q_to_minus_c_));
  const LogProduct::Value upper = product.at(m.add(x, c_), m.mul(power, q_to_c_));
  return {m.add(m.mul(centre, ratio), m.sub(lower.value, upper.value)),
          m.add(m.mul(centre, over_a), m.sub(lower.slope, upper.slope)),
          m.sub(ratio, m.add(lower.slope, upper.slope)), std::move(power)};
}

Integrand::Bends Integrand::bends(const Ball& x) const {
  const Bound lower = product.clearance(m.sub(x, wide_c_));
  const Bound upper = product.clearance(m.add(x, wide_c_));
  const Bound remainders = product.bend_remainder(lower) + product.bend_remainder(upper);
  constexpr double kHalfPiSquared = 4.94;  // Rounded up.
  return {kHalfPiSquared * sinh_bound_ / lower / upper + remainders,
          product.coth_bound(lower) + product.coth_bound(upper) + remainders};
}

// |1 - e^-u| ≤ min(2, |u|)·max(1, |e^-u|).
Bound Integrand::factor_bound(const Ball& x) const {
  const Ball u = m.mul(x, over_a);
  Bound size, growth = to_bound(1);
  mag_min(size, upper_bound(u), to_bound(2));
  if (arb_is_nonnegative(&u->real) == 0) mag_max(growth, growth, exp_bound(negated(u)));
  return size * growth;
}

// With t = 2π·|Im(x - k)|, it is 1/(e^t - 1) below the row, and 1 more above it.
Bound Integrand::kernel_bound(const Ball& x) const {
  const Ball height = imag_part(m.sub(x, k));
  Bound t;
  mag_mul_lower(t, lower_bound(height), lower_bound(two_pi_i));
  mag_exp_lower(t, t);
  mag_sub_lower(t, t, to_bound(1));
  return to_bound(1) / t + to_bound(arb_is_negative(&height->real) != 0 ? 0 : 1);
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
