// exp(i·n·σ) = C(s) + S(s)·i·n·σ, where s = n·n, C = cos √s and S = sin √s / √s. Both are short
// power series in s, so a cell needs no root and no exponential.
#include "soliton/transfer.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "soliton/transfer.cpp"
#include <hwy/foreach_target.h>

#include "zeta/saddle/kernel_math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace qzeros::kernel::HWY_NAMESPACE {
namespace transfer {

using soliton::Cell;
using Column = std::array<double, kBlock>;

// The first term left out is below 1e-17 for |s| up to 1.5.
constexpr int kTerms = 10;
constexpr std::size_t kCellsPerScaling = 64;  // A solution grows by less than e^80 in them.

/// Of C and of S: (-1)^k/(2k)! and (-1)^k/(2k+1)!.
constexpr auto kSeries = [] {
  std::array<std::array<double, 2>, kTerms> series{};
  double term = 1;
  for (int k = 0; k < kTerms; ++k) {
    series[k] = {term, term / (2 * k + 1)};
    term /= -(2 * k + 1) * (2 * k + 2);
  }
  return series;
}();

/// x·y + z.
HWY_INLINE Pair mul_add(Pair x, Pair y, Pair z) {
  return pair(hn::MulAdd(real(x), real(y), hn::NegMulAdd(imag(x), imag(y), real(z))),
              hn::MulAdd(real(x), imag(y), hn::MulAdd(imag(x), real(y), imag(z))));
}

/// c + c1·x1 + c2·x2.
HWY_INLINE Pair combine(Pair c, double c1, Pair x1, double c2, Pair x2) {
  return pair(hn::MulAdd(all(c1), real(x1), hn::MulAdd(all(c2), real(x2), real(c))),
              hn::MulAdd(all(c1), imag(x1), hn::MulAdd(all(c2), imag(x2), imag(c))));
}

/// The solution and its derivative in each lane, outside the registers.
struct State {
  std::array<Column, 4> re{}, im{};
  std::array<int, kBlock> exponents{};

  Complex at(std::size_t part, std::size_t lane) const { return {re[part][lane], im[part][lane]}; }

  void rescale(std::size_t lane) {
    int exponent = 0;
    std::frexp(size_of(at(0, lane)) + size_of(at(1, lane)), &exponent);
    const double factor = std::ldexp(1.0, -exponent);
    for (std::size_t part = 0; part < re.size(); ++part) {
      re[part][lane] *= factor;
      im[part][lane] *= factor;
    }
    exponents[lane] += exponent;
  }
};

/// Takes the state through `count` cells from `cell` on, in the `direction` 1 or -1.
template <bool WithDerivative>
HWY_INLINE void cross(const Cell* cell, std::size_t count, std::ptrdiff_t direction, Pair w,
                      State& state) {
  const Pair w2 = mul(w, w), w3 = mul(w2, w);
  const Pair twice_w = add(w, w), thrice_w2 = scale(w2, all(3.0));
  Pair upper = load(state.re[0], state.im[0], 0), lower = load(state.re[1], state.im[1], 0);
  Pair d_upper = load(state.re[2], state.im[2], 0), d_lower = load(state.re[3], state.im[3], 0);
  for (std::ptrdiff_t j = 0; j < static_cast<std::ptrdiff_t>(count); ++j) {
    const Cell& c = cell[j * direction];
#define QZEROS_PART(i) \
  combine(add(all(Complex(c[0][i])), scale(w3, all(c[3][i]))), c[1][i], w, c[2][i], w2)
#define QZEROS_SLOPE(i) combine(all(Complex(c[1][i])), c[2][i], twice_w, c[3][i], thrice_w2)
    const Pair x = QZEROS_PART(0), y = QZEROS_PART(1), z = QZEROS_PART(2);
    const Pair dx = QZEROS_SLOPE(0), dy = QZEROS_SLOPE(1), dz = QZEROS_SLOPE(2);
#undef QZEROS_PART
#undef QZEROS_SLOPE
    const Pair s = mul_add(x, x, mul_add(y, y, mul(z, z)));
    Pair even = all(Complex(kSeries.back()[0])), odd = all(Complex(kSeries.back()[1]));
    Pair d_odd = odd;
    for (int k = kTerms - 2; k > 0; --k) {
      even = horner(even, s, kSeries[k][0]);
      odd = horner(odd, s, kSeries[k][1]);
      if (WithDerivative) d_odd = mul_add(d_odd, s, odd);
    }
    even = mul(even, s);  // Less 1, since a rounding of C would repeat itself in every cell.
    odd = scale(horner(odd, s, 1), all(static_cast<double>(direction)));
    // i·n·σ is [diagonal, above; below, -diagonal].
    const Pair diagonal = times_i(z), above = add(times_i(x), y), below = sub(times_i(x), y);
    const Pair turned_upper = mul_add(diagonal, upper, mul(above, lower));
    const Pair turned_lower = sub(mul(below, upper), mul(diagonal, lower));
    if (WithDerivative) {
      const Pair half_ds = mul_add(x, dx, mul_add(y, dy, mul(z, dz)));
      const Pair d_even = scale(mul(odd, half_ds), all(-1.0));
      d_odd = mul(d_odd, add(half_ds, half_ds));
      const Pair d_turned_upper = mul_add(
          times_i(dz), upper,
          mul_add(add(times_i(dx), dy), lower, mul_add(diagonal, d_upper, mul(above, d_lower))));
      const Pair d_turned_lower = sub(mul_add(sub(times_i(dx), dy), upper, mul(below, d_upper)),
                                      mul_add(times_i(dz), lower, mul(diagonal, d_lower)));
      d_upper =
          add(d_upper,
              mul_add(odd, d_turned_upper,
                      mul_add(d_odd, turned_upper, mul_add(d_even, upper, mul(even, d_upper)))));
      d_lower =
          add(d_lower,
              mul_add(odd, d_turned_lower,
                      mul_add(d_odd, turned_lower, mul_add(d_even, lower, mul(even, d_lower)))));
    }
    upper = add(upper, mul_add(odd, turned_upper, mul(even, upper)));
    lower = add(lower, mul_add(odd, turned_lower, mul(even, lower)));
  }
  store(upper, state.re[0], state.im[0], 0);
  store(lower, state.re[1], state.im[1], 0);
  store(d_upper, state.re[2], state.im[2], 0);
  store(d_lower, state.re[3], state.im[3], 0);
}

/// Spare lanes get 0.
HWY_INLINE Pair lanes_of(std::span<const Complex> points) {
  Column re{}, im{};
  for (std::size_t lane = 0; lane < points.size(); ++lane) {
    re[lane] = points[lane].real();
    im[lane] = points[lane].imag();
  }
  return load(re, im, 0);
}

}  // namespace transfer

