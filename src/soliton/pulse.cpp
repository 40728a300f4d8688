#include "soliton/pulse.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "qzeros/function/errors.hpp"
#include "solver/find/polynomial.hpp"

namespace qzeros::soliton {
namespace {

constexpr std::size_t kLeastSamples = 8, kMostSamples = 10'000'000;
// Of a step. Times that were rounded in print pass, and what they leave open enters the errors.
constexpr double kMostJitter = 0.02;
constexpr double kMostStrength = 1e5;  // Peak times duration, which sets the number of cells.
constexpr double kNegligibleArea = 1e-17;
// The linear spectrum is about the reflection coefficient where it is small, and an eigenvalue near
// the axis needs one of 1.
constexpr double kFaintSpectrum = 1e-3;
constexpr double kNotableTails = 1e-4, kNotableRoughness = 2e-5;  // Less only enters the errors.
constexpr std::size_t kTailParts = 32;  // The decay is measured on two such parts of the window.

/// |Σ x_j e^(-2πijk/n)|², with x padded to a power of 2 that is at least twice its length.
std::vector<double> power_spectrum(std::vector<Complex> x) {
  const std::size_t n = std::bit_ceil(2 * x.size());
  x.resize(n);
  std::vector<Complex> turns(n / 2), next(n);
  for (std::size_t k = 0; k < n / 2; ++k)
    turns[k] = std::polar(1.0, -2 * kPi * static_cast<double>(k) / static_cast<double>(n));
  // Stockham's order, which needs no reversal of bits.
  for (std::size_t stride = 1; stride < n; stride *= 2) {
    for (std::size_t block = 0; block < n / 2; block += stride) {
      for (std::size_t j = 0; j < stride; ++j) {
        const Complex first = x[block + j], second = x[block + j + n / 2];
        next[2 * block + j] = first + second;
        next[2 * block + j + stride] = times(first - second, turns[block]);
      }
    }
    std::swap(x, next);
  }
  std::vector<double> power(n);
  std::ranges::transform(x, power.begin(), [](Complex value) { return std::norm(value); });
  return power;
}

/// How far the middle one of an odd number of samples is from the polynomial through the others.
double misfit(std::span<const Complex> u) {
  const std::size_t reach = u.size() / 2;
  Complex sum = u[reach];
  double weight = 1;
  for (std::size_t k = 1; k <= reach; ++k) {
    weight *= -static_cast<double>(reach + 1 - k) / static_cast<double>(reach + k);
    sum += weight * (u[reach - k] + u[reach + k]);
  }
  return std::abs(sum);
}

/// Twice the area beyond an end, if the pulse goes on falling as it does there. `size(k)` is that
/// of the k-th sample from the end.
template <class Size>
double tail_area(std::size_t count, const Size& size) {
  const double last = std::max(size(0), size(1));
  if (last == 0) return 0;
  const std::size_t part = std::max<std::size_t>(2, count / kTailParts);
  double outer = 0, inner = 0;
  for (std::size_t k = 0; k < part; ++k) {
    outer = std::max(outer, size(k));
    inner = std::max(inner, size(k + part));
  }
  const double longest = static_cast<double>(count) / 4;
  if (inner <= outer) return 2 * outer * longest;
  return 2 * std::max(last, outer * outer / inner) *
         std::min(longest, static_cast<double>(part) / std::log(inner / outer));
}

}  // namespace

Pulse::Pulse(Samples samples) : u(std::move(samples.q)) {
  if (samples.t.size() != u.size())
    throw InputError(fmt::format("{} times for {} samples", samples.t.size(), u.size()));
  if (u.size() < kLeastSamples || u.size() > kMostSamples) {
    throw InputError(fmt::format("{} samples, where a pulse needs from {} to {}", u.size(),
                                 kLeastSamples, kMostSamples));
  }
  for (std::size_t j = 0; j < u.size(); ++j) {
    if (!is_finite(u[j]) || !std::isfinite(samples.t[j]))
      throw InputError(fmt::format("sample {} is not finite", j + 1));
  }
  take_times(samples.t);
  for (Complex& value : u) {
    value *= step;
    peak = std::max(peak, std::abs(value));
  }
  trim();
  if (!(peak * length() <= kMostStrength)) {
    throw InputError(fmt::format(
        "the peak of |q| times the duration is {:.3g}, and at most {:g} can be solved; q must be "
        "in the inverse of the unit of t",
        peak * length(), kMostStrength));
  }
  remove_carrier();
  estimate_doubts();
}

void Pulse::take_times(const std::vector<double>& t) {
  step = (t.back() - t[0]) / length();
  centre = std::midpoint(t[0], t.back());
  for (std::size_t j = 0; j < t.size(); ++j)
    jitter = std::max(jitter, std::abs((t[j] - t[0]) / step - static_cast<double>(j)));
  if (!std::isnormal(step) || !(jitter <= kMostJitter)) {
    std::size_t worst = 1;
    for (std::size_t j = 1; j < t.size(); ++j) {
      if (std::abs(t[j] - t[j - 1] - step) > std::abs(t[worst] - t[worst - 1] - step)) worst = j;
    }
    throw InputError(fmt::format(
        "the steps of t are uneven or 0: from sample {} to {}, t goes from {} to {}, and the mean "
        "step is {:.6g}. Give t in equal steps, and with enough digits",
        worst, worst + 1, t[worst - 1], t[worst], step));
  }
  if (step < 0) std::ranges::reverse(u);
  step = std::abs(step);
}

/// Drops the ends that cannot change a digit, such as padding.
void Pulse::trim() {
  const auto idle = [](auto first, auto last) {
    std::ptrdiff_t count = 0;
    for (double area = 0; first != last && (area += size_of(*first)) < kNegligibleArea; ++first)
      ++count;
    return std::max<std::ptrdiff_t>(0, count - static_cast<std::ptrdiff_t>(2 * kWidestReach));
  };
  const std::ptrdiff_t before = idle(u.begin(), u.end());
  u.erase(u.begin(), u.begin() + before);
  const std::ptrdiff_t after = idle(u.rbegin(), u.rend());
  u.erase(u.end() - after, u.end());
  centre += step * static_cast<double>(before - after) / 2;
}

double Pulse::frequency(std::size_t place) const {
  const double part = static_cast<double>(place) / static_cast<double>(power_.size());
  return 2 * kPi * (part < 0.5 ? part : part - 1);
}

void Pulse::remove_carrier() {
  power_ = power_spectrum(u);
  if (std::ranges::all_of(u, [](Complex value) { return value.imag() == 0; })) return;
  double total = 0, moment = 0;
  for (std::size_t k = 0; k < power_.size(); ++k) {
    total += power_[k];
    moment += power_[k] * frequency(k);
  }
  // With few bits, its product with a time is exact.
  if (total > 0) carrier = std::ldexp(std::round(std::ldexp(moment / total, 24)), -24);
  for (std::size_t j = 0; j < u.size(); ++j)
    u[j] *= std::polar(1.0, -carrier * (static_cast<double>(j) - length() / 2));
}

void Pulse::estimate_doubts() {
  const std::size_t n = u.size();
  for (std::size_t j = 0; j < n; ++j) {
    const std::size_t middle = std::clamp(j, kLeastReach, n - 1 - kLeastReach);
    const std::size_t reach = std::min({kWidestReach, middle, n - 1 - middle});
    const double rough = misfit(std::span(u).subspan(middle - reach, 2 * reach + 1));
    const double size = std::abs(u[j]);
    const double slope = std::abs(u[j] - u[j == 0 ? 1 : j - 1]) + std::abs(carrier) * size;
    doubts.push_back(rough + jitter * slope + 2 * kEpsilon * size);
    roughness_ += rough;
    area_ += size;
  }
  const double left = tail_area(n, [&](std::size_t k) { return std::abs(u[k]); });
  const double right = tail_area(n, [&](std::size_t k) { return std::abs(u[n - 1 - k]); });
  doubts.front() += left;
  doubts.back() += right;
  tails_ = left + right;
}

// No eigenvalue lies above the peak of |q|. A soliton of the frequency ω has Re ζ = -ω/2, and the
// margin is for what the nonlinearity adds to the band of frequencies.
Box Pulse::region() const {
  double low = -carrier / 2, high = low;
  for (std::size_t k = 0; k < power_.size(); ++k) {
    if (power_[k] < kFaintSpectrum * kFaintSpectrum) continue;
    low = std::min(low, -frequency(k) / 2);
    high = std::max(high, -frequency(k) / 2);
  }
  const double top = 1.1 * peak + 1 / length();
  const double margin = (high - low) / 4 + top / 2;
  const double farthest = kPi / 2 + top;  // The samples hold no higher frequency.
  // To three digits of the height, so that the printed region is the true one.
  const double unit = std::pow(10.0, std::floor(std::log10(top / step)) - 2);
  const auto rounded = [&](double w) { return std::ceil(w / step / unit) * unit; };
  return {-rounded(std::min(margin - low, farthest)), rounded(std::min(high + margin, farthest)), 0,
          rounded(top)};
}

double Pulse::energy_beyond(const Box& box) const {
  double sum = 0;
  for (std::size_t k = 0; k < power_.size(); ++k) {
    const double w = (carrier - frequency(k)) / 2;
    if (w < box.re_min || w > box.re_max) sum += power_[k];
  }
  // The jumps at the ends have frequencies beyond those of the samples.
  return sum / static_cast<double>(power_.size()) + std::norm(u.front()) + std::norm(u.back());
}

std::vector<std::string> Pulse::warnings() const {
  std::vector<std::string> all;
  if (tails_ > kNotableTails) {
    all.push_back(fmt::format(
        "the pulse is cut off: at an end of its window |q| is still {:.1e} of its peak. The errors "
        "allow for tails that go on falling. Widen the window, or add zeros if the pulse does end "
        "there",
        std::max(std::abs(u.front()), std::abs(u.back())) / peak));
  }
  if (roughness_ > kNotableRoughness * area_) {
    all.push_back(fmt::format(
        "the pulse is sampled too coarsely, or has noise or jumps: its samples differ by {:.1e} of "
        "their mean size from what their neighbours predict. The errors allow for that",
        roughness_ / area_));
  }
  return all;
}

}  // namespace qzeros::soliton
