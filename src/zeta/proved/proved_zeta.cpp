#include "zeta/proved/proved_zeta.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr long kEdgeBits = 14;  // A phase needs 3; the rest is for the width of the step.
constexpr long kMostEdgeBits = 200;
constexpr long kPhaseBits = 16;
constexpr double kAimedStrain = 0.55;  // Of |value|: how far a step's ball should reach.
// Where the terms cancel so much that a tangent holds only this far, the series is quicker.
constexpr double kShortestTangent = 2e-3;
constexpr double kSeriesStretch = 1;  // How far the series goes before the next try.

/// value + slope·δ + e, for all δ in the ball.
Ball spread(const Tangent& t, const Ball& offset, const Arithmetic& m) {
  const Bound reach = upper_bound(offset);
  return widened(m.add(t.value, m.mul(t.slope, offset)), t.error + t.curvature * reach * reach);
}

Ball conjugate(Ball x) {
  acb_conj(x, x);
  return x;
}

class ContourStepper {
 public:
  ContourStepper(ExactShape shape, Stepper series)
      : shape_(std::move(shape)), series_(std::move(series)) {}

  Step operator()(Complex from, Complex to) {
    if (series_ && std::abs(from - handed_over_) < kSeriesStretch) return series_(from, to);
    const Ball k = hull(to_ball(from), to_ball(to), kMostEdgeBits);
    const double length = std::abs(to - from);
    const auto plan = inside_strip(shape_, k) ? plan_contour(shape_, k, bits_) : std::nullopt;
    const auto sum = plan ? sum_contour(shape_, k, *plan) : std::nullopt;
    if (!plan || !sum) return !plan || length < kShortestTangent ? hand_over(from, to) : Step{};

    const Arithmetic m{plan->bits};
    const Ball offset = m.sub(k, sum->centre);
    const Ball unit = m.inverse(centre_of(sum->value));
    const Bound scale = upper_bound(unit);
    const Tangent relative{sum->centre, m.mul(sum->value, unit), m.mul(sum->slope, unit),
                           sum->error * scale, sum->curvature * scale};
    const Ball values = spread(relative, offset, m);
    const double strain = mag_get_d(radius(values));
    const double factor = std::clamp(std::sqrt(kAimedStrain / strain), 0.1, 2.0);
    if (within_slack(values)) {
      return {turn_of(*plan, *sum, from, to), factor};
    }

    const double noise = mag_get_d(relative.error + radius(relative.value));
    const double curvature = mag_get_d(relative.curvature);
    if (length < 1 && noise > strain / 4 && bits_ < kMostEdgeBits) {
      bits_ += bits_ / 2;
      return {std::nullopt, 1};
    }
    // Beside a zero the value is small, but the slope is not.
    const double holds =
        std::max(1 / std::sqrt(curvature), mag_get_d(upper_bound(relative.slope)) / curvature);
    if (series_ && length < 4 * kShortestTangent && holds < kShortestTangent)
      return hand_over(from, to);
    return {std::nullopt, std::min(factor, 0.6)};
  }

 private:
  Step hand_over(Complex from, Complex to) {
    if (!series_) return {};
    handed_over_ = from;
    bits_ = kEdgeBits;
    return series_(from, to);
  }

  /// ζ# = value·e^(drift·δ)/N, up to a factor whose phase is within the slack.
  std::optional<Turn> turn_of(const ContourPlan& plan, const Tangent& sum, Complex from,
                              Complex to) const {
    const Arithmetic m{plan.bits};
    // Unlike a ball, an exact value has a phase on the negative axis too.
    const Ball log = m.log(centre_of(sum.value));
    const auto phase = [&](Complex k) {
      const Ball drifted = m.add(log, m.mul(m.sub(to_ball(k), sum.centre), plan.drift));
      return imag_part(m.sub(drifted, log_divisor(shape_, to_ball(k), 0, kPhaseBits)));
    };
    return turn_between(phase(from), phase(to));
  }

  ExactShape shape_;
  Stepper series_;
  Complex handed_over_{kInfinity, 0};
  long bits_ = kEdgeBits;
};

}  // namespace

Ball enclose_by_plan(const ExactShape& shape, const Ball& k, const ContourPlan& plan) {
  const auto sum = sum_contour(shape, k, plan);
  if (!sum) return indeterminate();
  const Arithmetic m{plan.bits};
  return m.mul(spread(*sum, m.sub(k, sum->centre), m),
               m.exp(negated(log_divisor(shape, k, plan.drift, plan.bits))));
}

Ball ProvedZeta::enclose(const Ball& k, long bits) const {
  if (midpoint(k).imag() < 0) return conjugate(enclose(conjugate(k), bits));
  const auto plan = plan_contour(shape_, k, bits);
  return plan ? enclose_by_plan(shape_, k, *plan) : indeterminate();
}

std::optional<Tangent> ProvedZeta::tangent(const Ball& k, long bits) const {
  const auto plan = inside_strip(shape_, k) ? plan_contour(shape_, k, bits) : std::nullopt;
  return plan ? sum_contour(shape_, k, *plan) : std::nullopt;
}

Stepper ProvedZeta::stepper(Stepper series) const {
  return ContourStepper(shape_, std::move(series));
}

}  // namespace qzeros
