#include "qzeros/solver/newton.hpp"

#include <algorithm>
#include <optional>

#include "qzeros/function/errors.hpp"
#include "solver/find/newton_loop.hpp"

namespace qzeros {
namespace {

// A zero at the origin has no size to be relative to; it is measured against the reach.
constexpr double kSmallestReach = 1e-6;
constexpr int kMostDampings = 30;  // The step is then 1e-9 of Newton's, and leads nowhere.

NewtonIterate iterate_at(Complex z, const Sample& s) {
  // A value that is not finite, on the way to a pole, is the pole.
  if (!is_finite(s.value)) return {z, s, 0, 0};
  if (s.value == 0.0 && s.derivative == 0.0) return {z, s, 0, kInfinity};
  return {z, s, s.value / s.derivative, s.error / std::abs(s.derivative)};
}

/// Halves the step until |f| falls, and gives the sample at its end.
std::optional<Sample> damp(const AnalyticFunction& f, const NewtonIterate& from, Complex& step) {
  for (int i = 0; i < kMostDampings; ++i, step /= 2.0) {
    const Sample there = f.sample(from.z - step);
    if (there.log_abs() < from.sample.log_abs()) return there;
  }
  return std::nullopt;
}

}  // namespace

NewtonRun run_newton(const AnalyticFunction& f, Complex start, const NewtonRules& rules) {
  NewtonRun run{NewtonEnd::kOutOfSteps, start, kInfinity, {}};
  run.iterates.reserve(4);
  const auto end = [&](NewtonEnd how) {
    run.end = how;
    return std::move(run);
  };
  std::optional<Sample> ahead;
  for (int i = 0; i < rules.most_steps; ++i) {
    throw_if_stopped();
    const Sample s = ahead ? *ahead : f.sample(run.z);
    if (!s.finite() && rules.order > 0) return end(NewtonEnd::kFailed);
    const NewtonIterate& here = run.iterates.emplace_back(iterate_at(run.z, s));
    const double length = std::abs(here.step);
    const double size = std::abs(run.z);
    const double floor = here.noise + kEpsilon * (size + rules.least_size);
    Complex step = static_cast<double>(rules.order) * here.step;
    if (length > rules.longest_step) step *= rules.longest_step / length;
    if (!is_finite(step) || !(std::abs(run.z - step - start) <= rules.reach) ||
        !(here.noise <= rules.reach))
      return end(NewtonEnd::kFailed);
    const bool is_short = length <= rules.short_step + rules.short_part * size;
    if (rules.damped && length > floor && !is_short) {
      ahead = damp(f, here, step);
      if (!ahead) return end(NewtonEnd::kStalled);
    }
    run.z -= step;
    if (length <= floor) {
      run.error = floor + length;
      return end(NewtonEnd::kConverged);
    }
    if (is_short) return end(NewtonEnd::kShortStep);
  }
  return run;
}

void drop_noise(Complex& z, double& error) {
  const Complex kept(std::abs(z.real()) < error / 4 ? 0 : z.real(),
                     std::abs(z.imag()) < error / 4 ? 0 : z.imag());
  error += std::abs(z - kept);
  z = kept;
}

Polished polish(const AnalyticFunction& f, Complex start, double reach, int order) {
  const NewtonRun run =
      run_newton(f, start, {.order = order, .reach = reach, .least_size = kSmallestReach * reach});
  Polished result{run.z, run.error, {}};
  result.steps.reserve(run.iterates.size());
  for (const NewtonIterate& iterate : run.iterates)
    result.steps.push_back({iterate.z, iterate.sample.log_abs(), std::abs(iterate.step)});
  if (result.converged()) drop_noise(result.z, result.error);
  return result;
}

}  // namespace qzeros
