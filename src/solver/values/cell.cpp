#include "solver/values/cell.hpp"

#include "solver/values/diagnosis.hpp"
#include "solver/values/disc.hpp"

namespace qzeros {
namespace {

// A fit of values that differ by more than e^this loses its digits to rounding.
constexpr double kWidestLogRange = 40;
constexpr double kNoiseOverStated = 10;
constexpr double kHopelessWildPart = 0.3;  // Twice the samples would not do either.

// A small cell whose values differ as widely as those of much larger ones may hold a high power,
// whose phase needs more samples to be followed.
constexpr double kLeastPowerRange = 3;      // In nats.
constexpr double kLargestPowerCell = 0.26;  // Of the region.
constexpr double kLeastHighRange = 12;
constexpr double kPowerSamples = 6;  // For each nat of the range.
constexpr double kMostPowerSamples = 700;

// Of the region. From here down, a cell that fails is tested for a jump, and is left if it has one.
constexpr double kLeastTroubledCell = 1.0 / 14;
constexpr double kLeastCell = 1e-9;
constexpr double kTinyCell = 2e-3;
constexpr double kLeastTinyRange = 8;
constexpr double kDiscRoundCell = 4;
// Round zeros and poles the values vary no more as a cell shrinks. Round an essential singularity
// their logarithms grow without bound.
constexpr double kEssentialGrowth = 4;
constexpr double kEssentialLogRange = 250;

CellOutcome left_for(const Obstruction& obstruction) { return {.obstruction = obstruction}; }

std::vector<Root> with_residues(std::vector<Root> known, const Patch& patch,
                                const FitModel& model) {
  std::erase_if(known, [&](const Root& x) { return patch.depth(x.z) < -patch.rounding(); });
  for (Root& pole : known) pole.derivative = model.derivative_at(pole);
  return known;
}

bool may_hold_power(const SearchContext& context, const SearchCell& cell, const Edge& edge) {
  return cell.patch.size() < kLargestPowerCell * context.size &&
         edge.log_range() > std::max(kLeastHighRange, cell.least_log_range) &&
         cell.samples < std::min(kPowerSamples * edge.log_range(), kMostPowerSamples);
}

/// Samples until a fit meets the values, or their noise. `edge` is left at the last samples.
Steps<std::optional<FitModel>> fit_cell(const SearchContext& context, SearchCell& cell,
                                        const std::vector<Root>& known, std::optional<Edge>& edge,
                                        double& roughness) {
  for (;; cell.samples *= 2) {
    edge = co_await sample_edge(context, cell.patch, cell.samples, known, context.noise);
    if (edge->fault().obstacle != Obstacle::kNone) co_return std::nullopt;
    if (edge->usual_log_range() > kEssentialLogRange + kEssentialGrowth * cell.least_log_range)
      throw Obstruction{Obstacle::kEssential, cell.patch.centre()};
    if (edge->log_range() > kLeastPowerRange) {
      if (auto power = FitModel::power(context, cell.patch, *edge)) co_return power;
    }
    if (may_hold_power(context, cell, *edge)) continue;
    if (edge->log_range() > kWidestLogRange || cell.samples > kMostSamples ||
        (edge->wild_part() > kHopelessWildPart && 2 * cell.samples >= kMostSamples))
      co_return std::nullopt;
    FitModel model = FitModel::rational(cell.patch, *edge);
    const bool good = model.meets_aim();
    const bool stands = model.fit().levelled && cell.samples > kFirstSamples;
    if (good || stands) model.accept(context);
    if (!good && stands && model.error() < 2 * kHighestNoise)
      roughness = co_await roughness_of(context.table, cell.patch, model);
    // With no poles, a rough fit that has no zeros shows that there are none, by Rouché's theorem.
    const bool empty = stands && context.poles_known && model.candidates().inside.empty();
    if (good || roughness > 0 || empty) co_return model;
    if (stands || cell.samples >= kMostSamples) co_return std::nullopt;
  }
}

/// A root of a high order on the edge of a cell stays there however the cell is cut. So a tiny cell
/// whose values differ widely is searched as part of a disc.
Steps<std::optional<CellOutcome>> search_round_cell(const SearchContext& context,
                                                    const Patch& patch,
                                                    const std::vector<Root>& known) {
  const double radius = kDiscRoundCell * patch.size();
  if (context.piece.room(patch.centre()) < radius) co_return std::nullopt;
  const Patch disc = Patch::disc(patch.centre(), radius);
  std::optional<Confirmed> found = co_await search_disc(context, disc, known, std::nullopt);
  if (!found || found->model.error() > kMostRounding + context.noise.relative * kPairMargin ||
      found->model.unexplained(context.table))
    co_return std::nullopt;
  co_return CellOutcome{.roots = found->roots,
                        .named = with_residues(known, patch, found->model),
                        .least_pair = found->least_pair};
}

}  // namespace

CellOutcome cut_in_two(const SearchContext& context, const SearchCell& cell) {
  const Patch& patch = cell.patch;
  if (patch.size() <
      std::max(kLeastCell * context.size, 1e3 * least_radius(patch.centre(), 1, context.size)))
    return left_for({Obstacle::kZeroOrPole, patch.centre()});
  const auto peeled = patch.peeled();
  const auto [first, second] = peeled ? *peeled : patch.halves();
  const int samples = std::max(std::min(cell.samples, kMostSamples) / 2, kFirstSamples);
  CellOutcome outcome;
  for (const Patch& part : {first, second}) {
    if (!part.empty()) outcome.parts.push_back({part, samples, cell.least_log_range});
  }
  return outcome;
}

Steps<CellOutcome> search_cell(const SearchContext& context, SearchCell cell,
                               const std::vector<Root>& known) {
  if (cell.patch.peeled()) co_return cut_in_two(context, cell);
  std::optional<Edge> edge;
  double roughness = 0;
  const std::optional<FitModel> model = co_await fit_cell(context, cell, known, edge, roughness);
  if (model && !model->unexplained(context.table)) {
    const std::optional<Confirmed> found =
        co_await confirm(context, cell.patch, cell.samples, *model, false);
    if (found && !found->model.unexplained(context.table)) {
      context.table.raise_limit(context.values_per_root * std::ssize(found->roots));
      co_return CellOutcome{
          .roots = found->roots,
          .named = with_residues(known, cell.patch, found->model),
          .least_pair = found->least_pair,
          .noise = roughness > 0 ? model->error() : 0,
          .noisier_than_stated =
              context.noise.stated() &&
              roughness > std::max(kNoiseOverStated * edge->aim(), kMostRounding)};
    }
  }
  Obstruction trouble = edge->fault();
  const bool small = cell.patch.size() < kLeastTroubledCell * context.size;
  if (trouble.obstacle == Obstacle::kNone) {
    cell.least_log_range = std::min(cell.least_log_range, edge->log_range());
    if (cell.patch.size() < kTinyCell * context.size && edge->log_range() > kLeastTinyRange) {
      const std::optional<CellOutcome> round =
          co_await search_round_cell(context, cell.patch, known);
      if (round) co_return *round;
    }
    if (small && !model) trouble = co_await find_jump(context.table, *edge);
  }
  if (small && trouble.obstacle != Obstacle::kNone) co_return left_for(trouble);
  co_return cut_in_two(context, cell);
}

}  // namespace qzeros
