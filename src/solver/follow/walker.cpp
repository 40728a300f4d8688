// A step is a chord from one root to the next. Three of its points are looked at first, which is
// cheap and sets the length. Then a tube round it is proved. The tubes of two steps have the same
// centre where they meet, so the smaller disc there lies in the larger, and both hold the same
// root. A step without a tube is taken only if it is tame, and a scan finds no fault with it.
//
// All of it is in multiple precision: two roots may pass closer than doubles can tell.
#include "solver/follow/walker.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"
#include "qzeros/solver/refine.hpp"
#include "solver/follow/scan.hpp"
#include "solver/follow/tube.hpp"

namespace qzeros {
namespace {

constexpr long kLeastWalkerBits = 128;
constexpr long kMostWalkerBits = 8192;  // Twice what a double root needs at the least distance.
constexpr double kLeastLog2Reach = -900;
constexpr double kSlopeStepBits = 12;  // A slope is a difference over so small a part of the reach.
constexpr double kNodeAccuracyBits = 40;  // So that a velocity serves a step that is far longer.
// Of the slope over the reach. The next root is then about five reaches away, or more.
constexpr double kMostBendInReach = 0.2;
// Rouché's inequality fails when the relative change of the slope along half a step, and the
// distance of the root from the chord over the tube's radius, add up to nearly 1.
constexpr double kMostSlopeChange = 0.45;
constexpr double kLog2MostMiss = -3;  // Of the reach; the tube has four times that radius.
// If a step is so far below those limits and so short, and still has no proof, the fault is that of
// the balls, and no shorter step would do better.
constexpr double kTameStrain = 1e-3;
constexpr double kTameStep = 1e-4;  // Of the range, or of 1 + |k| if that is less.
// Of slope times reach. Within the limits above, f stays below half of this on a chord.
constexpr double kLog2MostOnChord = -1;

Ball scaled(Ball x, double log2) {
  acb_mul_2exp_si(x, x, std::lround(log2));
  return x;
}

double log2_size(const Ball& x) { return log2_of(upper_bound(x)); }

Ball exact_sum(Ball x, const Ball& y) {
  acb_add(x, x, y, ARF_PREC_EXACT);
  return x;
}

/// f at one value of k. Where that is a removable singularity, as a whole order is of the formula
/// for Legendre's Q, a value very near it stands in. No proof uses this.
class AtParameter final : public BallFunction {
 public:
  AtParameter(const MovingFunction& f, const Ball& k) : f_(f), k_(k) {}
  Ball enclose(const Ball& z, long bits) const override {
    Ball value = f_.enclose(z, k_, bits);
    if (is_finite(value)) return value;
    return f_.enclose(z, exact_sum(centre_of(k_), scaled(to_ball(1), -bits)), 3 * bits);
  }

