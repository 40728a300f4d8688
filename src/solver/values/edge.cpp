#include "solver/values/edge.hpp"

#include <algorithm>

#include "solver/find/same_root.hpp"
#include "solver/values/least_squares.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostUnusable = 1;  // A single point may lie on a pole. More are no accident.
constexpr std::size_t kHeldOutEvery = 4;
constexpr double kLargestStepTurn =
    2;  // Well below π, where a step could be taken either way round.
// In nats. For less, an exponential factor costs a polynomial more degrees than it saves.
constexpr double kWorthwhileGrowth = 5;
constexpr double kGrowthRidge = 0.01;  // A thin patch does not tell the growth across it.

}  // namespace

Scaled KnownPart::divide(Scaled value, Complex z) const {
  if (rate != 0.0) {
    const Scaled growth = Scaled::of_logarithm(-rate * (z - centre));
    value = {value.mantissa * growth.mantissa, value.exponent + growth.exponent};
  }
  for (const Root& root : roots) {
    const Scaled gap = Scaled::of(z - root.z);
    const Complex factor = root.order > 0 ? inverse(gap.mantissa) : gap.mantissa;
    for (int i = 0; i < std::abs(root.order); ++i) value.mantissa = times(value.mantissa, factor);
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

Edge::Edge(const Patch& patch, const ValueTable& table, const std::vector<Root>& known,
           double noise)
    : known_{known} {
  std::size_t unusable = 0;
  std::size_t vanishing = 0;
  double least_exponent = kInfinity;
  for (const std::vector<Complex>& loop : patch.loops()) {
    const std::size_t first = entries_.size();
    for (const Complex z : loop) {
      const Scaled value = table.at(z).value;
      if (!value.usable() && ++unusable > kMostUnusable) fault_ = {Obstacle::kNotFinite, z};
      if (value.mantissa == 0.0 && ++vanishing > loop.size() / kHeldOutEvery)
        fault_ = {Obstacle::kVanishes, z};
      if (value.usable() && value.exponent < least_exponent)
        std::tie(least_exponent, weakest_) = std::pair(value.exponent, z);
      double blur = 0;
      for (const Root& root : known)
        blur += std::abs(root.order) * root.error / std::abs(z - root.z);
      if (value.usable() && value.mantissa != 0.0 && blur < 1 / kErrorMargin)
        entries_.push_back({z, known_.divide(value, z), entries_.size() + 1, 1 + blur / noise});
    }
    if (entries_.size() > first) entries_.back().next = first;
  }
  if (entries_.size() < 2 * kHeldOutEvery && fault_.obstacle == Obstacle::kNone)
    fault_ = {Obstacle::kVanishes, patch.centre()};
  if (fault_.obstacle != Obstacle::kNone) return;

  take_out_growth(patch);
  const double unit = std::ranges::max(entries_, {}, [](const Entry& x) {
                        return x.value.exponent;
                      }).value.exponent;
  for (const Entry& entry : entries_) {
    points_.push_back({(entry.z - patch.centre()) / patch.size(), entry.value.in_units(unit), 0,
                       points_.size() % kHeldOutEvery == 1});
    blur_ = std::max(blur_, entry.blur);
  }
  // Beside a zero, the noise is that of the larger values round it.
  for (std::size_t before = 0; before < entries_.size(); ++before) {
    const std::size_t i = entries_[before].next;
    const double neighbours =
        std::min(size_of(points_[before].value), size_of(points_[entries_[i].next].value));
    points_[i].scale = std::max(size_of(points_[i].value), neighbours) * entries_[i].blur;
  }
}

// A plane is fitted to log |f| by least squares.
void Edge::take_out_growth(const Patch& patch) {
  std::vector<double> logs;
  Complex mean;
  for (const Entry& entry : entries_) {
    logs.push_back(entry.value.log_abs());
    mean += (entry.z - patch.centre()) / static_cast<double>(entries_.size());
  }
  double spread = 0;
  Complex skew, moment;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const Complex w = (entries_[i].z - patch.centre() - mean) / patch.size();
    spread += (1 + kGrowthRidge) * std::norm(w);
    skew += w * w;
    moment += 2 * logs[i] * w;
  }
  const Complex rate = (spread * std::conj(moment) - std::conj(skew) * moment) /
                       (spread * spread - std::norm(skew)) / patch.size();
  const auto range = [&] { return std::ranges::max(logs) - std::ranges::min(logs); };
  log_range_ = range();
  for (std::size_t i = 0; i < logs.size(); ++i)
    logs[i] -= (rate * (entries_[i].z - patch.centre())).real();
  if (!(range() < log_range_ - kWorthwhileGrowth)) return;
  log_range_ = range();
  known_.rate = rate;
  known_.centre = patch.centre();
  const KnownPart growth{{}, rate, patch.centre()};
  for (Entry& entry : entries_) entry.value = growth.divide(entry.value, entry.z).normalised();
}

std::pair<int, std::vector<FitPoint>> Edge::as_power(double lowest_step, std::size_t count) const {
  // The growth that was taken out would hide the direction in which a power turns.
  std::vector<Complex> logs{0};
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Entry& from = entries_[i];
    const Entry& to = entries_[(i + 1) % entries_.size()];
    const Complex step = Complex(to.value.log_abs() - from.value.log_abs(),
                                 std::arg(to.value.mantissa * std::conj(from.value.mantissa))) +
                         known_.rate * (to.z - from.z);
    logs.push_back(logs.back() + step -
                   Complex(0, 2 * kPi * std::floor((step.imag() - lowest_step) / (2 * kPi))));
  }
  const auto order = static_cast<int>(std::lround(logs.back().imag() / (2 * kPi)));
  std::vector<FitPoint> points;
  for (std::size_t i = 0; i < entries_.size() && order != 0;
       i += std::max<std::size_t>(1, entries_.size() / count)) {
    const Complex root = std::exp(logs[i] / static_cast<double>(std::abs(order)));
    points.push_back({points_[i].z, root, size_of(root), points.size() % kHeldOutEvery == 1});
  }
  return {order, points};
}

