#include "solver/values/edge.hpp"

#include <algorithm>

#include "solver/find/polynomial.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostUnusable = 1;  // A single point may lie on a pole. More are no accident.
constexpr std::size_t kHeldOutEvery = 4;
// Well below π, where a step could be taken either way round.
constexpr double kLargestStepTurn = 2;
constexpr double kDrowned = 5 * kHighestNoise;  // A stated error is a bound, and so may be higher.

}  // namespace

Edge::Edge(const Zone& zone, const std::vector<Loop>& loops, const ValueTable& table,
           const std::vector<Root>& known, const Noise& noise) {
  std::size_t infinite = 0;
  std::size_t vanishing = 0;
  const KnownPart roots{known};
  for (const Loop& loop : loops) {
    const std::size_t first = entries_.size();
    for (const EdgePoint& point : loop) {
      const Complex z = point.z;
      const Scaled value = table.at(z).value;
      if (!value.finite() && ++infinite > kMostUnusable) fault_ = {Obstacle::kNotFinite, z};
      if (value.mantissa == 0.0 && ++vanishing > loop.size() / kHeldOutEvery)
        fault_ = {Obstacle::kVanishes, z};
      const double blur = blur_at(z, known);
      if (value.usable() && blur < kMostBlur)
        entries_.push_back({z, roots.divide(value, z), value.log_abs(), entries_.size() + 1, blur});
    }
    if (entries_.size() > first) entries_.back().next = first;
  }
  if (entries_.size() < 2 * kHeldOutEvery && fault_.obstacle == Obstacle::kNone)
    fault_ = {Obstacle::kVanishes, zone.centre()};
  if (fault_.obstacle != Obstacle::kNone) return;

  take_out_growth();
  known_.roots = known;
  unit_ = std::ranges::max(entries_, {}, [](const Entry& x) {
            return x.value.exponent;
          }).value.exponent;
  for (const Entry& entry : entries_) {
    points_.push_back({(entry.z - zone.centre()) / zone.size(), entry.value.in_units(unit_), 0,
                       points_.size() % kHeldOutEvery == 1});
  }
  set_scales(noise);
}

void Edge::take_out_growth() {
  std::vector<Complex> places;
  std::vector<double> logs;
  for (const Entry& entry : entries_) {
    places.push_back(entry.z);
    logs.push_back(entry.value.log_abs());
  }
  known_ = growth_of(places, logs);
  for (std::size_t i = 0; i < logs.size(); ++i) {
    entries_[i].value = known_.divide(entries_[i].value, places[i]);
    logs[i] = entries_[i].value.log_abs();
  }
  std::ranges::sort(logs);
  log_range_ = logs.back() - logs.front();
  usual_log_range_ = logs[logs.size() - 1 - logs.size() / 8] - logs[logs.size() / 8];
}

// Beside a zero, the noise is that of the larger values round it.
void Edge::set_scales(const Noise& noise) {
  aim_ = std::max(kRoundingNoise, noise.relative);
  double least = kInfinity;
  for (std::size_t before = 0; before < entries_.size(); ++before) {
    const std::size_t i = entries_[before].next;
    const std::size_t after = entries_[i].next;
    points_[i].scale = std::max(size_of(points_[i].value), std::min(size_of(points_[before].value),
                                                                    size_of(points_[after].value)));
    const double log_size = std::max(entries_[i].log_size,
                                     std::min(entries_[before].log_size, entries_[after].log_size));
    if (log_size < least) std::tie(least, weakest_) = std::pair(log_size, entries_[i].z);
  }
  aim_ += noise.absolute_part(least);
  if (noise.absolute_part(least) > kDrowned) fault_ = {Obstacle::kDrowned, weakest_};
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    points_[i].scale *= 1 + entries_[i].blur / aim_;
    blur_ = std::max(blur_, 1 + entries_[i].blur / aim_);
  }
}

Edge::Power Edge::as_power(double lowest_step, std::size_t count) const {
  // The growth that was taken out would hide the direction in which a power turns.
  const auto log_at = [&](const Entry& x) {
    return x.value.log() + known_.rate * (x.z - known_.centre);
  };
  Power power{0, log_at(entries_[0]), {}};
  std::vector<Complex> logs{0};
  for (std::size_t i = 0; i < entries_.size(); ++i) {
    const Complex step = log_at(entries_[(i + 1) % entries_.size()]) - log_at(entries_[i]);
    logs.push_back(logs.back() + step -
                   Complex(0, 2 * kPi * std::floor((step.imag() - lowest_step) / (2 * kPi))));
  }
  power.order = static_cast<int>(std::lround(logs.back().imag() / (2 * kPi)));
  for (std::size_t i = 0; i < entries_.size() && power.order != 0;
       i += std::max<std::size_t>(1, entries_.size() / count)) {
    const Complex root = std::exp(logs[i] / static_cast<double>(std::abs(power.order)));
    power.points.push_back(
        {points_[i].z, root, size_of(root), power.points.size() % kHeldOutEvery == 1});
  }
  return power;
}

std::vector<std::pair<Complex, Complex>> Edge::steps() const {
  std::vector<std::pair<Complex, Complex>> steps;
  steps.reserve(entries_.size());
  for (const Entry& entry : entries_) steps.emplace_back(entry.z, entries_[entry.next].z);
  return steps;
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
    return log_difference(entries_[j].value.log(), entries_[i].value.log()) /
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
