// Complex arithmetic on Highway vectors. Included once for each instruction set.
#if defined(QZEROS_KERNEL_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef QZEROS_KERNEL_MATH_INL
#undef QZEROS_KERNEL_MATH_INL
#else
#define QZEROS_KERNEL_MATH_INL
#endif

#include <hwy/highway.h>

#include <hwy/contrib/math/math-inl.h>

#include "zeta/saddle/kernel.hpp"

HWY_BEFORE_NAMESPACE();
namespace qzeros::kernel::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;
using Tag = hn::CappedTag<double, kBlock>;
using Real = hn::Vec<Tag>;

struct Pair {
  Real re;
  Real im;
};

HWY_INLINE Real all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Pair all(Complex z) { return {all(z.real()), all(z.imag())}; }

template <class Column>
HWY_INLINE Pair load(const Column& re, const Column& im, std::size_t i) {
  return {hn::LoadU(Tag(), re.data() + i), hn::LoadU(Tag(), im.data() + i)};
}

template <class Column>
HWY_INLINE void store(Pair z, Column& re, Column& im, std::size_t i) {
  hn::StoreU(z.re, Tag(), re.data() + i);
  hn::StoreU(z.im, Tag(), im.data() + i);
}

HWY_INLINE Pair add(Pair x, Pair y) { return {x.re + y.re, x.im + y.im}; }
HWY_INLINE Pair sub(Pair x, Pair y) { return {x.re - y.re, x.im - y.im}; }
HWY_INLINE Pair scale(Pair x, Real s) { return {x.re * s, x.im * s}; }
HWY_INLINE Real norm(Pair x) { return hn::MulAdd(x.re, x.re, x.im * x.im); }

HWY_INLINE Pair mul(Pair x, Pair y) {
  return {hn::MulSub(x.re, y.re, x.im * y.im), hn::MulAdd(x.re, y.im, x.im * y.re)};
}

/// One step of Horner's rule with a real coefficient: x·y + c.
HWY_INLINE Pair horner(Pair x, Pair y, double c) {
  return {hn::MulAdd(x.re, y.re, hn::NegMulAdd(x.im, y.im, all(c))),
          hn::MulAdd(x.re, y.im, x.im * y.re)};
}

HWY_INLINE Pair inverse(Pair x) { return scale({x.re, hn::Neg(x.im)}, all(1.0) / norm(x)); }

HWY_INLINE Real arg(Pair z) {
  const Real x = hn::Abs(z.re);
  const Real y = hn::Abs(z.im);
  Real angle = hn::Atan(Tag(), hn::Min(x, y) / hn::Max(x, y));
  angle = hn::IfThenElse(hn::Gt(y, x), all(kPi / 2) - angle, angle);
  angle = hn::IfThenElse(hn::Lt(z.re, all(0.0)), all(kPi) - angle, angle);
  return hn::CopySignToAbs(angle, z.im);
}

/// Highway's Exp, Sin and Cos return garbage outside their ranges, so the real part is clamped to
/// ±`limit` and the phase is reduced first.
HWY_INLINE Pair exp(Pair z, double limit) {
  constexpr double kTwoPiRest = 2.4492935982947064e-16;  // 2π less the double nearest to it.
  const Real turns = hn::Round(z.im * all(1 / (2 * kPi)));
  const Real phase =
      hn::NegMulAdd(turns, all(kTwoPiRest), hn::NegMulAdd(turns, all(2 * kPi), z.im));
  const Real size = hn::Exp(Tag(), hn::Min(hn::Max(z.re, all(-limit)), all(limit)));
  return {size * hn::Cos(Tag(), phase), size * hn::Sin(Tag(), phase)};
}

}  // namespace qzeros::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