double Edge::wild_part() const {
  const auto wild = [&](const Entry& x) {
    return (entries_[x.next].value.mantissa * std::conj(x.value.mantissa)).real() < 0;
  };
  return static_cast<double>(std::ranges::count_if(entries_, wild)) /
         static_cast<double>(entries_.size());
}

std::pair<Complex, Complex> Edge::steepest_step() const {
  // A jump stands out from the steps on both sides of it.
  const auto slope = [&](std::size_t i) {
    const std::size_t j = entries_[i].next;
    const double turn =
        std::arg(entries_[j].value.mantissa * std::conj(entries_[i].value.mantissa));
    return Complex(entries_[j].value.log_abs() - entries_[i].value.log_abs(), turn) /
           (entries_[j].z - entries_[i].z);
  };
  std::pair<Complex, Complex> steepest;
  double most = -1;
  for (std::size_t before = 0; before < entries_.size(); ++before) {
    const std::size_t i = entries_[before].next;
    const std::size_t after = entries_[i].next;
    const double excess =
        std::min(std::abs(slope(i) - slope(before)), std::abs(slope(i) - slope(after))) *
        std::abs(entries_[after].z - entries_[i].z);
    if (excess > most)
      std::tie(most, steepest) = std::pair(excess, std::pair(entries_[i].z, entries_[after].z));
  }
  return steepest;
}

double Edge::view_distance(Complex z) const {
  const Entry& nearest =
      *std::ranges::min_element(entries_, {}, [&](const Entry& x) { return std::norm(x.z - z); });
  return std::max(std::abs(nearest.z - z), std::abs(entries_[nearest.next].z - nearest.z));
}

std::optional<std::int64_t> Edge::winding_without(const std::vector<Root>& roots) const {
  const KnownPart more{roots};
  std::vector<Complex> values;
  values.reserve(entries_.size());
  for (const Entry& entry : entries_) values.push_back(more.divide(entry.value, entry.z).mantissa);
  double turn = 0;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const double step = std::arg(values[entries_[i].next] * std::conj(values[i]));
    if (!(std::abs(step) < kLargestStepTurn)) return std::nullopt;
    turn += step;
  }
  return std::llround(turn / (2 * kPi));
}

}  // namespace qzeros
