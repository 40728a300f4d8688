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

/// What Λ(v) = log Γ(v + 1/2) + Q(v) has beyond v·log v - v, for the scaled v; and its slope.
HWY_INLINE Pair corrections(const Measure& m, Pair v, Real over_norm, Pair& slope) {
  const Pair over_v = scale(conj(v), mul(over_norm, all(m.unit)));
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
  slope = add(mul(tail_slope, over_square), q_slope);
  return add(mul(tail, over_v), mul(q, scale(v, all(1 / m.unit))));
}

// The main part is (x+c)·log(x+c) - (x-c)·log(x-c) = (x+c)·A + 2c·log(x-c), where
// A = log((x+c)/(x-c)) is computed without forming the quotient, since it may be tiny.
void logs(const Measure& m, Range range, Nodes& nodes) {
  const Pair c = all(m.c * m.unit);
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair x = load(nodes.re, nodes.im, i);
    const Pair plus = add(x, c);
    const Pair minus = sub(x, c);
    const Real over_minus = inverse(norm(minus));
    const Pair cross = mul(c, conj(x));
    const Pair quotient =
        pair(mul(all(0.5), hn::Log1p(Tag(), mul(mul(all(4.0), real(cross)), over_minus))),
             arg(pair(sub(norm(x), norm(c)), add(imag(cross), imag(cross)))));
    const Real angle = arg(minus);
    const Pair log_square = pair(hn::Log(Tag(), norm(minus)), add(angle, angle));
    Pair upper_slope = all(Complex());
    Pair lower_slope = upper_slope;
    const Pair upper = corrections(m, plus, inverse(norm(plus)), upper_slope);
    const Pair lower = corrections(m, minus, over_minus, lower_slope);

    const Pair ratio = scale(x, all(m.over_a));
    const Pair square = mul(ratio, ratio);
    Pair sinh = all(Complex(m.sinh_series[m.degree]));
    for (int j = m.degree - 1; j >= 0; --j) sinh = horner(sinh, square, m.sinh_series[j]);

    Pair log = sub(mul(scale(plus, all(1 / m.unit)), quotient), all(2.0 * m.c));
    log = add(log, add(sinh, sub(upper, lower)));
    store(add(log, mul(all(m.c), log_square)), nodes.log_re, nodes.log_im, i);
    store(add(add(quotient, log_square), add(upper_slope, lower_slope)), nodes.slope_re,
          nodes.slope_im, i);
  }
}

/// The log of Π (1 - lower·q^(j + 1/2))/(1 - upper·q^(j + 1/2)), and its slope in k. The two move
/// on past these factors.
HWY_INLINE Pair first_factors(const FarMeasure& m, Pair& upper, Pair& lower, Pair& slope) {
  const Pair one = all(Complex(1));
  Pair log = all(Complex());
  for (int run = 0; run < m.runs; ++run) {
    const Real start = all(std::exp(m.log_q * (run * kFactorsInRun + 0.5)));
    Pair up = scale(upper, start), down = scale(lower, start);
    Pair above = one, below = one, above_slope = all(Complex()), below_slope = above_slope;
    for (int j = 0; j < kFactorsInRun; ++j) {
      above_slope = add(mul(above_slope, sub(one, down)), mul(above, down));
      below_slope = add(mul(below_slope, sub(one, up)), mul(below, up));
      above = mul(above, sub(one, down));
      below = mul(below, sub(one, up));
      up = scale(up, all(m.q));
      down = scale(down, all(m.q));
    }
    const Pair over_below = inverse(below);
    const Pair ratio = mul(above, over_below);
    log = add(log, pair(mul(all(0.5), hn::Log(Tag(), norm(ratio))), arg(ratio)));
    slope = add(slope, add(mul(above_slope, inverse(above)), mul(below_slope, over_below)));
  }
  slope = scale(slope, all(m.log_q));
  const Real past = all(std::exp(m.log_q * (m.runs * kFactorsInRun)));
  upper = scale(upper, past);
  lower = scale(lower, past);
  return log;
}

