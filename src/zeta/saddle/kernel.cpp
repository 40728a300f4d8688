#include "zeta/saddle/kernel.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "zeta/saddle/kernel.cpp"
#include <hwy/foreach_target.h>

#include "zeta/saddle/kernel_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace qzeros::kernel::HWY_NAMESPACE {

// Products of three clamped exponentials stay clear of overflow, and of slow subnormal numbers.
constexpr double kTermLimit = 300;
constexpr double kWeightLimit = 80;

struct WithSlope {
  Pair value;
  Pair slope;
};

/// What Λ(v) = log Γ(v + 1/2) + Q(v) has beyond v·log v - v, for the scaled v.
HWY_INLINE WithSlope corrections(const Measure& m, Pair v, Real over_norm) {
  const Pair over_v = scale({v.re, hn::Neg(v.im)}, over_norm * all(m.unit));
  const Pair over_square = mul(over_v, over_v);
  Pair tail = all(Complex());
  Pair tail_slope = tail;
  for (int j = m.stirling_terms - 1; j >= 0; --j) {
    tail = horner(tail, over_square, m.stirling[j]);
    tail_slope = horner(tail_slope, over_square, -(2 * j + 1) * m.stirling[j]);
  }
  const Pair ratio = scale(v, all(m.over_a));
  const Pair square = mul(ratio, ratio);
  Pair q = all(Complex(m.q_series[m.degree]));
  Pair q_slope = all(Complex((2 * m.degree + 1) * m.q_series[m.degree]));
  for (int j = m.degree - 1; j >= 0; --j) {
    q = horner(q, square, m.q_series[j]);
    q_slope = horner(q_slope, square, (2 * j + 1) * m.q_series[j]);
  }
  return {add(mul(tail, over_v), mul(q, scale(v, all(1 / m.unit)))),
          add(mul(tail_slope, over_square), q_slope)};
}

// The main part is (x+c)·log(x+c) - (x-c)·log(x-c) = (x+c)·A + 2c·log(x-c), where
// A = log((x+c)/(x-c)) is computed without forming the quotient, since it may be tiny.
void logs(const Measure& m, Range range, Nodes& nodes) {
  const Pair c = all(m.c * m.unit);
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair x = load(nodes.re, nodes.im, i);
    const Pair plus = add(x, c);
    const Pair minus = sub(x, c);
    const Real over_minus = all(1.0) / norm(minus);
    const Pair cross = mul(c, {x.re, hn::Neg(x.im)});
    const Pair quotient{all(0.5) * hn::Log1p(Tag(), all(4.0) * cross.re * over_minus),
                        arg({norm(x) - norm(c), cross.im + cross.im})};
    const Real angle = arg(minus);
    const Pair log_square{hn::Log(Tag(), norm(minus)), angle + angle};
    const WithSlope upper = corrections(m, plus, all(1.0) / norm(plus));
    const WithSlope lower = corrections(m, minus, over_minus);

    const Pair ratio = scale(x, all(m.over_a));
    const Pair square = mul(ratio, ratio);
    Pair sinh = all(Complex(m.sinh_series[m.degree]));
    for (int j = m.degree - 1; j >= 0; --j) sinh = horner(sinh, square, m.sinh_series[j]);

    Pair log = sub(mul(scale(plus, all(1 / m.unit)), quotient), all(2.0 * m.c));
    log = add(log, add(sinh, sub(upper.value, lower.value)));
    store(add(log, mul(all(m.c), log_square)), nodes.log_re, nodes.log_im, i);
    store(add(add(quotient, log_square), add(upper.slope, lower.slope)), nodes.slope_re,
          nodes.slope_im, i);
  }
}

