// For any n distinct nodes z_i, a polynomial of degree n with the leading coefficient c is
//   p(z) = c·Π(z - z_i)·(1 + Σ W_i/(z - z_i)),    W_i = p(z_i)/(c·Π_{j≠i}(z_i - z_j)).
// Only the n values need multiple precision. Aberth's steps find the zeros of the last factor in
// doubles, and these are the next nodes; less cancels in it with each round. The zeros are the
// eigenvalues of diag(z) - W·1ᵀ. So by Gershgorin's theorem, each connected group of the discs of
// radius n·|W_i| round the nodes holds as many zeros as nodes.
#include "solver/find/polynomial_zeros.hpp"

#include <algorithm>
#include <numeric>

#include "function/ball_arithmetic.hpp"
#include "function/scaled.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/find/polynomial.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

constexpr long kFirstPolynomialBits = 192;
// Of the bits times the square of the degree, to which the cost of a round is proportional.
constexpr double kMostRoundWork = 1.2e9;
constexpr long kMostPolynomialBits = 8192;
constexpr int kMostRounds = 150;
constexpr int kMostNodeSweeps = 60;  // Of Aberth's steps over all nodes, in one round.
// Of |z|. The nodes of a multiple zero come no closer than a few last places.
constexpr double kSettledWeight = 4 * kEpsilon;
constexpr double kWeightBits = 50;
constexpr double kWeightNoise = 16 * kEpsilon;  // From that, and from the rounding of a product.
constexpr double kLog2ApartFromOrigin = 70;  // Between the zeros taken to be at 0 and the others.

/// On the circles that the upper convex hull of the points (j, log|c_j|) gives.
std::vector<Complex> first_nodes(std::span<const Ball> c) {
  std::vector<double> logs;
  for (const Ball& x : c) logs.push_back(log2_of(upper_bound(x)));
  std::vector<Complex> nodes;
  for (std::size_t from = 0, to = 0; from + 1 < c.size(); from = to) {
    double slope = -kInfinity;
    for (std::size_t j = from + 1; j < c.size(); ++j) {
      const double rise = (logs[j] - logs[from]) / static_cast<double>(j - from);
      if (rise >= slope) std::tie(slope, to) = std::pair(rise, j);
    }
    // The golden angle spreads the nodes of circles that have only one.
    const double turn = 0.7 + 2.399963 * static_cast<double>(from);
    for (std::size_t j = 0; j < to - from; ++j) {
      nodes.push_back(std::polar(std::exp2(-slope), turn + 2 * kPi * static_cast<double>(j) /
                                                               static_cast<double>(to - from)));
    }
  }
  return nodes;
}

class PolynomialSolver {
 public:
  explicit PolynomialSolver(const Coefficients& source) : source_(source) {}

  std::optional<std::vector<Root>> run() {
    do {
      if (!raise_bits()) return std::nullopt;
    } while (!read_ends());
    nodes_ = first_nodes(std::span(c_).subspan(at_origin_));
    values_.assign(nodes_.size(), indeterminate());
    weights_.resize(nodes_.size());
    sizes_.resize(nodes_.size());
    for (int round = 0; round < kMostRounds; ++round) {
      std::vector<std::size_t> moving;
      for (std::size_t i = 0; i < nodes_.size(); ++i) {
        if (!weigh(i)) return std::nullopt;
        if (sizes_[i] > kSettledWeight * std::abs(nodes_[i])) moving.push_back(i);
      }
      if (moving.empty()) return roots();
      improve(moving);
    }
    return std::nullopt;
  }