void far_logs(const FarMeasure& m, Range range, Nodes& nodes) {
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair z = scale(load(nodes.re, nodes.im, i), all(m.over_a));
    const Pair power = exp(scale(z, all(-1.0)), kTermLimit);
    Pair upper = mul(power, all(m.up));
    Pair lower = mul(power, all(m.down));
    Pair first_slope = all(Complex());
    const Pair first = m.runs > 0 ? first_factors(m, upper, lower, first_slope) : first_slope;
    Pair above = all(Complex());
    Pair below = above;
    Pair above_slope = above;
    Pair below_slope = above;
    for (int n = m.terms - 1; n >= 0; --n) {
      const auto [value, slope] = m.weights[n];
      above = horner(above, upper, value);
      below = horner(below, lower, value);
      above_slope = horner(above_slope, upper, slope);
      below_slope = horner(below_slope, lower, slope);
    }
    const Pair linear = add(z, all(m.shift));
    const Pair ratio = mul(sub(all(Complex(1)), power), inverse(z));
    Pair log = add(mul(all(m.c), linear), sub(mul(above, upper), mul(below, lower)));
    log = add(
        log, add(scale(z, all(0.5)), pair(mul(all(0.5), hn::Log(Tag(), norm(ratio))), arg(ratio))));
    store(add(log, first), nodes.log_re, nodes.log_im, i);
    store(sub(add(linear, first_slope), add(mul(above_slope, upper), mul(below_slope, lower))),
          nodes.slope_re, nodes.slope_im, i);
  }
}

// On the right, what is left of G is Σ c(n)·e^(-nt) over the later n. On the left it is minus that
// sum over all the others. Either is a polynomial in the exponential that is small, over one
// period.
void line_terms(const Line& line, Complex reference, Range range, Nodes& nodes) {
  static constexpr std::array<double, kBlock> kAlternating{1, -1, 1, -1, 1, -1, 1, -1};
  const CutoffTable& table = *line.table;
  const int later = line.leading(1), earlier = line.leading(-1);
  const Complex* const up = &table.coefficient(later);
  const Complex* const down = &table.coefficient(earlier);
  // In units of a residue, the weight of a node is i·X·step/π.
  const Pair weight =
      all(table.line_weight() * (line.cut_off ? 1.0 : *up) * Complex(0, line.step / kPi));
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag())) {
    const Pair x = load(nodes.re, nodes.im, i);
    const Pair t = pair(mul(sub(real(x), imag(x)), add(real(x), imag(x))),
                        mul(mul(all(2.0), real(x)), imag(x)));
    Real power = all(static_cast<double>(later));
    Pair factor = mul(x, weight);
    if (line.cut_off) {
      const auto right = hn::Gt(real(t), all(0.0));
      power = hn::IfThenElse(right, power, all(static_cast<double>(earlier)));
      const Pair exponent = scale(t, hn::IfThenElse(right, all(-1.0), all(1.0)));
      Pair small = exp(exponent, kWeightLimit);
      Pair sum = all(Complex());
      for (long n = table.short_period - 1; n >= 0; --n) {
        sum = add(mul(sum, small),
                  pair(hn::IfThenElse(right, all(up[n].real()), all(-down[-n].real())),
                       hn::IfThenElse(right, all(up[n].imag()), all(-down[-n].imag()))));
      }
      if (table.short_period > 1)
        small = exp(scale(exponent, all(static_cast<double>(table.short_period))), kWeightLimit);
      factor = mul(mul(factor, sum), inverse(sub(all(Complex(1)), scale(small, all(table.wrap)))));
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
      const Pair w = exp(times_i(offset), kWeightLimit);
      // What the clamp took from w² is taken from the residue instead.
      const Real taken = hn::Min(add(imag(offset), all(kWeightLimit)), all(0.0));
      log = pair(add(real(log), mul(all(2.0), taken)), imag(log));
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

void exponentials(Range range, Nodes& nodes) {
  for (std::size_t i = range.begin; i < range.end; i += hn::Lanes(Tag()))
    store(exp(load(nodes.term_re, nodes.term_im, i), kTermLimit), nodes.term_re, nodes.term_im, i);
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
      size = add(size, add(hn::Abs(real(term)), hn::Abs(imag(term))));
    }
    store(value, parts[0], parts[1], lane);
    store(derivative, parts[2], parts[3], lane);
    store(alias, parts[4], parts[5], lane);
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
      const Pair next = pair(
          hn::MulSub(real(term), real(twice), hn::MulAdd(imag(term), imag(twice), real(last))),
          hn::MulAdd(real(term), imag(twice), hn::MulSub(imag(term), real(twice), imag(last))));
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
HWY_EXPORT(exponentials);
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

void exponentiate_terms(Range range, Nodes& nodes) {
  HWY_DYNAMIC_DISPATCH(exponentials)(range, nodes);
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
