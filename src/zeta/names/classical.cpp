// For a = ∞ the saddle-point form is g(k) = (1 - 2^(k-1/2))·ζ(1/2 - k), at the cost of the
// Riemann-Siegel formula and without its truncation error. So it serves the classical zeros too.
#include "qzeros/zeta/classical.hpp"

#include <algorithm>
#include <stdexcept>

#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "zeta/saddle/classical_model.hpp"

namespace qzeros {
namespace {

constexpr int kMostHalvings = 16;  // Of a Gram interval; the closest pairs in range need 13.

Sample classical_g(Complex k) {
  throw_if_stopped();
  if (const auto near = modelled_sum(kClassicalShape, k, k.imag())) return *near;
  const auto sum = saddle_sum(kClassicalShape, k);
  if (!sum) throw std::logic_error("the classical zeta function could not be evaluated");
  return sum->sample;
}

/// The Riemann-Siegel θ.
double theta(double t) {
  return t / 2 * (std::log(t / (2 * kPi)) - 1) - kPi / 8 + 1 / (48 * t) + 7 / (5760 * t * t * t);
}

/// θ = nπ, for n ≥ -1. θ is convex there, so Newton steps fall to it from above.
double gram_point(std::int64_t n) {
  const double target = kPi * static_cast<double>(n);
  double t = 40 + 2 * target / std::max(1.0, std::log(target + 4) / 2 - 1);
  for (double step = 1; std::abs(step) > 1e-7; t -= step) {
    step = (theta(t) - target) / (std::log(t / (2 * kPi)) / 2);
  }
  return t;
}

/// Hardy's Z, which is real and has the zeros of ζ.
struct Hardy {
  explicit Hardy(double height) : t(height) {
    const Sample g = classical_g({0, t});
    const Complex factor = std::polar(std::exp(g.log_scale), -theta(t)) /
                           (1.0 - std::polar(std::sqrt(0.5), t * std::numbers::ln2));
    value = (g.value * factor).real();
    error = g.error * std::abs(factor);
    newton = -(g.value / g.derivative).imag();
  }

  double t;
  double value;
  double error;
  double newton;  ///< A step towards a zero.
};

bool is_good(std::int64_t n, const Hardy& z) { return (n % 2 == 0 ? z.value : -z.value) > z.error; }
bool opposite(const Hardy& x, const Hardy& y) { return (x.value < 0) != (y.value < 0); }

double zero_between(Hardy low, Hardy high) {
  double t = (low.t * high.value - high.t * low.value) / (high.value - low.value);
  for (int i = 0; i < 100; ++i) {
    const Hardy z(t);
    (opposite(z, low) ? high : low) = z;
    t += z.newton;
    if (std::abs(z.value) <= z.error || std::abs(z.newton) <= kEpsilon * t) break;
    if (!(t > low.t && t < high.t)) t = (low.t + high.t) / 2;
  }
  return t;
}

/// By Rosser's rule, a block of n intervals between two good Gram points holds n zeros.
void separate_zeros(std::vector<Hardy>& points) {
  const std::size_t expected = points.size() - 1;
  for (int halving = 0; halving <= kMostHalvings; ++halving) {
    std::size_t changes = 0;
    for (std::size_t i = 1; i < points.size(); ++i)
      changes += opposite(points[i - 1], points[i]) ? 1 : 0;
    if (changes == expected) return;
    std::vector<Hardy> finer{points.front()};
    for (std::size_t i = 1; i < points.size(); ++i) {
      finer.emplace_back((points[i - 1].t + points[i].t) / 2);
      finer.push_back(points[i]);
    }
    points = std::move(finer);
  }
  throw std::runtime_error("the classical zeros near height " + std::to_string(points.front().t) +
                           " could not be separated");
}

}  // namespace

std::vector<double> zeta_ordinates(std::int64_t first, std::int64_t last) {
  // There are n + 1 zeros below the good Gram point n.
  std::int64_t n = first - 2;
  Hardy end(gram_point(n));
  while (!is_good(n, end)) end = Hardy(gram_point(--n));

  std::vector<double> ordinates;
  for (std::int64_t index = n + 1; index < last;) {
    std::vector<Hardy> block{end};
    do {
      end = block.emplace_back(gram_point(++n));
    } while (!is_good(n, end));
    separate_zeros(block);
    for (std::size_t i = 1; i < block.size(); ++i) {
      if (!opposite(block[i - 1], block[i]) || ++index < first || index > last) continue;
      ordinates.push_back(zero_between(block[i - 1], block[i]));
    }
  }
  return ordinates;
}

double eta_ordinate(std::int64_t index) {
  return 2 * kPi * static_cast<double>(index) / std::numbers::ln2;
}

std::int64_t count_zeta_below(double height) {
  if (height < gram_point(-1)) return 0;
  std::int64_t count = std::max<std::int64_t>(0, std::llround(theta(height) / kPi + 1));
  while (count > 0 && zeta_ordinates(count, count)[0] >= height) --count;
  while (zeta_ordinates(count + 1, count + 1)[0] < height) ++count;
  return count;
}

std::int64_t count_eta_below(double height) {
  return std::max<std::int64_t>(0, std::llround(std::ceil(height / eta_ordinate(1))) - 1);
}

double approximate_ordinate(std::int64_t index) { return gram_point(index - 1); }

double mean_spacing(double height) { return 2 * kPi / std::log(std::max(height, 10.0) / kPi); }

// To first order in 1/a, the term of g at the pole t gains a part in 1/t and a part in t, and
// those sum to g(k - 1) and g(k + 1). The functional equation turns this into formula (3).
Complex linear_approximation(const Shape& shape, Complex limit) {
  const auto value = [](Complex k) {
    const Sample g = classical_g(k);
    return g.value * std::exp(g.log_scale);
  };
  const Complex k = limit;
  const Complex pi_i(0, kPi);
  const Complex change = k * pi_i / (3 * shape.d) * value(k + 1.0) -
                         (k - 0.5) * k * (k - 1.0) * shape.d / (12.0 * pi_i) * value(k - 1.0);
  const Sample g = classical_g(k);
  return k - change / (shape.a * g.derivative * std::exp(g.log_scale));
}

}  // namespace qzeros