 private:
  bool raise_bits() {
    bits_ = std::max(kFirstPolynomialBits, 2 * bits_);
    const auto degree = static_cast<double>(c_.size());
    if (bits_ > kMostPolynomialBits ||
        static_cast<double>(bits_) * degree * degree > kMostRoundWork)
      return false;
    const std::size_t before = c_.size();
    c_ = source_(bits_);
    return c_.size() > 1 && (nodes_.empty() || c_.size() == before) &&
           std::ranges::all_of(c_, [](const Ball& x) { return is_finite(x); }) &&
           // A leading coefficient that cancels to so many bits will not stop doing so.
           (bits_ < 4 * kFirstPolynomialBits || acb_contains_zero(c_.back()) == 0);
  }

  /// The lowest coefficients that may be 0 stand for zeros at the origin. False if more bits must
  /// show that they are far from the others, or must show the degree.
  bool read_ends() {
    if (acb_rel_accuracy_bits(c_.back()) < 64) return false;
    for (at_origin_ = 0; acb_contains_zero(c_[at_origin_]) != 0;) ++at_origin_;
    // By Rouché's theorem, between these radii the lowest sure term outweighs all others.
    const double lowest = log2_of(lower_bound(c_[at_origin_]));
    double inner = -kInfinity, outer = kInfinity;
    for (std::size_t j = 0; j < c_.size(); ++j) {
      if (j == at_origin_) continue;
      const double radius = (log2_of(upper_bound(c_[j])) - lowest) /
                            (static_cast<double>(at_origin_) - static_cast<double>(j));
      if (j < at_origin_) inner = std::max(inner, radius + 2);
      if (j > at_origin_) outer = std::min(outer, radius - 2);
    }
    origin_error_ = std::max(std::exp2(inner), 1e-290);
    return at_origin_ == 0 || inner < std::min(outer, 0.0) - kLog2ApartFromOrigin;
  }

  /// By blocks, each of which is one dot product. The powers are products of few factors, which
  /// keeps their balls narrow.
  Ball value_at(Complex z) const {
    const Arithmetic m{bits_};
    const auto length = static_cast<std::size_t>(std::sqrt(2.0 * static_cast<double>(c_.size())));
    const auto powers = [&](const Ball& x, std::size_t count) {
      std::vector<Ball> all{to_ball(1), x};
      for (std::size_t j = 2; j < count; ++j) all.push_back(m.mul(all[j / 2], all[j - j / 2]));
      return all;
    };
    const std::vector<Ball> small = powers(to_ball(z), length + 1);
    std::vector<Ball> blocks;
    for (std::size_t j = 0; j < c_.size(); j += length)
      blocks.push_back(
          dot(std::span(c_).subspan(j, std::min(length, c_.size() - j)), small, bits_));
    return dot(blocks, powers(small[length], blocks.size()), bits_);
  }

  /// Π_{j≠i}(z_i - z_j), with the zeros at the origin. Its rounding errors are relative.
  Ball product_at(std::size_t i) const {
    Scaled product{1};
    for (std::size_t j = 0; j < nodes_.size() + at_origin_; ++j) {
      if (j == i) continue;
      product.mantissa *= j < nodes_.size() ? nodes_[i] - nodes_[j] : nodes_[i];
      const double size = size_of(product.mantissa);
      if (size > 1e-30 && size < 1e30) continue;
      if (!(size > 1e-290 && size < 1e290)) return indeterminate();
      product = product.normalised();
    }
    Ball result = to_ball(product.mantissa);
    acb_mul_2exp_si(result, result, std::lround(product.exponent));
    return result;
  }

  bool weigh(std::size_t i) {
    const Arithmetic m{64};
    const Ball product = product_at(i);
    if (!is_finite(product)) return false;
    while (true) {
      throw_if_stopped();
      const bool fresh = !is_finite(values_[i]);
      if (fresh) values_[i] = value_at(nodes_[i]);
      const Ball weight = m.div(values_[i], m.mul(c_.back(), product));
      weights_[i] = midpoint(weight);
      sizes_[i] = mag_get_d(upper_bound(weight));
      const double scale =
          std::max(log2_of(lower_bound(weight)), std::log2(kEpsilon * std::abs(nodes_[i])));
      if (log2_of(radius(weight)) < scale - kWeightBits) return sizes_[i] < 1e290;
      if (fresh && !raise_bits()) return false;
      values_[i] = indeterminate();
    }
  }

