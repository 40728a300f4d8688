// Each term of g(k) is its term at the anchor k₀ and a = ∞, times a ratio of two values of μ. That
// ratio is a smooth function of s = log(X²/X₀²), for the first pole X₀, so it is interpolated from
// kProxies points of the diagonal. Summing the terms against the interpolating polynomials gives
// one weight for each point.
#include "zeta/saddle/classical_model.hpp"

#include <algorithm>
#include <memory>

#include "zeta/saddle/layout.hpp"

namespace qzeros {
namespace {

using kernel::kBlock;
using kernel::kProxies;

constexpr std::size_t kModelNodes = kBlock + kProxies;  // The first poles stay as they are.
constexpr std::size_t kKeptModels = 512;                // Enough for the largest batch of starts.
// The ratio is about e^(s·δ), and s spans an interval of half-length h. The interpolation errs by
// (|δ|·h/2)^32/32!, which is 2e-6 at this |δ|·h, and below rounding error at half of it.
constexpr double kModelReach = 17;
// The ratio also has the factors e^(L·e^-s), with L = y³r/3|X₀²|, and e^(y²/3ad) at the first
// saddle.
constexpr double kLargestPoleChange = 40;
constexpr double kLargestSaddleChange = 2;
constexpr double kHighestModelled =
    0.7;  // Of the strip's top; the first pole is then well above k.
constexpr double kLeftmostModelled = -1.5;  // Farther left the later terms are noise.

/// The longer the interval of s, the nearer k must be to its anchor.
double anchor_spacing(const CutoffTable& table, double height) {
  constexpr double kPapersFirstProxy = 2 * kBlock + 1;
  const double span = height * static_cast<double>(table.period) / 2 * kPapersFirstProxy /
                      static_cast<double>(table.pole_number(kBlock));
  return span < 1e5 ? 4 : span < 1e7 ? 3 : 2;
}

struct Model {
  Cutoff cutoff;
  double anchor = 0;
  bool valid = false;
  double half_length = 0;
  double error = 0;
  kernel::Weights weights;
  std::array<double, kModelNodes> heights{};  ///< Re X and Im X of the nodes.
};

void place_nodes(const Model& model, Layout& layout) {
  layout.clear();
  layout.take(kModelNodes);
  std::ranges::copy(model.heights, layout.nodes.re.begin());
  std::ranges::copy(model.heights, layout.nodes.im.begin());
}

/// cos(n·θ_i), for the Chebyshev points cos θ_i in rising order.
const std::array<std::array<double, kProxies>, kProxies>& chebyshev_table() {
  static const auto table = [] {
    std::array<std::array<double, kProxies>, kProxies> values{};
    for (std::size_t i = 0; i < kProxies; ++i) {
      const long double angle = std::numbers::pi_v<long double> * (kProxies - 0.5L - i) / kProxies;
      for (std::size_t n = 0; n < kProxies; ++n)
        values[i][n] = static_cast<double>(std::cos(n * angle));
    }
    return values;
  }();
  return table;
}

void build(Cutoff cutoff, double anchor, Layout& layout, Model& model) {
  const Complex k(0, anchor);
  const CutoffTable& table = table_of(cutoff);
  const Shape classical = classical_shape(cutoff);
  std::tie(model.cutoff, model.anchor) = std::tie(cutoff, anchor);
  const auto sum = plain_saddle_sum(classical, k, layout);
  model.valid = sum && sum->converged;
  if (!sum || !model.valid) return;
  const double scale = std::exp(sum->sample.log_scale);
  model.error = 2 * sum->sample.error * scale;

  // For a = ∞ a node's slope, less the first pole's, is its s.
  const double low = std::log(table.pole_number(kBlock));
  model.half_length = (std::log(anchor / table.first_pole()) + 0.1 - low) / 2;
  const Complex middle =
      Complex(layout.nodes.slope_re[0], layout.nodes.slope_im[0]) + low + model.half_length;
  auto moments =
      kernel::chebyshev_moments(middle, model.half_length, {kBlock, layout.used}, layout.nodes);
  moments[0] /= 2;
  kernel::Weights& weights = model.weights;
  for (std::size_t i = 0; i < kModelNodes; ++i) {
    Complex weight(layout.nodes.term_re[i], layout.nodes.term_im[i]);
    model.heights[i] = table.pole_height(static_cast<long>(i));
    if (i >= kBlock) {
      const auto& cosines = chebyshev_table()[i - kBlock];
      weight = 0;
      for (std::size_t n = 0; n < kProxies; ++n) weight += moments[n] * (cosines[n] * 2 / kProxies);
      model.heights[i] =
          std::sqrt(table.first_pole() / 2 * std::exp(low + model.half_length * (1 + cosines[1])));
    }
    weights.re[i] = scale * weight.real();
    weights.im[i] = scale * weight.imag();
  }
  place_nodes(model, layout);
  MeasureLogs(classical, k).compute({0, kModelNodes}, layout.nodes);
  std::copy_n(layout.nodes.log_re.begin(), kModelNodes, weights.log_re.begin());
  std::copy_n(layout.nodes.log_im.begin(), kModelNodes, weights.log_im.begin());
}

}  // namespace

std::optional<Sample> modelled_sum(const Shape& shape, Complex k, double height) {
  const double y = k.imag();
  const CutoffTable& table = table_of(shape.cutoff);
  if (height < kLowestModel || k.real() < kLeftmostModelled ||
      y * y * y * shape.rate() > 3 * table.first_pole() * kLargestPoleChange ||
      y * y > 3 * shape.a * shape.d * kLargestSaddleChange ||
      y > kHighestModelled * shape.strip_top())
    return std::nullopt;
  thread_local Layout layout;
  thread_local std::vector<Model> models(kKeptModels);
  const double place = std::round(height / anchor_spacing(table, height));
  Model& model = models[static_cast<std::size_t>(place) % kKeptModels];
  if (const double anchor = place * anchor_spacing(table, height);
      model.anchor != anchor || model.cutoff != shape.cutoff)
    build(shape.cutoff, anchor, layout, model);
  const double reach = kModelReach / model.half_length;
  if (!model.valid || std::norm(k - Complex(0, model.anchor)) > reach * reach) return std::nullopt;

  place_nodes(model, layout);
  kernel::Nodes& nodes = layout.nodes;
  if (!MeasureLogs(shape, k).compute({0, kModelNodes}, nodes)) return std::nullopt;
  kernel::compute_weighted_terms(model.weights, nodes);
  const kernel::Sums sums = kernel::add_terms({0, kModelNodes}, nodes);
  return Sample{sums.value,
                sums.derivative - Complex(nodes.slope_re[0], nodes.slope_im[0]) * sums.value,
                model.error};
}

}  // namespace qzeros
