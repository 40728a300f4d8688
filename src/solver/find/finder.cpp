#include "qzeros/solver/finder.hpp"

#include <algorithm>
#include <optional>

#include "solver/find/boundary.hpp"
#include "solver/find/power_sums.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// Where to cut a frame: off its middle, where symmetric problems have their zeros.
constexpr std::array kCuts{0.4871, 0.5393, 0.4317, 0.5939, 0.3623, 0.6691};
constexpr double kCutClearance = 1e-3;   // Of a frame's shorter side, between a cut and a zero.
constexpr std::int32_t kMostAtOnce = 6;  // Half of the moments, so that the rest can check.
// Of a frame's radius. The moments place a root far better than this, unless it has a close
// neighbour.
constexpr double kGuessReach = 0.003;
// Moments that fit one point to their tolerance leave no root outside this part of the frame.
constexpr double kZoom = 1.0 / 64;
// A frame smaller than this part of |z| has too few doubles along a side for the quadrature.
constexpr double kResolution = 5e-13;
constexpr double kSmallestSize = 1e-3;  // Of the whole box: stands in for |z| near the origin.
// With a larger tolerance, the errors of the highest moments could add up to a whole root.
constexpr double kNoisyMoments = 0.02;
// ∮|f'/f| stays bounded as a frame shrinks round zeros and poles. It grows without bound round an
// essential singularity.
constexpr double kVariationGrowth = 40;
// Samples. A search that ends takes far fewer, so these only stop one that never would.
constexpr std::int64_t kFirstBudget = 1'000'000;
constexpr std::int64_t kBudgetPerRoot = 4000;
// Half of a side, and a little more that is no round number.
constexpr double kDivisorMargin = 0.500137;
constexpr double kDivisorBox = 16;  // Times the resolution.
// In one box. More are taken as a sign of zeros that pile up without end.
constexpr std::size_t kMostRoots = 50'000;

void subtract(Moments& moments, Complex w, double order) {
  Complex term = order;
  for (Complex& sum : moments.sums) {
    sum -= term;
    term *= w;
  }
}

double resolution(Complex z, std::int32_t order, double size) {
  return kResolution * std::max(2, std::abs(order)) * (std::abs(z) + kSmallestSize * size);
}

bool vanish(const Moments& moments) {
  double allowed = 0;
  return std::ranges::all_of(moments.sums, [&](Complex sum) {
    allowed += moments.tolerance;  // An error in w counts p times in w^p.
    return std::abs(sum) <= allowed;
  });
}

class Finder {
 public:
  /// `size` is that of the whole search.
  Finder(const AnalyticFunction& f, double size, std::vector<Root> known)
      : f_(f),
        known_(std::move(known)),
        size_(size),
        sampler_(f, kFirstBudget),
        builder_(sampler_, size_) {}

  Findings run(const Box& box) {
    try {
      const Frame frame = builder_.build(box, 0);
      const Moments moments = unexplained(frame);
      most_variation_ = kVariationGrowth * (moments.variation + 2 * kPi);
      resolve(frame, moments);
    } catch (const Obstruction& obstruction) {
      findings_.unresolved.push_back({box, obstruction});
    }
    return std::move(findings_);
  }

 private:
  Moments unexplained(const Frame& frame) const {
    Moments moments = moments_of(frame);
    const double radius = frame.box.half_diagonal();
    for (const Root& root : known_) {
      if (!frame.box.contains(root.z)) continue;
      subtract(moments, (root.z - frame.box.centre()) / radius, root.order);
      moments.tolerance += std::abs(root.order) * root.error / radius;
    }
    return moments;
  }

  static std::int32_t order_of(const Moments& moments) {
    return static_cast<std::int32_t>(std::lround(std::clamp(moments.sums[0].real(), -1e9, 1e9)));
  }

  void add(Root root) {
    if (findings_.roots.size() >= kMostRoots) throw Obstruction{Obstacle::kTooMuchWork, root.z};
    findings_.roots.push_back(std::move(root));
    sampler_.extend_budget(kBudgetPerRoot);
  }

  void resolve(const Frame& frame, const Moments& moments) {
    const Box& box = frame.box;
    const bool noisy = moments.tolerance > kNoisyMoments;
    if (!noisy && vanish(moments)) return;
    if (moments.variation > most_variation_) throw Obstruction{Obstacle::kEssential, box.centre()};

    const std::int32_t order = order_of(moments);
    const double radius = box.half_diagonal();
    const bool smallest = radius < resolution(box.centre(), order, size_);
    std::optional<Complex> point;  // Set if the moments are those of one point.
    if (order != 0) {
      const Complex w = moments.sums[1] / static_cast<double>(order);
      Moments rest = moments;
      subtract(rest, w, order);
      if (vanish(rest) && box.contains(box.centre() + w * radius))
        point = box.centre() + w * radius;
    }
    if (point && std::abs(order) == 1 && polish_simple(box, *point, order, moments.tolerance))
      return;

    if (!point && !noisy && order > 1 && order <= kMostAtOnce && polish_several(box, moments))
      return;

    Obstruction obstruction{noisy ? Obstacle::kVanishes : Obstacle::kEssential, box.centre()};
    if (!smallest && !noisy) {
      if (point && zoom(box, *point, order)) return;
      if (split(frame, obstruction)) return;
    }
    if (order == 0 || !(point || smallest)) {
      findings_.unresolved.push_back({box, obstruction});
      return;
    }
    Root root{point.value_or(box.centre()), 0, order, !smallest || !point, {}};
    // Newton's step for a multiple root, which a cluster would send astray.
    const Sample s = f_.sample(root.z);
    const Complex closer = root.z - static_cast<double>(order) * s.value / s.derivative;
    if (!root.cluster && std::abs(closer - root.z) < radius / 4) root.z = closer;
    root.error = radius + std::abs(root.z - box.centre());
    drop_noise(root.z, root.error);
    add(root);
  }

