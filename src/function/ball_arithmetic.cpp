#include "function/ball_arithmetic.hpp"

#include <algorithm>

namespace qzeros {

std::vector<Ball> points_on_circle(long least, long bits) {
  const long unit = 1L << std::max(0, std::ilogb(static_cast<double>(least)) - 3);
  std::vector<Ball> points((least + unit - 1) / unit * unit);
  _acb_vec_unit_roots(points[0], std::ssize(points), std::ssize(points), bits);
  return points;
}

std::vector<Ball> coefficients_from_circle(const std::vector<Ball>& values, long bits) {
  static_assert(sizeof(Ball) == sizeof(acb_struct), "Arb takes the vectors as arrays of its own");
  std::vector<Ball> coefficients(values.size());
  acb_dft(coefficients[0], values[0], std::ssize(values), bits);
  for (Ball& coefficient : coefficients)
    acb_div_si(coefficient, coefficient, std::ssize(values), bits);
  return coefficients;
}

std::vector<Ball> powers_of(const Ball& x, std::size_t count, long bits) {
  std::vector<Ball> powers(count);
  if (count > 0) _acb_vec_set_powers(powers[0], x, std::ssize(powers), bits);
  return powers;
}

Ball dot(std::span<const Ball> x, std::span<const Ball> y, long bits) {
  Ball sum;
  if (!x.empty()) acb_dot(sum, nullptr, 0, x[0], 1, y[0], 1, std::ssize(x), bits);
  return sum;
}

Ball negated(Ball x) {
  acb_neg(x, x);
  return x;
}

Ball real_part(const Ball& x) {
  Ball result;
  acb_set_arb(result, &x->real);
  return result;
}

Ball imag_part(const Ball& x) {
  Ball result;
  acb_set_arb(result, &x->imag);
  return result;
}

Ball centre_of(Ball x) {
  acb_get_mid(x, x);
  return x;
}

Ball widened(Ball x, const Bound& error) {
  acb_add_error_mag(x, error);
  return x;
}

Ball hull(const Ball& x, const Ball& y, long bits) {
  Ball result = x;
  // A part that the two share stays exact, so that a segment may run along a branch cut.
  if (arb_equal(&x->real, &y->real) == 0) arb_union(&result->real, &x->real, &y->real, bits);
  if (arb_equal(&x->imag, &y->imag) == 0) arb_union(&result->imag, &x->imag, &y->imag, bits);
  return result;
}

Ball indeterminate() {
  Ball result;
  acb_indeterminate(result);
  return result;
}

Ball as_ball(const Bound& bound) {
  Ball result;
  arf_set_mag(&result->real.mid, bound);
  return result;
}

Bound to_bound(double x) {
  Bound result;
  mag_set_d(result, x);
  return result;
}

Bound power_of_two(double log2) {
  Bound result;
  mag_one(result);
  mag_mul_2exp_si(result, result, std::lround(std::floor(log2)));
  return result;
}

Bound operator+(Bound x, const Bound& y) {
  mag_add(x, x, y);
  return x;
}

Bound operator*(Bound x, const Bound& y) {
  mag_mul(x, x, y);
  return x;
}

Bound operator/(Bound x, const Bound& lower) {
  mag_div(x, x, lower);
  return x;
}

Bound over_power(const Bound& lower, unsigned long exponent) {
  Bound result;
  mag_inv(result, lower);
  mag_pow_ui(result, result, exponent);
  return result;
}

Bound exp_bound(const Ball& x) {
  constexpr long kBits = 64;
  RealBall highest;
  arb_get_ubound_arf(&highest->mid, &x->real, kBits);
  arb_exp(highest, highest, MAG_BITS);
  Bound result;
  arb_get_mag(result, highest);
  if (!is_finite(x)) mag_inf(result);
  return result;
}

Bound positive_part(const Ball& x) {
  Bound result;
  if (arb_is_positive(&x->real) != 0) arb_get_mag_lower(result, &x->real);
  return result;
}

}  // namespace qzeros
