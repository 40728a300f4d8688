// 1. Count the zeros of a, by its phase round the region. On the real axis the transfer matrices
// are
//    unitary, so a changes there by at most ∫|δu|. The count is sure if |a| stays above that.
// 2. Find them all at once by Aberth's iteration, as the zeros of a polynomial: Cauchy's integral
//    round the region takes out of a'/a what does not belong to them.
// 3. Halve the cells until that moves no zero by more than the samples leave in doubt.
// 4. Join the zeros whose errors overlap, and count each such cluster by itself.
// 5. Check the list by the trace formula, ∫|u|² = 4·Σ Im w - (2/π)·∫ log |a|.
#include "soliton/spectrum.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <tuple>
#include <utility>

#include "soliton/bound_state.hpp"
#include "soliton/contour.hpp"
#include "soliton/transfer.hpp"
#include "solver/find/polynomial.hpp"

namespace qzeros::soliton {
namespace {

constexpr int kMostHalvings = 4;
constexpr std::size_t kMostCells = 4'000'000;  // Beyond the first halving.
// Of the change in the last halving. At the sixth order, 1/63 of it is left.
constexpr double kLeftOfChange = 1.0 / 16;
constexpr double kDoubtMargin = 2;  // For the second order, up to where two errors overlap.
// Of the length on which a varies. The step after such a one would be lost in rounding.
constexpr double kLastStep = 1e-7;
constexpr std::size_t kSweeps = 40;  // And in the first search, some more for each zero.
constexpr double kLowOnAxis = 0.25;  // Where |a| is lower, finer cells must agree.
constexpr double kClusterBox = 3;  // Half the side of the box that counts a cluster, in its radii.
// What the first cells may make of the whole energy, and of that of the continuous spectrum.
constexpr double kEnergyError = 1e-8, kRadiationError = 1e-3;
constexpr double kGoldenAngle = 2.399963229728653;

double nearest_other(const std::vector<Complex>& points, std::size_t i) {
  double nearest = kInfinity;
  for (std::size_t k = 0; k < points.size(); ++k) {
    if (k != i) nearest = std::min(nearest, std::norm(points[k] - points[i]));
  }
  return std::sqrt(nearest);
}

/// Scattered about a line with the mean and the variance of the zeros.
std::vector<Complex> first_guesses(const Contour& contour, const Box& box) {
  std::vector<Complex> points(std::max<std::int64_t>(0, contour.winding()));
  const auto count = static_cast<double>(points.size());
  const Complex mean = contour.power_sum(0, 1) / count;
  const Complex half = std::sqrt(3.0 * contour.power_sum(mean, 2) / count);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double place = static_cast<double>(i) + 0.5;
    points[i] = mean + half * (2 * place / count - 1) +
                std::polar(box.height() / (8 + count), kGoldenAngle * place);
  }
  return points;
}

/// The zeros that are one root, as far as the samples tell.
struct Group {
  std::vector<std::size_t> members;
  Complex centre;
  double radius = 0;
};

class Search {
 public:
  Search(const Pulse& pulse, const Box& region)
      : pulse_(pulse),
        box_{pulse.to_w(region.re_min).real(), pulse.to_w(region.re_max).real(), 0,
             region.im_max * pulse.step},
        doubt_(std::accumulate(pulse.doubts.begin(), pulse.doubts.end(), 0.0) +
               kEpsilon * pulse.length()),
        cells_(pulse, first_parts()) {}

  Spectrum run() {
    try {
      const Contour contour = count();
      points_ = first_guesses(contour, box_);
      converge(contour, kSweeps * 2 + points_.size() * 2);
      refine(contour);
      for (const Group& group : groups()) list(group);
      check_balance(contour);
    } catch (const Obstruction& obstruction) {
      object(obstruction.obstacle, obstruction.where);
    }
    return std::move(spectrum_);
  }

 private:
  std::size_t first_parts() const {
    const double widest = std::max(-box_.re_min, box_.re_max);
    return static_cast<std::size_t>(
        std::ceil(std::hypot(widest, box_.im_max, pulse_.peak) / kLongestCell));
  }

  void object(Obstacle obstacle, Complex w) {
    const Complex zeta = pulse_.to_zeta(w);
    spectrum_.findings.unresolved.push_back({Box::around(zeta, 0, 0), {obstacle, zeta}});
  }

