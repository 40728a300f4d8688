#include "solver/values/disc.hpp"

namespace qzeros {
namespace {

constexpr int kSamplesPerOrder = 6;

}  // namespace

Steps<std::optional<Confirmed>> search_disc(const SearchContext& context, const Zone& disc,
                                            std::vector<Root> known, std::optional<int> order) {
  const std::vector<Root> guess(1, {disc.centre(), 0, order.value_or(0), false, {}});
  std::optional<FitModel> model;
  int samples = std::max(kFirstSamples, kSamplesPerOrder * std::abs(order.value_or(0)));
  for (;; samples *= 2) {
    const Edge edge = co_await sample_edge(context, disc, samples, known, context.noise);
    if (edge.fault().obstacle != Obstacle::kNone || (order && edge.winding_without(guess) != 0))
      co_return std::nullopt;
    model = FitModel::power(context, disc, edge);
    if (model) break;
    model = FitModel::rational(disc, edge);
    if (model->meets_aim() || (model->fit().levelled && samples > kFirstSamples)) {
      model->accept(context);
      break;
    }
    if (samples >= kMostSamples) co_return std::nullopt;
  }
  co_return co_await confirm(context, disc, samples, *model, true);
}

}  // namespace qzeros
