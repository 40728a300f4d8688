#include "solver/values/known_part.hpp"

#include <algorithm>

#include "solver/find/polynomial.hpp"

namespace qzeros {
namespace {

// In nats. For less, an exponential factor costs a polynomial more degrees than it saves.
constexpr double kWorthwhileGrowth = 5;
constexpr double kGrowthRidge = 0.01;  // A thin zone does not tell the growth across it.

}  // namespace

Scaled KnownPart::divide(Scaled value, Complex z) const {
  if (rate != 0.0) {
    const Scaled growth = Scaled::of_logarithm(-rate * (z - centre));
    value = Scaled{value.mantissa * growth.mantissa, value.exponent + growth.exponent}.normalised();
  }
  for (const Root& root : roots) {
    const Scaled gap = Scaled{z - root.z}.normalised();
    const Complex factor = root.order > 0 ? inverse(gap.mantissa) : gap.mantissa;
    for (int i = 1; i <= std::abs(root.order); ++i) {
      value.mantissa = times(value.mantissa, factor);
      if (i % 256 == 0) value = value.normalised();
    }
    value.exponent -= root.order * gap.exponent;
    value = value.normalised();
  }
  return value;
}

Complex KnownPart::log_slope(Complex z) const {
  Complex slope = rate;
  for (const Root& root : roots) slope += static_cast<double>(root.order) / (z - root.z);
  return slope;
}

// A plane is fitted by least squares.
KnownPart growth_of(std::span<const Complex> points, std::vector<double> logs) {
  if (points.empty()) return {};
  Complex mean = points[0];
  double size = 0;
  for (const Complex z : points) {
    mean += (z - points[0]) / static_cast<double>(points.size());
    size = std::max(size, size_of(z - points[0]));
  }
  double spread = 0;
  Complex skew, moment;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const Complex w = (points[i] - mean) / size;
    spread += (1 + kGrowthRidge) * std::norm(w);
    skew += w * w;
    moment += 2 * (logs[i] - logs[0]) * w;
  }
  const Complex rate = (spread * std::conj(moment) - std::conj(skew) * moment) /
                       (spread * spread - std::norm(skew)) / size;
  const auto range = [&] { return std::ranges::max(logs) - std::ranges::min(logs); };
  const double before = range();
  for (std::size_t i = 0; i < logs.size(); ++i) logs[i] -= (rate * (points[i] - mean)).real();
  return range() < before - kWorthwhileGrowth ? KnownPart{{}, rate, mean} : KnownPart{};
}

}  // namespace qzeros
