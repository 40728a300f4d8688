// Digits come from the one factor that vanishes at a root, so a pole beside a zero does no harm.
// The proof counts the zeros of every factor in the disc.
#include <algorithm>

#include "formula/search/formula_search.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/solver/certificate.hpp"
#include "solver/proof/cover.hpp"
#include "solver/proof/magnified.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

constexpr double kLocalBox = 1e-11;  // Of |z|; the finder needs a box this wide.
// How much smaller than usual a disc may be, in bits, to keep clear of another factor's zero.
constexpr std::array kShrinkBits{0.0, 32.0, 128.0, 512.0, 2000.0};
constexpr double kInnerSquare = 0.7;   // Inside the unit disc,
constexpr double kOuterSquare = 1.01;  // and round it.

std::optional<std::int64_t> winding_round(const BallFunction& f, double half_side) {
  const auto corners = Box::around(0, half_side, half_side).corners();
  std::optional<Turn> turn;
  for (std::size_t side = 0; side < 4; ++side) {
    const ProvedPath path = walk_along(f, corners[side], corners[(side + 1) % 4]);
    if (!path.proved) return std::nullopt;
    turn = turn ? joined(*turn, path.turn) : path.turn;
  }
  return winding_of(turn.value_or(Turn{}));
}

class FactorRefiner final : public RootRefiner {
 public:
  FactorRefiner(const std::vector<Factor>& factors, const RootGuess& guess)
      : factors_(factors), guess_(guess), own_(guess) {
    own_.certify = false;
    if (!take_only_candidate()) take_from_search();
  }

  bool refine_to(double log2_target, double reach) override {
    if (!source_) return false;
    own_.log2_finest = log2_target;
    const auto refiner = refine_by_values(*source_, own_, 0);
    const bool converged = refiner->refine_to(log2_target, reach);
    root_ = refiner->root();
    return converged;
  }

  const Ball& root() const override { return root_; }

  double provable_log2_radius() override {
    for (const double shrink : kShrinkBits) {
      const double log2_radius = guess_.log2_finest - shrink;
      const bool opposed =
          std::ranges::any_of(factors_, [&](const Factor& x) { return opposes(x); });
      if (opposed && !refine_to(log2_radius - 4, outer_radius(guess_))) break;
      const Ball disc = widened(root_, power_of_two(log2_radius + 2));
      if (std::ranges::all_of(factors_,
                              [&](const Factor& x) { return !opposes(x) || has_no_zero(x, disc); }))
        return log2_radius;
    }
    return kNaN;
  }

  bool prove(const Ball& centre, const RealBall& radius) override {
    std::int64_t order = 0;
    for (const Factor& factor : factors_) {
      const auto zeros = zeros_in_disc(factor, centre, radius);
      if (!zeros || (*zeros != 0 && opposes(factor))) return false;
      order += *zeros * factor.exponent;
    }
    return order == guess_.order;
  }

 private:
  bool opposes(const Factor& factor) const { return (factor.exponent < 0) != (guess_.order < 0); }

  static long bits_for(const Ball& z) {
    return kCoverBits + std::lround(std::max(0.0, log2_of(upper_bound(z)) - log2_of(radius(z))));
  }

  static bool has_no_zero(const Factor& factor, const Ball& z) {
    const Ball values = factor.formula.enclose(z, bits_for(z));
    return is_finite(values) && acb_contains_zero(values) == 0;
  }

  /// As a rule one factor alone can vanish within the error.
  bool take_only_candidate() {
    const Ball z = widened(to_ball(guess_.z), power_of_two(guess_.log2_error + 3));
    const Factor* only = nullptr;
    for (const Factor& factor : factors_) {
      if (factors_.size() > 1 && has_no_zero(factor, z)) continue;
      if (only != nullptr || !is_finite(factor.formula.enclose(z, bits_for(z)))) return false;
      only = &factor;
    }
    if (only == nullptr || opposes(*only) || guess_.order % only->exponent != 0) return false;
    source_ = only->formula;
    own_.order = guess_.order / only->exponent;
    return true;
  }

  void take_from_search() {
    const double half = std::max(std::exp2(guess_.log2_error + 3), kLocalBox * std::abs(guess_.z));
    double nearest = kInfinity;
    for (const FactorZero& found :
         search_factors(factors_, {Box::around(guess_.z, half, half)},
                        static_cast<int>(-guess_.log2_finest / kBitsPerDigit))
             .roots) {
      const double distance = std::abs(found.root.z - guess_.z);
      if (found.root.order != guess_.order || found.root.cluster || distance >= nearest) continue;
      nearest = distance;
      source_ = found.source;
      own_.order = static_cast<int>(found.half_orders / 2);
    }
  }

  std::optional<std::int64_t> zeros_in_disc(const Factor& factor, const Ball& centre,
                                            const RealBall& radius) const {
    Ball r;
    acb_set_arb(r, radius);
    const Ball square = widened(centre, kOuterSquare * upper_bound(r));
    if (has_no_zero(factor, square)) return 0;
    if (arb_is_positive(radius) == 0 ||
        !is_finite(factor.formula.enclose(square, bits_for(square))))
      return std::nullopt;
    if (const auto outer = bound_on_disc(factor.formula, guess_.z, outer_radius(guess_));
        own_.order == 1 && outer && prove_one_zero(factor.formula, *outer, centre, radius))
      return 1;
    // If the squares inside and round the disc hold as many zeros, so does the disc.
    const Magnified f(factor.formula, centre, r, own_.order * bits_for(square));
    const auto inner = winding_round(f, kInnerSquare);
    return inner && inner == winding_round(f, kOuterSquare) ? inner : std::nullopt;
  }

  const std::vector<Factor>& factors_;
  RootGuess guess_;
  RootGuess own_;  ///< The root as a zero of `source_`.
  std::optional<Formula> source_;
  Ball root_;
};

}  // namespace

std::unique_ptr<RootRefiner> refine_by_factors(const std::vector<Factor>& factors,
                                               const RootGuess& guess) {
  return std::make_unique<FactorRefiner>(factors, guess);
}

}  // namespace qzeros
