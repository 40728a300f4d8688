#include "solver/proof/root_refiner.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/solver/certificate.hpp"
#include "qzeros/solver/refine.hpp"

namespace qzeros {
namespace {

// Each step doubles the digits, so this is far more than the most digits need.
constexpr int kMostTangents = 40;
constexpr double kLog2TangentReach = -24;  // So narrow a ball costs no more than a point.
// Asked for beyond the measured loss, so that a value seldom falls just short.
constexpr double kTangentGuardBits = 2;
constexpr double kMostTangentLoss = 4096;  // In bits.

class ValueRefiner final : public RootRefiner {
 public:
  ValueRefiner(const BallFunction& f, const RootGuess& guess, double outer_radius)
      : f_(f), guess_(guess), root_(guess.start.value_or(to_ball(guess.z))) {
    if (guess.order != 1) return;
    secant_.emplace(f, root_, guess.log2_error, guess.certify ? -kInfinity : guess.log2_finest);
    if (guess.certify) outer_ = bound_on_disc(f, guess.z, outer_radius);
  }

  bool refine_to(double log2_target, double reach) override {
    if (secant_) return secant_->refine_to(log2_target, reach);
    if (guess_.start && guess_.log2_error <= log2_target) return true;
    const auto root = refine_multiple(f_, root_, guess_.log2_error, guess_.order, log2_target);
    if (root) root_ = *root;
    return root.has_value();
  }

  const Ball& root() const override { return secant_ ? secant_->zero() : root_; }
  bool had_values() const override { return !secant_ || secant_->log2_slope() < kInfinity; }

  double provable_log2_radius() override {
    return outer_ && secant_ ? qzeros::provable_log2_radius(*outer_, secant_->log2_slope()) : kNaN;
  }

  bool prove(const Ball& centre, const RealBall& radius) override {
    return outer_ && prove_one_zero(f_, *outer_, centre, radius);
  }

 private:
  const BallFunction& f_;
  RootGuess guess_;
  Ball root_;
  std::optional<SecantRefiner> secant_;
  std::optional<OuterDisc> outer_;
};

class TangentRefiner final : public RootRefiner {
 public:
  TangentRefiner(const TangentFunction& f, const RootGuess& guess)
      : f_(f), guess_(guess), root_(to_ball(guess.z)) {}

  bool refine_to(double log2_target, double reach) override {
    const Arithmetic m{std::lround(std::log2(1 + std::abs(guess_.z)) - log2_target) + 64};
    double error = guess_.log2_error;
    double loss = kTangentGuardBits;
    for (int i = 0; i < kMostTangents && loss < kMostTangentLoss; ++i) {
      // A step can at best square the error, so its value need be no finer than that.
      const double aim = std::max(log2_target, 2 * std::min(error, kLog2TangentReach));
      reach_ = power_of_two(std::max(kLog2TangentReach, error + 4));
      tangent_ = f_.tangent(widened(root_, reach_), std::lround(loss - aim));
      stepped_ = false;
      if (!tangent_) return false;
      const Bound slope = lower_bound(tangent_->slope);
      const Ball step = m.div(tangent_->value, tangent_->slope);
      const Bound length = upper_bound(step);
      const Bound noise = radius(step) + tangent_->error / slope;
      if (log2_of(noise) > aim)
        loss += std::min(log2_of(noise) - aim, loss + 32) + kTangentGuardBits;
      if (!(log2_of(noise) < error)) continue;

      root_ = centre_of(m.sub(root_, step));
      stepped_ = true;
      if (!(upper_bound(m.sub(root_, to_ball(guess_.z))) < to_bound(reach))) return false;
      error = log2_of(noise + tangent_->curvature * length * length / slope);
      if (error <= log2_target && 2 * length < reach_) return true;
    }
    return false;
  }

  const Ball& root() const override { return root_; }
  bool had_values() const override { return stepped_; }
  double provable_log2_radius() override { return kLog2TangentReach - 2; }

  // Rouché's theorem, against slope·(z - centre).
  bool prove(const Ball& centre, const RealBall& radius) override {
    if (!tangent_ || arb_is_positive(radius) == 0) return false;
    const Arithmetic m{acb_bits(centre) + acb_bits(tangent_->centre) + 64};
    const Ball offset = m.sub(centre, tangent_->centre);
    Ball r;
    acb_set_arb(r, radius);
    const Bound farthest = upper_bound(offset) + upper_bound(r);
    const Bound rest = upper_bound(m.add(tangent_->value, m.mul(tangent_->slope, offset))) +
                       tangent_->error + tangent_->curvature * farthest * farthest;
    return farthest < reach_ && rest < lower_bound(m.mul(tangent_->slope, r));
  }

 private:
  const TangentFunction& f_;
  RootGuess guess_;
  Ball root_;
  std::optional<Tangent> tangent_;
  Bound reach_;           ///< Of the tangent.
  bool stepped_ = false;  ///< Whether the last tangent gave a step.
};

}  // namespace

std::unique_ptr<RootRefiner> refine_by_values(const BallFunction& f, const RootGuess& guess,
                                              double outer_radius) {
  return std::make_unique<ValueRefiner>(f, guess, outer_radius);
}

std::unique_ptr<RootRefiner> refine_by_tangents(const TangentFunction& f, const RootGuess& guess) {
  return std::make_unique<TangentRefiner>(f, guess);
}

}  // namespace qzeros
