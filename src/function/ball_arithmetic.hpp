// Arb's operations as expressions, so that code can be read against its formulas.
#pragma once

#include <span>
#include <vector>

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// Complex balls at one precision.
struct Arithmetic {
  long bits;

  Ball add(const Ball& x, const Ball& y) const { return binary(acb_add, x, y); }
  Ball sub(const Ball& x, const Ball& y) const { return binary(acb_sub, x, y); }
  Ball mul(const Ball& x, const Ball& y) const { return binary(acb_mul, x, y); }
  Ball div(const Ball& x, const Ball& y) const { return binary(acb_div, x, y); }
  Ball add(const Ball& x, Complex y) const { return add(x, to_ball(y)); }
  Ball mul(const Ball& x, Complex y) const { return mul(x, to_ball(y)); }
  Ball one_minus(const Ball& x) const { return sub(to_ball(1), x); }
  Ball inverse(const Ball& x) const { return unary(acb_inv, x); }
  Ball exp(const Ball& x) const { return unary(acb_exp, x); }
  Ball log(const Ball& x) const { return unary(acb_log, x); }
  Ball sqrt(const Ball& x) const { return unary(acb_sqrt, x); }
  Ball pi() const {
    Ball result;
    acb_const_pi(result, bits);
    return result;
  }

  template <class Function>
  Ball unary(Function function, const Ball& x) const {
    Ball result;
    function(result, x, bits);
    return result;
  }
  template <class Function>
  Ball binary(Function function, const Ball& x, const Ball& y) const {
    Ball result;
    function(result, x, y, bits);
    return result;
  }
};

/// The n-th roots of unity, for an n that is `least` or up to an eighth more. That n has no large
/// prime factor, for which Arb's Fourier transform gives wide balls.
std::vector<Ball> points_on_circle(long least, long bits);
/// The coefficients of the polynomial that has these values at those points.
std::vector<Ball> coefficients_from_circle(const std::vector<Ball>& values, long bits);

/// 1, x, x², and so on.
std::vector<Ball> powers_of(const Ball& x, std::size_t count, long bits);
/// The sum of the products, over the length of x.
Ball dot(std::span<const Ball> x, std::span<const Ball> y, long bits);

Ball negated(Ball x);
Ball real_part(const Ball& x);
Ball imag_part(const Ball& x);
Ball centre_of(Ball x);
Ball widened(Ball x, const Bound& error);
/// The smallest ball that holds both.
Ball hull(const Ball& x, const Ball& y, long bits);
Ball as_ball(const Bound& bound);
Ball indeterminate();
inline bool is_finite(const Ball& x) { return acb_is_finite(x) != 0; }
/// Whether Re x < Re y for all points of the two balls.
inline bool left_of(const Ball& x, const Ball& y) { return arb_lt(&x->real, &y->real) != 0; }

// Bounds are rounded up, and so the divisor must be a lower bound.
Bound to_bound(double x);
Bound power_of_two(double log2);
Bound operator+(Bound x, const Bound& y);
Bound operator*(Bound x, const Bound& y);
Bound operator/(Bound x, const Bound& lower);
inline Bound operator*(double x, const Bound& y) { return to_bound(x) * y; }
inline bool operator<(const Bound& x, const Bound& y) { return mag_cmp(x, y) < 0; }
Bound over_power(const Bound& lower, unsigned long exponent);
/// An upper bound on |e^x|.
Bound exp_bound(const Ball& x);
/// A lower bound on max(0, Re x).
Bound positive_part(const Ball& x);

}  // namespace qzeros
