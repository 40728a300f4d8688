#include "solver/values/parcel.hpp"

#include "solver/values/diagnosis.hpp"
#include "solver/values/disc.hpp"

namespace qzeros {
namespace {

// A fit of values that differ by more than e^this loses its digits to rounding.
constexpr double kWidestLogRange = 40;
constexpr double kNoiseOverStated = 10;
constexpr double kHopelessWildPart = 0.3;  // Twice the samples would not do either.

// A small parcel whose values differ as widely as those of much larger ones may hold a high power,
// whose phase needs more samples to be followed.
constexpr double kLeastPowerRange = 3;        // In nats.
constexpr double kLargestPowerParcel = 0.26;  // Of the region.
constexpr double kLeastHighRange = 12;
constexpr double kPowerSamples = 6;  // For each nat of the range.
constexpr double kMostPowerSamples = 700;

// Of the region. From here down, a parcel that fails is left if a test shows a jump in it.
constexpr double kLeastTroubledParcel = 1.0 / 14;
constexpr double kLeastParcel = 1e-9;
constexpr double kTinyParcel = 2e-3;
constexpr double kLeastTinyRange = 8;
constexpr double kDiscRoundParcel = 4;
// Round zeros and poles the values vary no more as a parcel shrinks. Round an essential singularity
// their logarithms grow without bound.
constexpr double kEssentialGrowth = 4;
constexpr double kEssentialLogRange = 250;

ParcelOutcome left_for(const Obstruction& obstruction) { return {.obstruction = obstruction}; }

std::vector<Root> with_residues(std::vector<Root> known, const Zone& zone, const FitModel& model) {
  std::erase_if(known, [&](const Root& x) { return zone.depth(x.z) < -zone.rounding(); });
  for (Root& pole : known) pole.derivative = model.derivative_at(pole);
  return known;
}

bool may_hold_power(const SearchContext& context, const SearchParcel& parcel, const Edge& edge) {
  return parcel.zone.size() < kLargestPowerParcel * context.size &&
         edge.log_range() > std::max(kLeastHighRange, parcel.least_log_range) &&
         parcel.samples < std::min(kPowerSamples * edge.log_range(), kMostPowerSamples);
}

/// Samples until a fit meets the values, or their noise. `edge` is left at the last samples.
Steps<std::optional<FitModel>> fit_parcel(const SearchContext& context, SearchParcel& parcel,
                                          const std::vector<Root>& known, std::optional<Edge>& edge,
                                          double& roughness) {
  for (;; parcel.samples *= 2) {
    edge = co_await sample_edge(context, parcel.zone, parcel.samples, known, context.noise);
    if (edge->fault().obstacle != Obstacle::kNone) co_return std::nullopt;
    if (edge->usual_log_range() > kEssentialLogRange + kEssentialGrowth * parcel.least_log_range)
      throw Obstruction{Obstacle::kEssential, parcel.zone.centre()};
    if (edge->log_range() > kLeastPowerRange) {
      if (auto power = FitModel::power(context, parcel.zone, *edge)) co_return power;
    }
    if (may_hold_power(context, parcel, *edge)) continue;
    if (edge->log_range() > kWidestLogRange || parcel.samples > kMostSamples ||
        (edge->wild_part() > kHopelessWildPart && 2 * parcel.samples >= kMostSamples))
      co_return std::nullopt;
    FitModel model = FitModel::rational(parcel.zone, *edge);
    const bool good = model.meets_aim();
    const bool stands = model.fit().levelled && parcel.samples > kFirstSamples;
    if (good || stands) model.accept(context);
    if (!good && stands && model.error() < 2 * kHighestNoise)
      roughness = co_await roughness_of(context.table, parcel.zone, model);
    // With no poles, a rough fit that has no zeros shows that there are none, by Rouché's theorem.
    const bool empty = stands && context.poles_known && model.candidates().inside.empty();
    if (good || roughness > 0 || empty) co_return model;
    if (stands || parcel.samples >= kMostSamples) co_return std::nullopt;
  }
}

/// A root of a high order on the edge of a parcel stays there however the parcel is cut. So a tiny
/// parcel whose values differ widely is searched as part of a disc.
Steps<std::optional<ParcelOutcome>> search_round_parcel(const SearchContext& context,
                                                        const Zone& zone,
                                                        const std::vector<Root>& known) {
  const double radius = kDiscRoundParcel * zone.size();
  if (context.piece.room(zone.centre()) < radius) co_return std::nullopt;
  const Zone disc = Zone::disc(zone.centre(), radius);
  std::optional<Confirmed> found = co_await search_disc(context, disc, known, std::nullopt);
  if (!found || found->model.error() > kMostRounding + context.noise.relative * kPairMargin ||
      found->model.unexplained(context.table))
    co_return std::nullopt;
  co_return ParcelOutcome{.roots = found->roots,
                          .named = with_residues(known, zone, found->model),
                          .least_pair = found->least_pair};
}

}  // namespace

ParcelOutcome cut_in_two(const SearchContext& context, const SearchParcel& parcel) {
  const Zone& zone = parcel.zone;
  if (zone.size() <
      std::max(kLeastParcel * context.size, 1e3 * least_radius(zone.centre(), 1, context.size)))
    return left_for({Obstacle::kZeroOrPole, zone.centre()});
  const auto peeled = zone.peeled();
  const auto [first, second] = peeled ? *peeled : zone.halves();
  const int samples = std::max(std::min(parcel.samples, kMostSamples) / 2, kFirstSamples);
  ParcelOutcome outcome;
  for (const Zone& part : {first, second}) {
    if (!part.empty()) outcome.parts.push_back({part, samples, parcel.least_log_range});
  }
  return outcome;
}

Steps<ParcelOutcome> search_parcel(const SearchContext& context, SearchParcel parcel,
                                   const std::vector<Root>& known) {
  if (parcel.zone.peeled()) co_return cut_in_two(context, parcel);
  std::optional<Edge> edge;
  double roughness = 0;
  const std::optional<FitModel> model =
      co_await fit_parcel(context, parcel, known, edge, roughness);
  if (model && !model->unexplained(context.table)) {
    const std::optional<Confirmed> found =
        co_await confirm(context, parcel.zone, parcel.samples, *model, false);
    if (found && !found->model.unexplained(context.table)) {
      context.table.raise_limit(context.values_per_root * std::ssize(found->roots));
      co_return ParcelOutcome{
          .roots = found->roots,
          .named = with_residues(known, parcel.zone, found->model),
          .least_pair = found->least_pair,
          .noise = roughness > 0 ? model->error() : 0,
          .noisier_than_stated =
              context.noise.stated() &&
              roughness > std::max(kNoiseOverStated * edge->aim(), kMostRounding)};
    }
  }
  Obstruction trouble = edge->fault();
  const bool small = parcel.zone.size() < kLeastTroubledParcel * context.size;
  if (trouble.obstacle == Obstacle::kNone) {
    parcel.least_log_range = std::min(parcel.least_log_range, edge->log_range());
    if (parcel.zone.size() < kTinyParcel * context.size && edge->log_range() > kLeastTinyRange) {
      const std::optional<ParcelOutcome> round =
          co_await search_round_parcel(context, parcel.zone, known);
      if (round) co_return *round;
    }
    if (small && !model) trouble = co_await find_jump(context.table, *edge);
  }
  if (small && trouble.obstacle != Obstacle::kNone) co_return left_for(trouble);
  co_return cut_in_two(context, parcel);
}

}  // namespace qzeros
