#include "solver/find/boundary.hpp"

#include <algorithm>

#include "qzeros/function/ball.hpp"

namespace qzeros {
namespace {

// A panel is accepted when its sum meets the change of log f between its ends, which is exact, and
// when its last Legendre coefficients are small, which no symmetry of the integrand can fake.
constexpr double kPanelTolerance = 1e-11;
// Gauss's rule errs by about the square of those coefficients.
constexpr double kTailTolerance = 1e-5;
// So no moment is trusted more finely than this.
constexpr double kMomentFloor = 2e-10;

constexpr long kNodeBits = 80;  // Well beyond a double.

struct Rule {
  std::array<double, kPanelNodes> node, weight;
  std::array<std::array<double, kPanelNodes>, 2> legendre;  ///< The two highest below the order.
};

const Rule& rule() {
  static const Rule instance = [] {
    constexpr auto n = static_cast<unsigned>(kPanelNodes);
    Rule r{};
    for (unsigned i = 0; i < n; ++i) {
      RealBall node, weight;
      // Arb numbers the nodes from the right.
      arb_hypgeom_legendre_p_ui_root(node, weight, n, n - 1 - i, kNodeBits);
      r.node[i] = arf_get_d(&node->mid, ARF_RND_NEAR);
      r.weight[i] = arf_get_d(&weight->mid, ARF_RND_NEAR);
      for (unsigned j = 0; j < 2; ++j) {
        RealBall value;
        arb_hypgeom_legendre_p_ui(value, nullptr, n - 1 - j, node, kNodeBits);
        r.legendre.at(j)[i] = n * arf_get_d(&value->mid, ARF_RND_NEAR);
      }
    }
    return r;
  }();
  return instance;
}

/// Grows along a side, whether it runs rightwards or upwards.
bool before(Complex x, Complex y) { return x.real() < y.real() || x.imag() < y.imag(); }

}  // namespace

void FrameBuilder::extend(Side& side, const PathPoint& from, const PathPoint& to,
                          double clearance) {
  const Complex half = (to.z - from.z) / 2.0;
  const Complex middle = from.z + half;
  const double length = 2 * size_of(half);
  Panel panel{from, to, {}};
  Complex sum, last_slope = from.slope;
  std::array<Complex, 2> tail{};
  double noise = from.noise + to.noise;
  for (std::size_t i = 0; i < kPanelNodes; ++i) {
    const Sample s = sampler_.sample(middle + half * rule().node[i]);
    const Complex slope = s.log_derivative();
    const Complex weighted = panel.weighted[i] = slope * half * rule().weight[i];
    sum += weighted;
    panel.variation += size_of(weighted);
    tail[0] += weighted * rule().legendre[0][i];
    tail[1] += weighted * rule().legendre[1][i];
    // The errors of f and f', and the rounding of the node itself.
    noise += 2 * (size_of(weighted) * s.error + length * rule().weight[i] * s.derivative_error) /
             size_of(s.value);
    noise += kEpsilon * (size_of(middle) * size_of(slope - last_slope) + 4 * size_of(weighted));
    last_slope = slope;
  }
  const double mismatch = size_of(log_change_near(from, to, sum) - sum);
  if (mismatch <= kPanelTolerance + noise &&
      size_of(tail[0]) + size_of(tail[1]) <= kTailTolerance + 2 * kPanelNodes * noise) {
    panel.error = mismatch + noise;
    side.push_back(std::make_shared<Panel>(panel));
    return;
  }
  const bool steep = panel.variation > 0.5;
  if ((steep && length < clearance) || length < kEpsilon * (64 * size_of(middle) + 1e-4 * size_)) {
    throw Obstruction{steep ? Obstacle::kZeroOrPole : Obstacle::kJump, middle};
  }
  const PathPoint centre = sampler_.at(middle);
  extend(side, from, centre, clearance);
  extend(side, centre, to, clearance);
}

Frame FrameBuilder::build(const Box& box, double clearance) {
  std::array<PathPoint, 4> corner;
  std::ranges::transform(box.corners(), corner.begin(), [&](Complex z) { return sampler_.at(z); });
  Frame frame{box, {}, {}, {}, {}};
  extend(frame.bottom, corner[0], corner[1], clearance);
  extend(frame.right, corner[1], corner[2], clearance);
  extend(frame.top, corner[3], corner[2], clearance);
  extend(frame.left, corner[0], corner[3], clearance);
  return frame;
}

std::pair<Side, Side> FrameBuilder::cut(const Side& side, const PathPoint& at) {
  std::pair<Side, Side> parts;
  for (const auto& panel : side) {
    if (!before(at.z, panel->to.z)) {
      parts.first.push_back(panel);
    } else if (!before(panel->from.z, at.z)) {
      parts.second.push_back(panel);
    } else {
      extend(parts.first, panel->from, at, 0);
      extend(parts.second, at, panel->to, 0);
    }
  }
  return parts;
}

std::pair<Frame, Frame> FrameBuilder::split(const Frame& frame, double fraction, double clearance) {
  const Box& box = frame.box;
  Frame first = frame;
  Frame second = frame;
  Side shared;
  if (box.width() >= box.height()) {
    const double re = first.box.re_max = second.box.re_min = box.re_min + fraction * box.width();
    const PathPoint low = sampler_.at({re, box.im_min});
    const PathPoint high = sampler_.at({re, box.im_max});
    extend(shared, low, high, clearance);
    first.right = second.left = shared;
    std::tie(first.bottom, second.bottom) = cut(frame.bottom, low);
    std::tie(first.top, second.top) = cut(frame.top, high);
  } else {
    const double im = first.box.im_max = second.box.im_min = box.im_min + fraction * box.height();
    const PathPoint left = sampler_.at({box.re_min, im});
    const PathPoint right = sampler_.at({box.re_max, im});
    extend(shared, left, right, clearance);
    first.top = second.bottom = shared;
    std::tie(first.left, second.left) = cut(frame.left, left);
    std::tie(first.right, second.right) = cut(frame.right, right);
  }
  return {std::move(first), std::move(second)};
}

Moments moments_of(const Frame& frame) {
  const Complex centre = frame.box.centre();
  const double scale = 1 / frame.box.half_diagonal();
  Moments moments;
  moments.tolerance = kMomentFloor;
  const auto add = [&](const Side& side, double direction) {
    for (const auto& panel : side) {
      const Complex half = (panel->to.z - panel->from.z) / 2.0;
      const Complex middle = panel->from.z - centre + half;
      for (std::size_t i = 0; i < kPanelNodes; ++i) {
        const Complex w = (middle + half * rule().node[i]) * scale;
        Complex term = panel->weighted[i] * Complex(0, -direction / (2 * kPi));
        for (Complex& sum : moments.sums) {
          sum += term;
          term *= w;
        }
      }
      moments.tolerance += panel->error;
      moments.variation += panel->variation;
    }
  };
  add(frame.bottom, 1);
  add(frame.right, 1);
  add(frame.top, -1);
  add(frame.left, -1);
  return moments;
}

}  // namespace qzeros