void far_logs(const FarMeasure& m, Range range, Nodes& nodes) {
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair z = scale(load(nodes.re, nodes.im, i), all(m.over_a));
    const Pair power = exp(scale(z, all(-1.0)), kTermLimit);
    const Pair upper = mul(power, all(m.up));
    const Pair lower = mul(power, all(m.down));
    WithSlope above{all(Complex()), all(Complex())};
    WithSlope below = above;
    for (int n = m.terms - 1; n >= 0; --n) {
      const auto [value, slope] = m.weights[n];
      above = {horner(above.value, upper, value), horner(above.slope, upper, slope)};
      below = {horner(below.value, lower, value), horner(below.slope, lower, slope)};
    }
    const Pair linear = add(z, all(m.shift));
    const Pair ratio = mul(sub(all(Complex(1)), power), inverse(z));
    Pair log = add(mul(all(m.c), linear), sub(mul(above.value, upper), mul(below.value, lower)));
    log = add(log, add(scale(z, all(0.5)), {all(0.5) * hn::Log(Tag(), norm(ratio)), arg(ratio)}));
    store(log, nodes.log_re, nodes.log_im, i);
    store(sub(linear, add(mul(above.slope, upper), mul(below.slope, lower))), nodes.slope_re,
          nodes.slope_im, i);
  }
}

void line_terms(const Line& line, Complex reference, Range range, Nodes& nodes) {
  static constexpr std::array<double, kBlock> kAlternating{1, -1, 1, -1, 1, -1, 1, -1};
  // In units of a residue, the weight of a node is i·X·step/π.
  const Real weight = all(line.sign * line.step / kPi);
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair x = load(nodes.re, nodes.im, i);
    const Pair t{(x.re - x.im) * (x.re + x.im), all(2.0) * x.re * x.im};
    Real power = all(line.power);
    Pair factor = scale({hn::Neg(x.im), x.re}, weight);
    if (line.cut_off) {
      // G = 1/(1 + e^t) = e^-t/(1 + e^-t); take the form whose exponential is small.
      const auto right = hn::Gt(t.re, all(0.0));
      power = power + hn::IfThenElseZero(right, all(1.0));
      const Pair small = exp(scale(t, hn::IfThenElse(right, all(-1.0), all(1.0))), kWeightLimit);
      factor = mul(factor, inverse({small.re + all(1.0), small.im}));
    }
    const Pair log = sub(sub(load(nodes.log_re, nodes.log_im, i), all(reference)), scale(t, power));
    const Pair term = mul(exp(log, kTermLimit), factor);
    store(term, nodes.term_re, nodes.term_im, i);
    store(scale(term, hn::LoadU(Tag(), kAlternating.data() + i % kBlock)), nodes.alias_re,
          nodes.alias_im, i);
  }
}

// With w = e^(πi(first node - pole)/step), a residue has the weight 1/(1 - w²): one far below the
// line and zero far above it. Doubling the step adds w times that.
void pole_terms(const Line& line, Complex reference, Range range, Nodes& nodes) {
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    Pair log = sub(load(nodes.log_re, nodes.log_im, i), all(reference));
    Pair term = all(Complex());
    Pair alias = term;
    const std::size_t block_end = i - i % kBlock + kBlock - 1;
    if ((line.first.imag() - nodes.im[block_end]) * kPi < kWeightLimit / 2 * line.step) {
      const Pair offset =
          scale(sub(all(line.first), load(nodes.re, nodes.im, i)), all(kPi / line.step));
      const Pair w = exp({hn::Neg(offset.im), offset.re}, kWeightLimit);
      // What the clamp took from w² is taken from the residue instead.
      log.re = log.re + all(2.0) * hn::Min(offset.im + all(kWeightLimit), all(0.0));
      term = mul(exp(log, kTermLimit), inverse(sub(all(Complex(1)), mul(w, w))));
      alias = mul(term, w);
    } else {
      term = exp(log, kTermLimit);
    }
    store(term, nodes.term_re, nodes.term_im, i);
    store(alias, nodes.alias_re, nodes.alias_im, i);
  }
}

void weighted_terms(const Weights& w, Nodes& nodes) {
  const Pair first = all(Complex(nodes.log_re[0] - w.log_re[0], nodes.log_im[0] - w.log_im[0]));
  for (std::size_t i = 0; i < w.re.size(); i += hn::Lanes(Tag())) {
    const Pair log =
        sub(sub(load(nodes.log_re, nodes.log_im, i), load(w.log_re, w.log_im, i)), first);
    store(mul(exp(log, kTermLimit), load(w.re, w.im, i)), nodes.term_re, nodes.term_im, i);
  }
}