  void improve(const std::vector<std::size_t>& moving) {
    std::vector<Complex> next = nodes_;
    move_to_roots(next, moving, kMostNodeSweeps, kEpsilon / 2,
                  [&](std::size_t i) { return near_node(i, next[i]); });
    for (const std::size_t i : moving) {
      // Nodes must differ, also at a multiple zero.
      for (int turn = 1; std::ranges::count(next, next[i]) > 1; ++turn)
        next[i] +=
            std::polar(turn * 2 * kEpsilon * std::abs(next[i]) + 1e-300, static_cast<double>(i));
      if (next[i] != nodes_[i]) values_[i] = indeterminate();
    }
    nodes_ = std::move(next);
  }

  /// With d = z - z_i, the factor g = W_i + d·(1 + Σ_{j≠i} W_j/(z - z_j)) has no pole at z_i. Empty
  /// where g is lost in its own rounding.
  std::optional<FactoredValue> near_node(std::size_t i, Complex z) const {
    Complex sum = 1, slope, others;
    double size = 1;
    for (std::size_t j = 0; j < nodes_.size(); ++j) {
      if (j == i) continue;
      const Complex over = inverse(z - nodes_[j]);
      const Complex term = times(weights_[j], over);
      sum += term;
      size += size_of(term);
      slope -= times(term, over);
      others += over;
    }
    const Complex d = z - nodes_[i];
    const Complex g = weights_[i] + d * sum;
    if (size_of(g) < kWeightNoise * (size_of(weights_[i]) + size_of(d) * size)) return std::nullopt;
    return FactoredValue{g, sum + d * slope, others};
  }

  std::vector<Root> roots() const {
    const auto count = static_cast<double>(nodes_.size());
    std::vector<Root> discs, all;
    for (std::size_t i = 0; i < nodes_.size(); ++i)
      discs.push_back(
          {nodes_[i], count * sizes_[i] + kEpsilon * std::abs(nodes_[i]), 1, false, {}});
    std::vector<std::uint32_t> places(discs.size());
    std::iota(places.begin(), places.end(), 0);
    const auto disc_at = [&](std::uint32_t i) -> const Root& { return discs[i]; };
    for_each_group_on_one_root(places, disc_at, [&](const std::vector<std::uint32_t>& group) {
      const std::uint32_t first = group[0];
      Root root{nodes_[first], 0, static_cast<std::int32_t>(group.size()), group.size() > 1, {}};
      if (root.cluster) {
        for (const std::uint32_t i : group)
          root.error = std::max(root.error, std::abs(nodes_[i] - root.z) + discs[i].error);
      } else {
        // The other terms sum to less than 1/4 here, so the zero is within |W|/3 of z - W.
        root.z -= weights_[first];
        root.error = kEpsilon * std::abs(root.z) + sizes_[first] / 2;
        drop_noise(root.z, root.error);
      }
      all.push_back(root);
    });
    if (at_origin_ > 0)
      all.push_back({0, origin_error_, static_cast<std::int32_t>(at_origin_), at_origin_ > 1, {}});
    return all;
  }

  const Coefficients& source_;
  long bits_ = 0;
  std::vector<Ball> c_;
  std::size_t at_origin_ = 0;  ///< So many zeros have no node.
  double origin_error_ = 0;
  std::vector<Complex> nodes_;
  std::vector<Ball> values_;  ///< Not finite where the node has moved since.
  std::vector<Complex> weights_;
  std::vector<double> sizes_;  ///< Upper bounds on the weights.
};

}  // namespace

std::optional<std::vector<Root>> zeros_of_polynomial(const Coefficients& coefficients) {
  return PolynomialSolver(coefficients).run();
}

}  // namespace qzeros
