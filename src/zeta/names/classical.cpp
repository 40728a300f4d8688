// For a = ∞ the saddle-point form is g(k) = (1 - 2^(k-1/2))·ζ(1/2 - k), at the cost of the
// Riemann-Siegel formula and without its truncation error. So it serves the classical zeros too.
#include "qzeros/zeta/classical.hpp"

#include <algorithm>
#include <stdexcept>

#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "zeta/cutoff/cutoff.hpp"
#include "zeta/names/hardy.hpp"
#include "zeta/names/limits.hpp"
#include "zeta/saddle/classical_model.hpp"

namespace qzeros {
namespace {

constexpr int kMostHalvings = 16;  // Of a mean spacing; the closest pairs of ζ in range need 13.

bool opposite(const Hardy& x, const Hardy& y) { return (x.value < 0) != (y.value < 0); }

double zero_between(Cutoff cutoff, Hardy low, Hardy high) {
  double t = (low.t * high.value - high.t * low.value) / (high.value - low.value);
  for (int i = 0; i < 100; ++i) {
    const Hardy z(cutoff, t);
    (opposite(z, low) ? high : low) = z;
    t += z.newton;
    if (std::abs(z.value) <= z.error || std::abs(z.newton) <= kEpsilon * t) break;
    if (!(t > low.t && t < high.t)) t = (low.t + high.t) / 2;
  }
  return t;
}

/// Adds points until they show so many changes of sign.
void separate_zeros(Cutoff cutoff, std::vector<Hardy>& points, std::size_t expected) {
  for (int halving = 0; halving <= kMostHalvings; ++halving) {
    std::size_t changes = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      changes += opposite(points[i - 1], points[i]) ? 1 : 0;
    if (changes == expected) return;
    std::vector<Hardy> finer{points.front()};
    for (std::size_t i = 1; i < points.size(); ++i) {
      finer.emplace_back(cutoff, (points[i - 1].t + points[i].t) / 2);
      finer.push_back(points[i]);
    }
    points = std::move(finer);
  }
  throw std::runtime_error("the classical zeros near height " + std::to_string(points.front().t) +
                           " could not be separated");
}

}  // namespace

Sample classical_g(Cutoff cutoff, Complex k) {
  throw_if_stopped();
  const Shape shape = classical_shape(cutoff);
  if (const auto near = modelled_sum(shape, k, k.imag())) return *near;
  const auto sum = saddle_sum(shape, k);
  if (!sum) throw std::logic_error("the classical zeta function could not be evaluated");
  return sum->sample;
}

std::vector<double> zeta_ordinates(Cutoff cutoff, std::int64_t first, std::int64_t last) {
  std::vector<double> ordinates;
  for (Mark mark = mark_before(cutoff, first); mark.below < last;) {
    std::vector<Hardy> block{mark.z};
    std::int64_t index = mark.below;
    mark = mark_after(cutoff, mark, block);
    if (mark.below < first) continue;
    block.push_back(mark.z);
    separate_zeros(cutoff, block, mark.below - index);
    for (std::size_t i = 1; i < block.size(); ++i) {
      if (!opposite(block[i - 1], block[i]) || ++index < first || index > last) continue;
      ordinates.push_back(zero_between(cutoff, block[i - 1], block[i]));
    }
  }
  return ordinates;
}

std::vector<double> zeta_ordinates(std::int64_t first, std::int64_t last) {
  return zeta_ordinates({}, first, last);
}

double eta_ordinate(std::int64_t index) {
  return 2 * kPi * static_cast<double>(index) / std::numbers::ln2;
}

std::int64_t count_zeta_below(Cutoff cutoff, double height) {
  if (height <= height_with(cutoff, 0)) return 0;
  std::int64_t count = std::max<std::int64_t>(0, std::llround(smooth_count(cutoff, height)));
  while (count > 0 && zeta_ordinates(cutoff, count, count)[0] >= height) --count;
  while (zeta_ordinates(cutoff, count + 1, count + 1)[0] < height) ++count;
  return count;
}

std::int64_t count_zeta_below(double height) { return count_zeta_below({}, height); }

std::int64_t count_eta_below(double height) {
  return std::max<std::int64_t>(0, std::llround(std::ceil(height / eta_ordinate(1))) - 1);
}

double approximate_ordinate(Cutoff cutoff, std::int64_t index) {
  return height_with(cutoff, index);
}
double approximate_ordinate(std::int64_t index) { return height_with({}, index); }

double mean_spacing(Cutoff cutoff, double height) {
  return 2 * kPi / std::log(std::max(height * cutoff.modulus / 2, 10.0) / kPi);
}
double mean_spacing(double height) { return mean_spacing({}, height); }

// To first order in 1/a, the term of g at the pole t gains a part in 1/t and a part in t, and
// those sum to g(k - 1) and g(k + 1). The functional equation turns this into formula (3).
Complex linear_approximation(const Shape& shape, Complex limit) {
  const auto value = [&](Complex k) {
    const Sample g = classical_g(shape.cutoff, k);
    return g.value * std::exp(g.log_scale);
  };
  const Complex k = limit;
  const Complex pole(0, table_of(shape.cutoff).first_pole());
  const Complex change = k * pole / (3 * shape.d) * value(k + 1.0) -
                         (k - 0.5) * k * (k - 1.0) * shape.d / (12.0 * pole) * value(k - 1.0);
  const Sample g = classical_g(shape.cutoff, k);
  return k - change / (shape.a * g.derivative * std::exp(g.log_scale));
}

}  // namespace qzeros