  Contour count() {
    for (int halvings = 1;; ++halvings) {
      Contour contour(cells_, box_);
      const std::vector<PathPoint> axis = contour.bottom();
      std::vector<Complex> dips, values;
      for (std::size_t i = 0; i < axis.size(); ++i) {
        const double size = axis[i].log.real();
        if (size > axis[i == 0 ? 0 : i - 1].log.real() ||
            size > axis[std::min(i + 1, axis.size() - 1)].log.real() ||
            std::exp(size) > kLowOnAxis + doubt_)
          continue;
        dips.push_back(axis[i].z);
        values.push_back(std::exp(axis[i].log));
      }
      if (dips.empty()) return contour;
      Cells finer(pulse_, 2 * cells_.per_step);
      const std::vector<Sample> again = scatter(finer, dips);
      double lowest = kInfinity;
      Complex where;
      bool agree = true;
      for (std::size_t i = 0; i < dips.size(); ++i) {
        const Complex a = again[i].value * std::exp(again[i].log_scale);
        agree = agree && std::abs(a - values[i]) < std::abs(a) / 4;
        if (std::abs(a) < lowest) std::tie(lowest, where) = std::pair(std::abs(a), dips[i]);
      }
      const bool clear = lowest > kDoubtMargin * doubt_;
      if (clear && !agree && halvings < kMostHalvings) {
        cells_ = std::move(finer);
        continue;
      }
      if (!clear || !agree) object(Obstacle::kNearAxis, where);
      return contour;
    }
  }

  void converge(const Contour& contour, std::size_t sweeps) {
    std::vector<std::size_t> moving = all_places(points_.size());
    for (std::size_t sweep = 0; sweep < sweeps && !moving.empty(); ++sweep) {
      std::vector<Complex> inside;
      for (const std::size_t i : moving) {
        if (box_.contains(points_[i])) inside.push_back(points_[i]);
      }
      const std::vector<Sample> samples = scatter(cells_, inside);
      const std::vector<Complex> before = points_;
      std::size_t next = 0;
      move_to_roots(points_, moving, 1, 0, [&](std::size_t i) {
        const Sample a = box_.contains(points_[i]) ? samples[next++] : Sample{1, 0};
        return std::optional(FactoredValue{a.value, a.derivative, -contour.cauchy(points_[i])});
      });
      std::erase_if(moving, [&](std::size_t i) {
        return box_.contains(before[i]) &&
               std::abs(points_[i] - before[i]) <
                   kLastStep * std::min(1 / pulse_.length(), nearest_other(points_, i));
      });
    }
  }

  /// The cells are accurate only in and near the box.
  std::vector<BoundState> measure() const {
    std::vector<Complex> points;
    for (const Complex w : points_) {
      points.emplace_back(std::clamp(w.real(), box_.re_min, box_.re_max),
                          std::clamp(w.imag(), box_.im_min, box_.im_max));
    }
    return bound_states(pulse_, cells_, points);
  }

  void refine(const Contour& contour) {
    states_ = measure();
    errors_.resize(points_.size());
    for (const BoundState& state : states_) first_heights_ += state.w.imag();
    bool done = points_.empty();
    for (int halvings = 1; !done; ++halvings) {
      cells_ = Cells(pulse_, 2 * cells_.per_step);
      converge(contour, kSweeps);
      coarser_ = std::exchange(states_, measure());
      done = true;
      for (std::size_t i = 0; i < points_.size(); ++i) {
        const BoundState& state = states_[i];
        const double change = std::abs(state.w - coarser_[i].w);
        // Zeros that the cells have split from a multiple one converge more slowly.
        const double left = change * (kLeftOfChange + 8 * change / nearest_other(points_, i));
        errors_[i] = kDoubtMargin * (state.doubt + state.residual) + left;
        done = done && left <= state.doubt;
      }
      done = done || halvings == kMostHalvings || 2 * cells_.cells.size() > kMostCells;
    }
  }

  bool has_converged(std::size_t i) const {
    const BoundState& state = states_[i];
    return std::isfinite(errors_[i]) &&
           state.residual <= 8 * state.doubt + kLastStep / pulse_.length();
  }

  /// Near m close zeros a is c·Π(w - w_k), so an error of a moves them by the m-th root of itself
  /// over c.
  Group joined(Group group, const Group& other) const {
    group.members.insert(group.members.end(), other.members.begin(), other.members.end());
    const auto order = static_cast<double>(group.members.size());
    group.centre = group.radius = 0;
    for (const std::size_t i : group.members) group.centre += states_[i].w / order;
    for (const std::size_t i : group.members) {
      double moved = std::pow(errors_[i], 1 / order);
      for (const std::size_t k : group.members)
        moved *= k == i ? 1 : std::pow(std::abs(states_[k].w - states_[i].w), 1 / order);
      moved = std::min(moved, kDoubtMargin * errors_[i]);  // It may stand clear of the others.
      group.radius = std::max(group.radius, std::abs(states_[i].w - group.centre) + moved);
    }
    return group;
  }

  std::vector<Group> groups() {
    std::vector<Group> all;
    for (std::size_t i = 0; i < states_.size(); ++i) {
      if (has_converged(i)) {
        all.push_back({{i}, states_[i].w, errors_[i]});
      } else {
        object(Obstacle::kMiscount, states_[i].w);
      }
    }
    // The closest first, since the error of a zero says little while it has a close neighbour.
    while (true) {
      double closest = kInfinity;
      std::size_t kept = 0, gone = 0;
      for (std::size_t i = 0; i < all.size(); ++i) {
        for (std::size_t k = 0; k < i; ++k) {
          const double distance = std::abs(all[i].centre - all[k].centre);
          if (distance <= all[i].radius + all[k].radius && distance < closest)
            std::tie(closest, kept, gone) = std::tuple(distance, k, i);
        }
      }
      if (gone == 0) return all;
      all[kept] = joined(all[kept], all[gone]);
      all.erase(all.begin() + static_cast<std::ptrdiff_t>(gone));
    }
  }