HWY_INLINE double total(const std::array<double, kBlock>& x) {
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

Sums sums(Range range, const Nodes& nodes) {
  std::array<std::array<double, kBlock>, 7> parts;
  for (std::size_t lane = 0; lane < kBlock; lane += hn::Lanes(Tag())) {
    Pair value = all(Complex());
    Pair derivative = value;
    Pair alias = value;
    Real size = all(0.0);
    for (std::size_t i = range.begin + lane; i < range.end; i += kBlock) {
      const Pair term = load(nodes.term_re, nodes.term_im, i);
      value = add(value, term);
      derivative = add(derivative, mul(term, load(nodes.slope_re, nodes.slope_im, i)));
      alias = add(alias, load(nodes.alias_re, nodes.alias_im, i));
      size = size + (hn::Abs(term.re) + hn::Abs(term.im));
    }
    hn::StoreU(value.re, Tag(), &parts[0][lane]);
    hn::StoreU(value.im, Tag(), &parts[1][lane]);
    hn::StoreU(derivative.re, Tag(), &parts[2][lane]);
    hn::StoreU(derivative.im, Tag(), &parts[3][lane]);
    hn::StoreU(alias.re, Tag(), &parts[4][lane]);
    hn::StoreU(alias.im, Tag(), &parts[5][lane]);
    hn::StoreU(size, Tag(), &parts[6][lane]);
  }
  return {{total(parts[0]), total(parts[1])},
          {total(parts[2]), total(parts[3])},
          {total(parts[4]), total(parts[5])},
          total(parts[6])};
}

// The recurrence of the polynomials is linear, so it runs on the terms times the polynomials.
std::array<Complex, kProxies> moments(Complex middle, double half_length, Range range,
                                      const Nodes& nodes) {
  std::array<std::array<std::array<double, kBlock>, 2>, kProxies> parts{};
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const std::size_t lane = i % kBlock;
    const Pair twice =
        scale(sub(load(nodes.slope_re, nodes.slope_im, i), all(middle)), all(2 / half_length));
    Pair term = load(nodes.term_re, nodes.term_im, i);
    Pair last = scale(mul(term, twice), all(0.5));  // T_-1 is T_1.
    for (auto& [re, im] : parts) {
      store(add(load(re, im, lane), term), re, im, lane);
      const Pair next{hn::MulSub(term.re, twice.re, hn::MulAdd(term.im, twice.im, last.re)),
                      hn::MulAdd(term.re, twice.im, hn::MulSub(term.im, twice.re, last.im))};
      last = term;
      term = next;
    }
  }
  std::array<Complex, kProxies> sums;
  for (std::size_t n = 0; n < kProxies; ++n) sums[n] = {total(parts[n][0]), total(parts[n][1])};
  return sums;
}

const char* name() { return hwy::TargetName(HWY_TARGET); }

}  // namespace qzeros::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qzeros::kernel {

HWY_EXPORT(logs);
HWY_EXPORT(far_logs);
HWY_EXPORT(line_terms);
HWY_EXPORT(pole_terms);
HWY_EXPORT(weighted_terms);
HWY_EXPORT(sums);
HWY_EXPORT(moments);
HWY_EXPORT(name);

void compute_logs(const Measure& measure, Range range, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(logs)(measure, range, nodes);
}

void compute_far_logs(const FarMeasure& measure, Range range, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(far_logs)(measure, range, nodes);
}

void compute_line_terms(const Line& line, Complex reference, Range range, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(line_terms)(line, reference, range, nodes);
}

void compute_pole_terms(const Line& line, Complex reference, Range range, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(pole_terms)(line, reference, range, nodes);
}

Sums add_terms(Range range, const Nodes& nodes) { return HWY_DYNAMIC_DISPATCH(sums)(range, nodes); }

void compute_weighted_terms(const Weights& weights, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(weighted_terms)(weights, nodes);
}

std::array<Complex, kProxies> chebyshev_moments(Complex middle, double half_length, Range range,
                                                const Nodes& nodes) {
  return HWY_DYNAMIC_DISPATCH(moments)(middle, half_length, range, nodes);
}

const char* instruction_set() { return HWY_DYNAMIC_DISPATCH(name)(); }

}  // namespace qzeros::kernel
#endif
