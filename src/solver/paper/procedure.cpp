#include "qzeros/solver/procedure.hpp"

#include <algorithm>

#include "solver/paper/local_model.hpp"

namespace qzeros {
namespace {

constexpr double kGoodRatio = 0.8;  // The paper's bound on vv.
// Within this part of rd the quadrature cannot improve on its centre, so vv may exceed its bound.
constexpr double kQuadratureFloor = 1e-3;
constexpr double kAdmissibleError = 0.05;  // 10·de, as a part of rd, for very good.
// Factors for the rectangle that the paper does not give. They are no powers of 2, so that doubling
// and shrinking cannot cycle.
constexpr double kShrinkCrowded = 0.6;
constexpr double kGrowObstructed = 1.3;
constexpr double kMostGrowth = 8;  // In one variant.
// A rectangle that fails with so many points fails for another reason.
constexpr int kMostSidePoints = 4096;

int grown(int side_points, int times) {
  for (int i = 0; i < times; ++i)
    side_points = std::min(kMostSidePoints, (3 * side_points + 1) / 2);
  return side_points;
}

/// Fills in vv, de and the grade; `state` learns of a good result.
void grade(const AnalyticFunction& f, const Box& box, SearchState& state, Integration& step) {
  const Complex z = step.integral.zero;
  if (step.integral.zeros != 1 || !box.contains(z)) return;
  const Sample value = f.sample(z);
  const double at_centre = f.sample(step.centre).log_abs();
  step.value_ratio = value.log_abs() == at_centre ? 1 : std::exp(value.log_abs() - at_centre);
  const double distance = (std::abs(value.value) + value.error) / std::abs(value.derivative);
  step.error_tenth = (2 * distance + kEpsilon * std::abs(z)) / 10;

  const bool at_floor = distance <= kQuadratureFloor * step.half_width;
  const bool better = step.value_ratio < kGoodRatio && value.log_abs() <= state.best_log_abs;
  if (step.integral.roughness > 2 || !(better || at_floor)) return;
  step.grade = Grade::kGood;
  state.anchor = z;
  state.best_log_abs = value.log_abs();
}

/// The next centre; the size changes in `state`.
Complex next_rectangle(const Integration& step, SearchState& state) {
  if (step.integral.angles.empty()) {
    state.half_width *= kGrowObstructed;
  } else if (step.integral.zeros == 0) {
    state.half_width *= 2;
  } else if (step.integral.zeros != 1) {
    state.half_width *= kShrinkCrowded;
  } else if (step.grade != Grade::kBad) {
    state.half_width /= 2;
  }
  if (!std::isfinite(step.value_ratio)) return step.centre;
  return (step.integral.zero + step.value_ratio * step.centre) / (1 + step.value_ratio);
}

}  // namespace

const char* grade_name(Grade grade) {
  static constexpr std::array kNames{"bad", "good", "very good", "cluster"};
  return kNames.at(static_cast<std::size_t>(grade));
}

VariantOutcome run_variant(const AnalyticFunction& f, const ProcedureOptions& options, int variant,
                           SearchState& state, Trace& trace) {
  return run_variant_on(f, f, options, variant, state, trace);
}

VariantOutcome run_variant_on(const AnalyticFunction& near, const AnalyticFunction& f,
                              const ProcedureOptions& options, int variant, SearchState& state,
                              Trace& trace) {
  VariantOutcome outcome;
  bool last_good = false;
  const double widest = kMostGrowth * state.half_width;
  for (int attempt = 1; attempt <= options.tries; ++attempt) {
    const int side_points = grown(options.side_points, variant + attempt - 2);
    Complex centre = state.anchor;
    for (int i = 0; i < options.integrations; ++i) {
      Integration& step = trace.integrations.emplace_back(
          Integration{variant, attempt, side_points, state.anchor, centre, state.half_width, {}});
      const Box box = Box::around(centre, step.half_width, step.half_width / 2);
      try {
        step.integral = integrate_rectangle(near, box, side_points);
        grade(near, box, state, step);
      } catch (const Obstruction& obstruction) {
        outcome.obstruction = obstruction;
      }
      centre = next_rectangle(step, state);
      state.half_width = std::min(state.half_width, widest);

      const bool second_good = last_good && step.grade == Grade::kGood;
      last_good = step.grade == Grade::kGood;
      if (last_good) outcome = {Grade::kGood, state.anchor, 10 * step.error_tenth, {}};
      if (!second_good || step.integral.roughness > 1 ||
          10 * step.error_tenth > kAdmissibleError * step.half_width) {
        continue;
      }
      step.grade = Grade::kVeryGood;
      const Polished zero = polish(f, state.anchor, step.half_width);
      trace.newton.insert(trace.newton.end(), zero.steps.begin(), zero.steps.end());
      if (zero.converged() && box.contains(zero.z))
        return {Grade::kVeryGood, zero.z, zero.error, {}};
    }
  }
  return outcome;
}

}  // namespace qzeros