  /// An estimate for b and for a'. Both vary with the zero itself, with every other zero, and with
  /// the continuous spectrum.
  double relative_error(std::size_t i) const {
    const BoundState& state = states_[i];
    double error = doubt_ + errors_[i] * (4 * state.extent + 1 / state.w.imag()) +
                   2 * pulse_.jitter * std::abs(state.w - pulse_.carrier / 2);
    for (std::size_t k = 0; k < states_.size(); ++k) {
      if (k != i) error += (errors_[i] + errors_[k]) / std::abs(states_[k].w - state.w);
    }
    return kDoubtMargin * error;
  }

  /// e^(logarithm + shift), if it fits a double and has a sure digit.
  static Derivative number(Complex logarithm, Complex coarser, Complex shift, double error) {
    const Complex value = std::exp(logarithm + shift);
    error += kLeftOfChange * std::abs(std::exp(coarser - logarithm) - 1.0) +
             4 * kEpsilon * (std::abs(logarithm) + std::abs(shift));
    if (!std::isnormal(std::abs(value)) || !(error < 1)) return {};
    return {value, std::abs(value) * std::expm1(error)};
  }

  void list(const Group& group) {
    const auto order = static_cast<std::int32_t>(group.members.size());
    Root root{pulse_.to_zeta(group.centre), group.radius / pulse_.step, order, order > 1, {}};
    root.error += kEpsilon * (2 * std::abs(root.z) + std::abs(pulse_.carrier) / pulse_.step);
    if (order > 1) {
      // Two guesses on one simple zero would look the same.
      const double half = std::min(kClusterBox * group.radius, box_.half_diagonal());
      const Box near = Box::around(group.centre, half, half);
      const Box box{std::max(near.re_min, box_.re_min), std::min(near.re_max, box_.re_max),
                    std::max(near.im_min, box_.im_min), std::min(near.im_max, box_.im_max)};
      const auto held = std::ranges::count_if(
          states_, [&](const BoundState& state) { return box.contains(state.w); });
      if (Contour(cells_, box).winding() != held) return object(Obstacle::kMiscount, group.centre);
    } else {
      const std::size_t i = group.members[0];
      const double error = relative_error(i);
      root.derivative =
          number(states_[i].log_slope, coarser_[i].log_slope, std::log(pulse_.step), error);
      root.norming = number(states_[i].log_norming, coarser_[i].log_norming,
                            Complex(0, -2 * pulse_.centre) * root.z,
                            error + 2 * std::abs(pulse_.centre) * root.error);
    }
    drop_noise(root.z, root.error);
    spectrum_.findings.roots.push_back(std::move(root));
  }

  void check_balance(const Contour& contour) {
    if (!std::isnormal(cells_.energy) || !spectrum_.findings.unresolved.empty()) return;
    const Integral integral = contour.along_bottom();
    const double radiation = -2 / kPi * integral.value;
    double solitons = 0, allowed = 0;
    for (const Root& root : spectrum_.findings.roots) {
      solitons += 4 * root.order * root.z.imag() * pulse_.step;
      allowed += 4 * root.order * root.error * pulse_.step;
    }
    // Beyond the region, the continuous spectrum is taken to be linear or to fall off.
    const std::vector<PathPoint> axis = contour.bottom();
    double edge = 0;
    for (const PathPoint& point : axis) {
      if (std::abs(point.z.real() - box_.centre().real()) > 0.45 * box_.width())
        edge = std::max(edge, std::abs(point.log.real()));
    }
    allowed += integral.error + std::abs(solitons - 4 * first_heights_) +
               2 * pulse_.energy_beyond(box_) + kEnergyError * cells_.energy +
               kRadiationError * std::abs(radiation) +
               (edge + kEpsilon * pulse_.length()) * box_.width();
    const double missing = cells_.energy - solitons - radiation;
    spectrum_.balance = fmt::format(
        "the solitons hold {:.4g}% of the energy, and with the continuous spectrum they account "
        "for all but {:.1e} of it, where the errors allow {:.1e}",
        100 * solitons / cells_.energy, std::abs(missing) / cells_.energy, allowed / cells_.energy);
    if (!(std::abs(missing) <= allowed)) object(Obstacle::kUnbalanced, box_.centre());
  }

  const Pulse& pulse_;
  Box box_;       ///< In w, as all else here.
  double doubt_;  ///< Of a on the real axis.
  Cells cells_;
  std::vector<Complex> points_;
  std::vector<BoundState> states_, coarser_;  ///< At the points, and before the last halving.
  std::vector<double> errors_;
  double first_heights_ = 0;  ///< Their sum, with the cells of the contour.
  Spectrum spectrum_;
};

}  // namespace

Spectrum spectrum_of(const Pulse& pulse, const Box& region) { return Search(pulse, region).run(); }

}  // namespace qzeros::soliton
