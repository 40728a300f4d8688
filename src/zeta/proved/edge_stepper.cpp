// A step is one model. The phase of the model is followed by its tangents, and that of N is
// subtracted at the two ends.
#include "zeta/proved/edge_stepper.hpp"

#include <algorithm>
#include <utility>

#include "zeta/proved/contour_model.hpp"

namespace qzeros {
namespace {

constexpr long kEdgeBits = 12;  // A phase needs 3; the rest is for what cancels.
constexpr long kMostEdgeBits = 400;
constexpr long kPlaceBits = 200;  // Holds the middle of two doubles.
constexpr long kPhaseBits = 16;
constexpr double kAimedStrain = 0.55;        // Of |value|: how far a tangent's ball should reach.
constexpr double kMostNoise = 0.25;          // Of |value|; beyond it, no tangent is short enough.
constexpr long kMostTangentsOfModel = 1000;  // They cost about as much as a few models.
constexpr double kShortestModel = 2e-3;      // Where none is longer, the series is quicker.
constexpr double kSeriesStretch = 1;         // How far the series goes before the next try.
constexpr double kModelSpare =
    1.0001;  // The balls round the parts of a step must lie in the model's.

/// `noisy` is set, and the walk ended, where the model's error hides its value.
Step step_by_tangent(const ContourModel& model, Complex from, Complex to, bool& noisy) {
  const Arithmetic m{kPlaceBits};
  const Ball k = hull(to_ball(from), to_ball(to), m.bits);
  const auto tangent = model.tangent(k, 0);
  if (!tangent) return {};
  const Arithmetic rough{64};
  // Unlike a ball, an exact value has a phase on the negative axis too.
  const Ball value = centre_of(tangent->value);
  const Ball unit = rough.inverse(value);
  const Bound scale = upper_bound(unit);
  const Tangent relative{tangent->centre, rough.mul(tangent->value, unit),
                         rough.mul(tangent->slope, unit), tangent->error * scale,
                         tangent->curvature * scale};
  const Ball values = values_of(relative, k, rough.bits);
  const double strain = mag_get_d(radius(values));
  const double factor = std::clamp(std::sqrt(kAimedStrain / strain), 0.1, 2.0);
  if (within_slack(values)) {
    const Ball phase = imag_part(rough.log(value));
    return {turn_between(phase, phase), factor};
  }
  const double noise = mag_get_d(relative.error + radius(relative.value));
  noisy = !(noise < std::max(kMostNoise, strain / 4));
  return {std::nullopt, noisy ? 0 : std::min(factor, 0.6)};
}

class ContourStepper {
 public:
  ContourStepper(ExactShape shape, Stepper series)
      : shape_(std::move(shape)), series_(std::move(series)) {}

  Step operator()(Complex from, Complex to) {
    if (series_ && std::abs(from - handed_over_) < kSeriesStretch) return series_(from, to);
    const double length = std::abs(to - from);
    Ball k = hull(to_ball(from), to_ball(to), kPlaceBits);
    for (mag_struct* half : {&k->real.rad, &k->imag.rad})
      mag_mul(half, half, to_bound(kModelSpare));
    const auto model = ContourModel::over(shape_, k, bits_);
    if (!model && !plan_contour(shape_, to_ball(from), bits_)) return hand_over(from, to);
    bool noisy = false;
    if (model) {
      const ProvedPath path =
          walk([&](Complex x, Complex y) { return step_by_tangent(*model, x, y, noisy); }, from, to,
               length / 4, kMostTangentsOfModel);
      if (path.proved) {
        bits_ = std::max(kEdgeBits, bits_ - 1);
        return {turn_of(*model, path.turn, from, to), std::exchange(growth_, 2)};
      }
    }
    growth_ = 1.2;
    if (noisy && bits_ < kMostEdgeBits) {
      bits_ += bits_ / 2;
      return {std::nullopt, 0.6};
    }
    return series_ && length < kShortestModel ? hand_over(from, to) : Step{};
  }

 private:
  Step hand_over(Complex from, Complex to) {
    bits_ = kEdgeBits;
    if (!series_) return {};
    handed_over_ = from;
    return series_(from, to);
  }

  /// ζ# is the model's function times e^(drift·δ)/N.
  std::optional<Turn> turn_of(const ContourModel& model, const Turn& turn, Complex from,
                              Complex to) const {
    const Arithmetic m{kPlaceBits};
    const auto phase = [&](Complex k, double angle, std::int64_t circuits) {
      const Ball log = m.sub(m.mul(m.sub(to_ball(k), model.centre()), model.drift()),
                             log_divisor(shape_, to_ball(k), 0, kPhaseBits, model.rows()));
      return m.add(m.add(imag_part(log), angle), m.mul(m.pi(), 2 * static_cast<double>(circuits)));
    };
    return turn_between(phase(from, turn.first, 0), phase(to, turn.last, turn.circuits));
  }

  ExactShape shape_;
  Stepper series_;
  Complex handed_over_{kInfinity, 0};
  long bits_ = kEdgeBits;
  double growth_ = 2;  ///< Less just after a failure.
};

}  // namespace

Stepper contour_stepper(ExactShape shape, Stepper series) {
  return ContourStepper(std::move(shape), std::move(series));
}

}  // namespace qzeros
