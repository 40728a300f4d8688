// Ball arithmetic: owners of Arb's values, and functions that can be enclosed to any precision.
#pragma once

#include <string>

#include "qzeros/function/analytic.hpp"
#include "qzeros/function/arb.hpp"

namespace qzeros {

/// Owns one Arb value, and converts to the pointer that Arb's functions take.
template <class Struct, void (*Init)(Struct*), void (*Clear)(Struct*),
          void (*Set)(Struct*, const Struct*)>
class ArbValue {
 public:
  ArbValue() { Init(&value_); }
  ArbValue(const ArbValue& other) : ArbValue() { Set(&value_, &other.value_); }
  ArbValue(ArbValue&& other) noexcept : ArbValue() { std::swap(value_, other.value_); }
  ArbValue& operator=(ArbValue other) noexcept {
    std::swap(value_, other.value_);
    return *this;
  }
  ~ArbValue() { Clear(&value_); }

  operator Struct*() { return &value_; }
  operator const Struct*() const { return &value_; }
  Struct* operator->() { return &value_; }
  const Struct* operator->() const { return &value_; }

 private:
  Struct value_;
};

namespace detail {
// Arb's own versions have internal linkage, which a template argument in a header must not have.
void init(acb_struct* x);
void init(arb_struct* x);
void init(mag_struct* x);
void clear(acb_struct* x);
void clear(arb_struct* x);
void clear(mag_struct* x);
void set(acb_struct* x, const acb_struct* y);
void set(arb_struct* x, const arb_struct* y);
void set(mag_struct* x, const mag_struct* y);
}  // namespace detail

using Ball = ArbValue<acb_struct, detail::init, detail::clear, detail::set>;
using RealBall = ArbValue<arb_struct, detail::init, detail::clear, detail::set>;
using Bound = ArbValue<mag_struct, detail::init, detail::clear, detail::set>;

inline constexpr double kBitsPerDigit = std::numbers::ln10 / std::numbers::ln2;

Ball to_ball(Complex z);
/// Encloses exact decimals. Throws InputError for text that is not a number.
RealBall to_real_ball(const std::string& decimal, long bits);
Ball to_ball(const std::string& re, const std::string& im, long bits);
Complex midpoint(const Ball& z);
Bound upper_bound(const Ball& z);
Bound lower_bound(const Ball& z);
Bound radius(const Ball& z);
/// -infinity for zero and +infinity for an infinite bound.
double log2_of(const Bound& bound);
Ball difference(const Ball& x, const Ball& y, long bits);
/// The midpoint of `x`, rounded to `decimals` places after the point.
std::string to_decimals(const arb_struct* x, long decimals);

/// A function that can be enclosed rigorously.
class BallFunction {
 public:
  virtual ~BallFunction() = default;
  /// A ball that holds f(w) for every w in `z`. For a narrow `z` its radius should be about
  /// 2^-bits of the function's size nearby. It is finite only if f is analytic on all of `z`,
  /// except that a `z` with no width across a branch cut may lie on the cut.
  virtual Ball enclose(const Ball& z, long bits) const = 0;
};

/// f(z) with a relative error of 2^-bits, by raising the precision. Gives up at `most_bits`, as it
/// must at an exact zero, and returns the last enclosure.
Ball enclose_relative(const BallFunction& f, const Ball& z, long bits, long most_bits);

/// A sample that is right to rounding error; its derivative is a difference over 2^step_exponent.
Sample sample_by_balls(const BallFunction& f, Complex z, long step_exponent, long most_bits);

}  // namespace qzeros