void scatter_points(const soliton::Cells& cells, std::span<const Complex> points, Sample* samples) {
  using namespace transfer;
  const std::size_t count = cells.cells.size(), steps = count / cells.per_step;
  const auto length = static_cast<double>(steps);
  for (std::size_t first = 0; first < points.size(); first += hn::Lanes(Tag())) {
    throw_if_stopped();
    const auto some = points.subspan(first, std::min(hn::Lanes(Tag()), points.size() - first));
    const Pair w = lanes_of(some);
    State state;
    state.re[0].fill(1);
    for (std::size_t j = 0; j < count; j += kCellsPerScaling) {
      cross<true>(&cells.cells[j], std::min(kCellsPerScaling, count - j), 1, w, state);
      for (std::size_t lane = 0; lane < some.size(); ++lane) state.rescale(lane);
    }
    // The free wave e^(-iwt) is divided out.
    for (std::size_t lane = 0; lane < some.size(); ++lane) {
      const Complex turn = std::polar(1.0, some[lane].real() * length);
      samples[first + lane] = {
          turn * state.at(0, lane),
          turn * (state.at(2, lane) + Complex(0, length) * state.at(0, lane)), 0,
          state.exponents[lane] * std::numbers::ln2 - some[lane].imag() * length};
    }
  }
}

void trace_points(const soliton::Cells& cells, std::span<const Complex> points, bool from_left,
                  std::vector<soliton::Wave>* waves) {
  using namespace transfer;
  const std::size_t count = cells.cells.size(), steps = count / cells.per_step;
  for (std::size_t first = 0; first < points.size(); first += hn::Lanes(Tag())) {
    throw_if_stopped();
    const auto some = points.subspan(first, std::min(hn::Lanes(Tag()), points.size() - first));
    const Pair w = lanes_of(some);
    State state;
    state.re[from_left ? 0 : 1].fill(1);
    for (std::size_t j = 0;;) {
      const std::size_t step = j / cells.per_step, within = j % cells.per_step;
      for (std::size_t lane = 0; lane < some.size(); ++lane) {
        if (j % kCellsPerScaling == 0) state.rescale(lane);
        if (within != 0) continue;
        waves[first + lane][from_left ? step : steps - step] = {
            state.at(0, lane), state.at(1, lane), state.exponents[lane]};
      }
      if (j == count) break;
      const std::size_t run =
          std::min(cells.per_step - within, kCellsPerScaling - j % kCellsPerScaling);
      cross<false>(&cells.cells[from_left ? j : count - 1 - j], run, from_left ? 1 : -1, w, state);
      j += run;
    }
  }
}

}  // namespace qzeros::kernel::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace qzeros::kernel {

HWY_EXPORT(scatter_points);
HWY_EXPORT(trace_points);

}  // namespace qzeros::kernel

namespace qzeros::soliton {

std::vector<Sample> scatter(const Cells& cells, std::span<const Complex> points) {
  using namespace kernel;
  std::vector<Sample> samples(points.size());
  HWY_DYNAMIC_DISPATCH(scatter_points)(cells, points, samples.data());
  return samples;
}

std::vector<std::vector<Wave>> waves(const Cells& cells, std::span<const Complex> points,
                                     From end) {
  using namespace kernel;
  std::vector all(points.size(), std::vector<Wave>(cells.cells.size() / cells.per_step + 1));
  HWY_DYNAMIC_DISPATCH(trace_points)(cells, points, end == From::kLeft, all.data());
  return all;
}

}  // namespace qzeros::soliton
#endif
