// Which of the two proved evaluators serves a zero or an edge of ζ#.
#include "function/ball_arithmetic.hpp"
#include "job/problem/zeta/parts.hpp"

namespace qzeros {
namespace {

constexpr double kSeriesOuterRadius = 1.0 / 256;  // Well inside the least margin to the poles.
constexpr double kFirstSeriesStep = 0.5;
constexpr double kSharedGuardBits = 3;
constexpr long kMostEdgeSteps = 1'000'000;

}  // namespace

Refiners zeta_refiners(const SharpZeta& series, const ProvedZeta& contour, Cells& cells,
                       const RootGuess& guess, Method method) {
  Refiners refiners;
  if (method == Method::kContour && guess.order != 1)
    return {[&contour, guess] { return refine_by_values(contour, guess, kSeriesOuterRadius); }};
  if (guess.log2_shared && guess.order == 1 && method != Method::kSeries) {
    // The refiner asks for two bits more than it needs, and a slope may be small.
    if (const auto model = cells.model_at(guess.z, kSharedGuardBits - *guess.log2_shared))
      refiners.emplace_back([model, guess] { return refine_by_tangents(*model, guess); });
  }
  const std::size_t shared = refiners.size();
  const bool cheaper = contour_is_cheaper(series.shape(), guess.z.imag(), -guess.log2_finest,
                                          guess.certify ? Purpose::kCertificate : Purpose::kDigits);
  if (guess.order == 1 && (method == Method::kContour || (method == Method::kCheaper && cheaper)))
    refiners.emplace_back([&contour, guess] { return refine_by_tangents(contour, guess); });
  // After the contour form, the series is a last resort only where it would end in time.
  if (refiners.size() == shared ||
      (method == Method::kCheaper && series_is_affordable(series.shape(), guess.z.imag()))) {
    refiners.emplace_back(
        [&series, guess] { return refine_by_values(series, guess, kSeriesOuterRadius); });
  }
  if (guess.order == 1 && method == Method::kCheaper && !cheaper)
    refiners.emplace_back([&contour, guess] { return refine_by_tangents(contour, guess); });
  return refiners;
}

std::optional<Interval> shared_row(const Shape& shape, double y, int digits, Method method) {
  if (method == Method::kSeries) return std::nullopt;
  return row_of_cells(shape, y, (digits + 5) * kBitsPerDigit);
}

ProvedPath prove_zeta_part(const Target& target, const SharpZeta& series, const ProvedZeta& contour,
                           const ProofTask& task) {
  if (task.factor == ProofTask::kInterior) {
    // The terms of the series have poles only at |Im k| ≥ √(4πa/dN), and for minus on the real
    // axis.
    const Cutoff cutoff = series.shape().cutoff;
    const Arithmetic m{128};
    const Ball top = m.sqrt(m.div(m.mul(m.mul(m.pi(), 4), to_ball(target.a, "0", m.bits)),
                                  m.mul(to_ball(target.d, "0", m.bits), cutoff.modulus)));
    const double highest = std::max(std::abs(task.from.imag()), std::abs(task.to.imag()));
    const bool clear = cutoff != kMinusCutoff || std::min(task.from.imag(), task.to.imag()) > 0;
    return {clear && left_of(to_ball(highest), top), {}, task.to};
  }
  const bool affordable = series_is_affordable(series.shape(), task.from.imag());
  const Stepper by_series =
      task.method == Method::kSeries || (task.method == Method::kCheaper && affordable)
          ? ball_stepper(series)
          : nullptr;
  if (task.method == Method::kSeries || (by_series && series_walks_faster(series.shape(), task)))
    return walk(by_series, task.from, task.to, kFirstSeriesStep, kMostEdgeSteps);
  // The phase of the saddle's term bends on the scale of √|k|.
  return walk(contour.stepper(by_series), task.from, task.to,
              2 * std::sqrt(std::abs(task.from) + 1), kMostEdgeSteps);
}

}  // namespace qzeros