 private:
  const MovingFunction& f_;
  const Ball& k_;
};

}  // namespace

std::optional<Ball> root_near(const MovingFunction& f, const Ball& k, const Ball& guess,
                              double log2_error, double log2_target, double log2_reach) {
  const AtParameter g(f, k);
  if (!is_finite(g.enclose(guess, kLeastWalkerBits - std::lround(std::min(0.0, log2_target)))))
    return std::nullopt;
  SecantRefiner refiner(g, guess, log2_error, log2_target);
  if (!refiner.refine_to(log2_target, std::exp2(log2_reach))) return std::nullopt;
  return refiner.zero();
}

std::optional<Walker> Walker::start(const MovingFunction& f, const Ball& k, Complex z, double error,
                                    double range) {
  Walker walker(f, range);
  walker.bits_ = kLeastWalkerBits;
  auto node = walker.node_at(k, to_ball(z), kInfinity);
  if (!node || !(std::log2(error) < node->log2_reach)) return std::nullopt;
  const auto root = root_near(f, k, node->z, node->log2_reach - kSlopeStepBits,
                              node->log2_reach - kNodeAccuracyBits, node->log2_reach);
  if (!root) return std::nullopt;
  walker.here_ = *node;
  walker.here_.z = *root;
  return walker;
}

Ball Walker::value(const Ball& z, const Ball& k) const {
  return AtParameter(*f_, k).enclose(z, bits_);
}

/// (f(z + offset) - f(z))/offset. It raises the precision until that has enough bits.
std::optional<Ball> Walker::quotient(const Ball& z, const Ball& k, const Ball& offset) {
  for (const long before = bits_;; bits_ += bits_ / 2) {
    const Arithmetic m{bits_};
    const Ball slope = m.div(m.sub(value(exact_sum(z, offset), k), value(z, k)), offset);
    if (acb_is_zero(slope) == 0 && acb_rel_accuracy_bits(slope) > 2 * kSlopeStepBits)
      return centre_of(slope);
    if (!is_finite(slope) || bits_ > kMostWalkerBits) {
      bits_ = before;
      return std::nullopt;
    }
  }
}

// The offsets are real, so that a root may run along a cut.
std::optional<PathNode> Walker::node_at(const Ball& k, const Ball& z, double log2_reach) {
  log2_reach = std::floor(std::min(log2_reach, std::log2(1 + std::abs(midpoint(z)))));
  for (; log2_reach > kLeastLog2Reach; --log2_reach) {
    throw_if_stopped();
    const auto slope = quotient(z, k, scaled(to_ball(1), log2_reach - kSlopeStepBits));
    const auto linear = [&](double side) {
      const auto across = quotient(z, k, scaled(to_ball(side), log2_reach));
      return across &&
             std::abs(midpoint(Arithmetic{64}.div(*across, *slope)) - 1.0) < kMostBendInReach;
    };
    if (slope && linear(1) && linear(-1)) return PathNode{k, z, *slope, log2_reach};
    if (!slope && !is_finite(value(z, k))) break;
  }
  return std::nullopt;
}

double Walker::strain_of(const Chord& chord, const PathNode& next, double& log2_miss) {
  const double log2_reach = std::min(here_.log2_reach, next.log2_reach);
  const auto slope = quotient(chord.z, chord.k, scaled(to_ball(1), log2_reach - kSlopeStepBits));
  if (!slope) return kInfinity;
  const Arithmetic m{bits_};
  log2_miss = log2_size(m.div(value(chord.z, chord.k), *slope));
  // The miss grows like the square of the step.
  double strain = std::exp2((log2_miss - log2_reach - kLog2MostMiss) / 2);
  for (const Ball& end : {here_.slope, next.slope})
    strain = std::max(strain, std::abs(midpoint(m.div(end, *slope)) - 1.0) / kMostSlopeChange);
  return strain;
}

std::optional<Ball> Walker::tube_round(const Chord& chord, const PathNode& next,
                                       double log2_miss) const {
  const double log2_reach = std::min(here_.log2_reach, next.log2_reach);
  // The thinnest tube that holds the path, but not so thin that it needs many more points. Only
  // beside a cut or a singularity is a thinner one worth them.
  const double thinnest = std::max(log2_miss + 2.5, log2_reach - 2 * kSlopeStepBits);
  for (const double log2_radius : {std::max(thinnest, log2_reach - 4), thinnest}) {
    Ball radius = scaled(to_ball(1), log2_radius);
    const TubeProof proof = prove_tube(*f_, chord, radius, next.slope, bits_);
    if (proof == TubeProof::kProved) return radius;
    if (proof == TubeProof::kUndecided) break;
  }
  return std::nullopt;
}

bool Walker::step_towards(const Ball& target, double log2_least, Steps steps) {
  const Ball way = exact_sum(target, negated(here_.k));
  const double log2_way = log2_size(way);
  for (log2_step_ = std::min(log2_step_, log2_way); log2_step_ >= std::min(log2_least, log2_way);) {
    throw_if_stopped();
    const bool last = log2_step_ >= log2_way;
    const Ball dk =
        last ? way : centre_of(Arithmetic{32}.mul(way, std::exp2(log2_step_ - log2_way)));
    const Ball k = exact_sum(here_.k, dk);
    const Ball guess = exact_sum(here_.z, centre_of(Arithmetic{96}.mul(velocity_, dk)));
    const double reach = here_.log2_reach;
    const auto z =
        root_near(*f_, k, guess, reach - kSlopeStepBits, reach - kNodeAccuracyBits, reach + 2);
    const auto next = z ? node_at(k, *z, reach + 1) : std::nullopt;
    if (!next) {
      log2_step_ -= 2;
      continue;
    }
    const Ball dz = exact_sum(next->z, negated(here_.z));
    const Chord chord{scaled(exact_sum(here_.z, next->z), -1), scaled(dz, -1),
                      scaled(exact_sum(here_.k, k), -1), scaled(dk, -1)};
    double log2_miss = 0;
    const double strain = strain_of(chord, *next, log2_miss);
    if (!(strain < 1)) {
      log2_step_ -= strain < 3 ? std::log2(1.3 * strain) : 2;
      continue;
    }
    std::optional<Ball> tube = tube_round(chord, *next, log2_miss);
    const double place = midpoint(here_.k).real();
    const bool tame = strain < kTameStrain &&
                      std::exp2(log2_step_) < kTameStep * std::min(range_, 1 + std::abs(place));
    const double log2_most = std::max(log2_size(here_.slope), log2_size(next->slope)) +
                             std::min(reach, next->log2_reach) + kLog2MostOnChord;
    if (!tube && (steps == Steps::kProvedOnly || !(tame || last_unproved_) ||
                  strays_from_chord(*f_, chord, log2_most, log2_least, bits_))) {
      log2_step_ -= 1;
      continue;
    }
    last_unproved_ = !tube;
    tube_ = std::move(tube);
    velocity_ = centre_of(Arithmetic{96}.div(dz, dk));
    here_ = *next;
    log2_step_ += std::log2(std::min(0.7 / strain, 2.0));
    bits_ = std::max(kLeastWalkerBits, bits_ - 2);  // What a close pass needed is soon too much.
    return true;
  }
  log2_step_ = log2_least;
  return false;
}

}  // namespace qzeros