  bool polish_simple(const Box& box, Complex point, std::int32_t order, double tolerance) {
    const Polished root = polish(f_, point, box.half_diagonal(), order);
    if (!root.converged() || !box.contains(root.z) ||
        std::abs(root.z - point) > 4 * tolerance * box.half_diagonal() + root.error) {
      return false;
    }
    add({root.z, root.error, order, false, root.steps});
    return true;
  }

  /// Takes the moments for the power sums of a few simple zeros. That is only a guess, until the
  /// polished zeros are seen to explain the higher moments too.
  bool polish_several(const Box& box, Moments moments) {
    const double radius = box.half_diagonal();
    std::vector<Root> roots;
    for (const Complex w : points_with_power_sums(
             {moments.sums.begin() + 1, moments.sums.begin() + 1 + order_of(moments)})) {
      const Polished root = polish(f_, box.centre() + w * radius, kGuessReach * radius);
      const auto close = [&](const Root& other) {
        return std::abs(other.z - root.z) < kGuessReach * radius;
      };
      if (!root.converged() || !box.contains(root.z) || std::ranges::any_of(roots, close) ||
          std::ranges::any_of(known_, close))
        return false;
      roots.push_back({root.z, root.error, 1, false, root.steps});
      subtract(moments, (root.z - box.centre()) / radius, 1);
      moments.tolerance += root.error / radius;
    }
    if (!vanish(moments)) return false;
    for (const Root& root : roots) add(root);
    return true;
  }

  /// Goes on in a much smaller frame round the point, if that holds the same roots.
  bool zoom(const Box& outer, Complex point, std::int32_t order) {
    const double half =
        std::max(kZoom * outer.half_diagonal(), resolution(point, order, size_) / 2);
    const Box near = Box::around(point, half, half);
    const Box box{std::max(near.re_min, outer.re_min), std::min(near.re_max, outer.re_max),
                  std::max(near.im_min, outer.im_min), std::min(near.im_max, outer.im_max)};
    Frame frame;
    try {
      frame = builder_.build(box, kCutClearance * std::min(box.width(), box.height()));
    } catch (const Obstruction& obstruction) {
      if (!obstruction.avoidable()) throw;
      return false;
    }
    const Moments moments = unexplained(frame);
    if (order_of(moments) != order || moments.tolerance > kNoisyMoments) return false;
    resolve(frame, moments);
    return true;
  }

  bool split(const Frame& frame, Obstruction& last) {
    const double clearance = kCutClearance * std::min(frame.box.width(), frame.box.height());
    for (const double fraction : kCuts) {
      std::pair<Frame, Frame> halves;
      try {
        // The last cut takes any path that can be followed at all.
        halves = builder_.split(frame, fraction, fraction == kCuts.back() ? 0 : clearance);
      } catch (const Obstruction& obstruction) {
        if (!obstruction.avoidable()) throw;
        last = obstruction;
        continue;
      }
      const std::array moments{unexplained(halves.first), unexplained(halves.second)};
      if (std::max(moments[0].tolerance, moments[1].tolerance) > kNoisyMoments) {
        last = {Obstacle::kVanishes, frame.box.centre()};
        continue;
      }
      resolve(halves.first, moments[0]);
      resolve(halves.second, moments[1]);
      return true;
    }
    return false;
  }

  const AnalyticFunction& f_;
  std::vector<Root> known_;
  double size_;
  double most_variation_ = 0;
  PathSampler sampler_;
  FrameBuilder builder_;
  Findings findings_;
};

/// The poles at the zeros of the divisors, each from a tiny box of its own.
std::vector<Root> poles_at_divisors(const AnalyticFunction& f, const Box& box) {
  const double size = box.half_diagonal();
  std::vector<Root> poles;
  for (const auto& divisor : f.divisors()) {
    // A little wider, since a removable singularity may lie on the edge.
    const Box wider =
        Box::around(box.centre(), box.width() * kDivisorMargin, box.height() * kDivisorMargin);
    for (const Root& zero : search_box(*divisor, wider).roots) {
      if (zero.order < 0) continue;
      const double half = kDivisorBox * std::max(zero.error, resolution(zero.z, zero.order, size));
      for (const Root& pole : Finder(f, size, {}).run(Box::around(zero.z, half, half)).roots) {
        // The margin is 1, since a pole that is wrongly dropped here may stay hidden for good.
        const auto same = [&](const Root& other) { return same_root(other, pole, 1); };
        if (pole.order < 0 && box.contains(pole.z) && std::ranges::none_of(poles, same))
          poles.push_back(pole);
      }
    }
  }
  return poles;
}

}  // namespace

Findings search_box(const AnalyticFunction& f, const Box& box, std::vector<Root> known) {
  const std::vector<Root> poles = poles_at_divisors(f, box);
  known.insert(known.end(), poles.begin(), poles.end());
  Findings findings = Finder(f, box.half_diagonal(), std::move(known)).run(box);
  findings.roots.insert(findings.roots.end(), poles.begin(), poles.end());
  return findings;
}

}  // namespace qzeros
