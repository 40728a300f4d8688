// Which of the two proved evaluators serves a zero or an edge of ζ#.
#include "function/ball_arithmetic.hpp"
#include "job/problem/zeta/parts.hpp"

namespace qzeros {
namespace {

constexpr double kSeriesOuterRadius = 1.0 / 256;  // Well inside the least margin to the poles.
constexpr double kFirstEdgeStep = 0.5;
constexpr long kMostEdgeSteps = 1'000'000;

}  // namespace

Refiners zeta_refiners(const SharpZeta& series, const ProvedZeta& contour, const RootGuess& guess,
                       Method method) {
  Refiners refiners;
  if (method == Method::kContour && guess.order != 1)
    return {[&contour, guess] { return refine_by_values(contour, guess, kSeriesOuterRadius); }};
  const bool cheaper = contour_is_cheaper(series.shape(), guess.z.imag(), -guess.log2_finest,
                                          guess.certify ? Purpose::kCertificate : Purpose::kDigits);
  if (guess.order == 1 && (method == Method::kContour || (method == Method::kCheaper && cheaper)))
    refiners.emplace_back([&contour, guess] { return refine_by_tangents(contour, guess); });
  // After the contour form, the series is a last resort only where it would end in time.
  if (refiners.empty() ||
      (method == Method::kCheaper && series_is_affordable(series.shape(), guess.z.imag()))) {
    refiners.emplace_back(
        [&series, guess] { return refine_by_values(series, guess, kSeriesOuterRadius); });
  }
  return refiners;
}

ProvedPath prove_zeta_part(const Target& target, const SharpZeta& series, const ProvedZeta& contour,
                           const ProofTask& task) {
  if (task.factor == ProofTask::kInterior) {
    // The terms of the series have poles only at |Im k| ≥ √(2πa/d).
    const Arithmetic m{128};
    const Ball top = m.sqrt(m.div(m.mul(m.mul(m.pi(), 2), to_ball(target.a, "0", m.bits)),
                                  to_ball(target.d, "0", m.bits)));
    const double highest = std::max(std::abs(task.from.imag()), std::abs(task.to.imag()));
    return {left_of(to_ball(highest), top), {}, task.to};
  }
  const bool affordable = series_is_affordable(series.shape(), task.from.imag());
  const Stepper by_series =
      task.method == Method::kSeries || (task.method == Method::kCheaper && affordable)
          ? ball_stepper(series)
          : nullptr;
  return walk(task.method == Method::kSeries ? by_series : contour.stepper(by_series), task.from,
              task.to, kFirstEdgeStep, kMostEdgeSteps);
}

}  // namespace qzeros
