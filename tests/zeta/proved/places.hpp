// Where the proved contour form is tested, and the right values there.
#pragma once

#include <fmt/format.h>

#include <functional>

#include "qzeros/zeta/sharp_zeta.hpp"
#include "support.hpp"
#include "zeta/proved/divisor.hpp"

namespace qzeros::test {

struct Place {
  ExactShape shape;
  Complex k;
};

/// Cycles through the critical line, Re k < 0, low k, the poles at the top, and all of the strip.
inline Place random_place(Random& random, int trial) {
  const double d = random.log_between(0.1, 100);
  const double top = random.log_between(4, 70);
  const double a = std::max(top * top * d / (2 * kPi), 0.7 * top);
  const ExactShape shape{fmt::format("{:.5g}", a), fmt::format("{:.3g}", d)};
  const double height = SharpZeta(shape.a, shape.d).shape().strip_top();
  const std::array<Complex, 5> places{
      {{random.between(-1, 3), random.between(0.1, 1) * height},
       {random.between(-2, 0) * height, random.between(0.1, 1) * height},
       {random.between(-8, 20), random.log_between(0.02, 3)},
       {random.between(-1.2, 1.2) * height, height - random.log_between(0.005, 0.5)},
       {random.between(-1, 2) * height, random.between(0.1, 1.2) * height}}};
  return {shape, places[trial % places.size()]};
}

inline Ball by_series(const ExactShape& shape, Complex k) {
  return enclose_relative(SharpZeta(shape.a, shape.d, shape.cutoff), to_ball(k), 150, 1 << 14);
}

/// Σ f(v + 1/2 + j) + aπ²/6 and its derivative, term by term.
inline LogProduct::Value direct_product(double a, Complex v) {
  const Arithmetic m{200};
  Ball sixth = m.mul(m.mul(m.pi(), m.pi()), a);
  acb_div_ui(sixth, sixth, 6, m.bits);
  LogProduct::Value sum{sixth, {}};
  for (int j = 0; v.real() + j < 110 * a; ++j) {
    const Ball power = m.exp(m.div(m.add(to_ball(v), j + 0.5), to_ball(-a)));
    sum.value = m.add(sum.value, m.log(m.one_minus(power)));
    sum.slope = m.add(sum.slope, m.div(power, m.mul(m.one_minus(power), a)));
  }
  return sum;
}

/// I(k)·e^(-drift·offset), from the series.
inline Ball integral_by_series(const ExactShape& shape, Complex k, const Ball& offset,
                               Complex drift, Rows rows = Rows::kBoth) {
  const Arithmetic m{200};
  return m.mul(by_series(shape, k),
               m.exp(m.sub(log_divisor(shape, to_ball(k), 0, 100, rows), m.mul(offset, drift))));
}

/// μ(x)·K(x), for the narrow k of the integrand.
inline Ball term_at(Integrand& f, const Ball& x) {
  const Arithmetic& m = f.m;
  const Integrand::Exponent phi = f.exponent(x);
  return m.div(m.mul(m.exp(phi.value), m.one_minus(phi.power)),
               m.one_minus(m.exp(m.mul(f.two_pi_i, m.sub(x, f.k)))));
}

/// A little less than ∫ |Φ·weight|·|dx| from one X to another.
inline Bound integral_of(Integrand& f, Complex from, Complex to,
                         const std::function<Ball(const Ball&)>& weight = {}) {
  constexpr int kPoints = 200;
  const Arithmetic& m = f.m;
  Bound sum;
  for (int i = 0; i < kPoints; ++i) {
    const Ball x = f.unscaled(to_ball(from + (to - from) * ((i + 0.5) / kPoints)));
    const Ball phi = m.div(term_at(f, x), m.add(m.exp(m.mul(f.rate, m.mul(x, x))), 1));
    sum = sum + lower_bound(weight ? m.mul(phi, weight(x)) : phi);
  }
  return 0.97 * std::abs(to - from) / kPoints * sum * lower_bound(f.length);
}

inline Ball box_round(Complex k, Complex corner) {
  return hull(to_ball(k - corner), to_ball(k + corner), 200);
}

}  // namespace qzeros::test
