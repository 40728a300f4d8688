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

// The vectors of SVE have no size that the compiler knows. So they have no operators, and cannot be
// members of a struct; a pair of them is a type of its own.
#if HWY_TARGET & (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128)
using Pair = svfloat64x2_t;
HWY_INLINE Pair pair(Real re, Real im) { return svcreate2_f64(re, im); }
HWY_INLINE Real real(Pair z) { return svget2_f64(z, 0); }
HWY_INLINE Real imag(Pair z) { return svget2_f64(z, 1); }
#else
struct Pair {
  Real re;
  Real im;
};
HWY_INLINE Pair pair(Real re, Real im) { return {re, im}; }
HWY_INLINE Real real(Pair z) { return z.re; }
HWY_INLINE Real imag(Pair z) { return z.im; }
#endif

HWY_INLINE Real all(double x) { return hn::Set(Tag(), x); }
HWY_INLINE Pair all(Complex z) { return pair(all(z.real()), all(z.imag())); }

template <class Column>
HWY_INLINE Pair load(const Column& re, const Column& im, std::size_t i) {
  return pair(hn::LoadU(Tag(), re.data() + i), hn::LoadU(Tag(), im.data() + i));
}

template <class Column>
HWY_INLINE void store(Pair z, Column& re, Column& im, std::size_t i) {
  hn::StoreU(real(z), Tag(), re.data() + i);
  hn::StoreU(imag(z), Tag(), im.data() + i);
}

HWY_INLINE Real add(Real x, Real y) { return hn::Add(x, y); }
HWY_INLINE Real sub(Real x, Real y) { return hn::Sub(x, y); }
HWY_INLINE Real mul(Real x, Real y) { return hn::Mul(x, y); }
HWY_INLINE Real inverse(Real x) { return hn::Div(all(1.0), x); }

HWY_INLINE Pair add(Pair x, Pair y) { return pair(add(real(x), real(y)), add(imag(x), imag(y))); }
HWY_INLINE Pair sub(Pair x, Pair y) { return pair(sub(real(x), real(y)), sub(imag(x), imag(y))); }
HWY_INLINE Pair scale(Pair x, Real s) { return pair(mul(real(x), s), mul(imag(x), s)); }
HWY_INLINE Pair conj(Pair x) { return pair(real(x), hn::Neg(imag(x))); }
HWY_INLINE Pair times_i(Pair x) { return pair(hn::Neg(imag(x)), real(x)); }
HWY_INLINE Real norm(Pair x) { return hn::MulAdd(real(x), real(x), mul(imag(x), imag(x))); }

HWY_INLINE Pair mul(Pair x, Pair y) {
  return pair(hn::MulSub(real(x), real(y), mul(imag(x), imag(y))),
              hn::MulAdd(real(x), imag(y), mul(imag(x), real(y))));
}

/// One step of Horner's rule with a real coefficient: x·y + c.
HWY_INLINE Pair horner(Pair x, Pair y, double c) {
  return pair(hn::MulAdd(real(x), real(y), hn::NegMulAdd(imag(x), imag(y), all(c))),
              hn::MulAdd(real(x), imag(y), mul(imag(x), real(y))));
}

HWY_INLINE Pair inverse(Pair x) { return scale(conj(x), inverse(norm(x))); }

HWY_INLINE Real arg(Pair z) {
  const Real x = hn::Abs(real(z));
  const Real y = hn::Abs(imag(z));
  Real angle = hn::Atan(Tag(), hn::Div(hn::Min(x, y), hn::Max(x, y)));
  angle = hn::IfThenElse(hn::Gt(y, x), sub(all(kPi / 2), angle), angle);
  angle = hn::IfThenElse(hn::Lt(real(z), all(0.0)), sub(all(kPi), angle), angle);
  return hn::CopySignToAbs(angle, imag(z));
}

/// Highway's Exp, Sin and Cos return garbage outside their ranges, so the real part is clamped to
/// ±`limit` and the phase is reduced first.
HWY_INLINE Pair exp(Pair z, double limit) {
  constexpr double kTwoPiRest = 2.4492935982947064e-16;  // 2π less the double nearest to it.
  const Real turns = hn::Round(mul(imag(z), all(1 / (2 * kPi))));
  const Real phase =
      hn::NegMulAdd(turns, all(kTwoPiRest), hn::NegMulAdd(turns, all(2 * kPi), imag(z)));
  const Real size = hn::Exp(Tag(), hn::Min(hn::Max(real(z), all(-limit)), all(limit)));
  return scale(pair(hn::Cos(Tag(), phase), hn::Sin(Tag(), phase)), size);
}

}  // namespace qzeros::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
