// The path is k(u) for a/u, with u from 0 to 1. A cubic through the last points predicts, and two
// Newton steps correct. The danger is a jump to a neighbour's path, so the correction must be small
// against the mean spacing, and against the distance to the nearest other zero, which g''/2g'
// shows. Unless the path is to be cautious, a local model serves its first part, and the rule of
// two terms carries it from there to its end. The way back takes the same steps, in log a.
#include "qzeros/zeta/continuation.hpp"

#include <algorithm>
#include <array>

#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "qzeros/zeta/strip.hpp"
#include "solver/find/newton_loop.hpp"
#include "zeta/cutoff/cutoff.hpp"
#include "zeta/names/limits.hpp"
#include "zeta/names/saddle_terms.hpp"
#include "zeta/names/two_terms.hpp"
#include "zeta/names/way_back.hpp"
#include "zeta/saddle/classical_model.hpp"
#include "zeta/saddle/contour.hpp"
#include "zeta/saddle/normalisation.hpp"

namespace qzeros {
namespace {

constexpr double kMostCorrection = 0.15;  // Of the clearance, which is spacing/π as a rule.
constexpr double kAim = 0.3;              // The part of that which a step aims at.
// Doubling multiplies the predictor's error by 16 at most, which keeps it below a spacing.
constexpr double kMostStepGrowth = 2;
// Of a point of the path: a thousandth of the correction that a step may need.
constexpr double kPlaceAccuracy = 5e-5;
// In u. A path that needs shorter steps has met another zero or a pole.
constexpr double kShortestStep = 1e-11;
constexpr int kMostPathSteps = 4000;
constexpr double kNearPoles = 0.25;  // This close below the poles, they steer the zero.
// A shorter correction than this, in errors of g, shows no curvature, unless g' changes plainly.
constexpr double kCurvatureNoise = 1e4;
constexpr double kLeastTurn = 0.01;
constexpr double kTurnNoise = 100;

// The rest beside the two terms is about Σ n^(-Re k - 1/2) over n ≥ 2: 0.56 at the first of these
// real parts, and 0.27 at the second.
constexpr double kCarriedFrom = 1.6;
constexpr double kCarriedTo = 2.2;
constexpr double kMostCarriedCorrection = 0.3;
constexpr double kClearOfPoles = 3;  // This far from them, their factor K is 1 to 1e-8.

// The poles' own term in g is about 1. Where log |g'| exceeds this, a zero does not feel them: it
// passes between them, and may come back into the strip.
constexpr double kLogFreeOfPoles = 20;
// Times the strip's top. A zero that comes back has risen to 1.43 at most, and the next row of
// poles is at √3.
constexpr double kHighestFree = 1.49;

// A value in multiple precision costs as much as a hundred others, or more.
constexpr int kMostCostlyValuesBack = 200;
constexpr double kFirstStepBack = 1e-3;    // In k. It has no tangent to go by.
constexpr double kNearlyClassical = 0.02;  // Of `change_from_limit`.

/// Newton's form of the polynomial through the last four points; u = 0 counts twice.
class Predictor {
 public:
  Predictor(Complex limit, Complex tangent) : differences_{limit, tangent} {}

  Complex operator()(double u) const {
    Complex k = 0;
    for (std::size_t i = count_; i-- > 0;) k = k * (u - nodes_[i]) + differences_[i];
    return k;
  }

  void add(double u, Complex k) {
    count_ = std::min(count_ + 1, nodes_.size());
    std::array<Complex, 4> differences{k};
    for (std::size_t i = 1; i < count_; ++i) {
      differences[i] = (differences[i - 1] - differences_[i - 1]) / (u - nodes_[i - 1]);
    }
    differences_ = differences;
    nodes_ = {u, nodes_[0], nodes_[1], nodes_[2]};
  }

 private:
  std::array<double, 4> nodes_{};  ///< The newest first.
  std::array<Complex, 4> differences_;
  std::size_t count_ = 2;
};

struct Correction {
  Complex k;
  double clearance = 0;
  double strain = kInfinity;  ///< The correction over the clearance.
  bool free = false;          ///< Of the poles.
};

/// The cheapest evaluator that places a zero well enough. With a `model_height` of 0 it takes no
/// model. On a path that was `free` of the poles at its last point, the saddle terms come first.
class PathFunction final : public AnalyticFunction {
 public:
  PathFunction(const Shape& shape, double model_height, bool free)
      : shape_(shape), model_height_(model_height), free_(free) {}

  Sample sample(Complex k) const override {
    if (const auto near = modelled_sum(shape_, k, model_height_)) return *near;
    // A path needs the place of its zero, and not the relative accuracy of a value beside it.
    const auto places = [](const Sample& g) {
      return g.error < kPlaceAccuracy * size_of(g.derivative);
    };
    if (const auto terms = free_ ? sum_of_saddle_terms(shape_, k) : std::nullopt;
        terms && places(*terms))
      return *terms;
    if (const auto sum = saddle_sum(shape_, k); sum && places(sum->sample)) return sum->sample;
    ++costly_values_;
    if (k.imag() <= shape_.strip_top() + 1)
      return has_g(k) ? reduced_value(shape_, k) : ReducedZeta(shape_).sample(k);
    // Far above the poles, a value is not worth a sum of the series.
    const auto precise = precise_saddle_sum(shape_, k);
    return precise && places(precise->sample) ? precise->sample : Sample{kNaN, kNaN, kNaN};
  }

  int costly_values() const { return costly_values_; }
  /// Without the saddle-point form, the values are those of ζ#, whose size says nothing of this.
  bool is_free(Complex k, const Sample& g) const {
    return has_g(k) && g.log_scale + std::log(std::abs(g.derivative)) > kLogFreeOfPoles;
  }

 private:
  bool has_g(Complex k) const { return has_saddle_form(shape_) || has_hairpin_only(shape_, k); }

  Shape shape_;
  double model_height_;
  bool free_;
  mutable int costly_values_ = 0;
};

Correction correct(const PathFunction& g, Complex guess, double clearance, double most_strain) {
  const NewtonRun run = run_newton(g, guess, {.most_steps = 2, .reach = clearance * most_strain});
  if (run.iterates.empty()) return {guess, clearance};
  const auto& [start, first, step, first_noise] = run.iterates[0];
  const double length = std::abs(step);
  if (run.iterates.size() == 1)
    return {guess - step, clearance, length / clearance, g.is_free(guess, first)};
  const Sample& second = run.iterates[1].sample;
  const Complex rest = run.iterates[1].step;
  const Complex turn =
      first.derivative / second.derivative * std::exp(first.log_scale - second.log_scale);
  Complex curvature = 0;
  const double noise = first_noise + kEpsilon * std::abs(guess);
  // Beside another zero g' is small and the noise large, but so is the change of g'.
  const bool turned = std::abs(turn - 1.0) > kLeastTurn + kTurnNoise * noise;
  if (length > kCurvatureNoise * noise || turned) {
    curvature = (turn - 1.0) / (2.0 * step);
    clearance = std::min(clearance, 1 / std::abs(curvature));
    if (std::abs(rest) > 4 * noise || !turned)
      clearance = std::min(clearance, length * length / std::abs(rest));
  }
  return {guess - step - rest * (1.0 + curvature * rest), clearance, length / clearance,
          g.is_free(guess, first)};
}

/// The end of a path that has reached the rule of two terms; empty if it must go on by steps.
std::optional<Path> carry(const Shape& from, const Path& path, const Shape& to, double usual) {
  const auto k = carry_zero(from, path.k, to);
  if (!k || k->real() < kCarriedTo) return std::nullopt;
  const double above = k->imag() - to.strip_top();
  if (above > kClearOfPoles) return Path{PathEnd::kLeftStrip, *k, usual, path.steps + 1};
  if (above > -kClearOfPoles) return std::nullopt;
  const Correction end = correct({to, 0, false}, *k, usual, kMostCarriedCorrection);
  if (!(end.strain < kMostCarriedCorrection)) return std::nullopt;
  return Path{PathEnd::kArrived, end.k, end.clearance, path.steps + 1};
}

/// About the most that a term of g at the height y differs from its limit, in its log.
double change_from_limit(const Shape& shape, double y) {
  return y * y * y * shape.rate() / (3 * table_of(shape.cutoff).first_pole()) +
         y * y / (3 * shape.a * shape.d);
}

/// The factor for the next step, after one that was taken or refused.
double step_factor(double strain, double allowed) {
  const double factor = std::pow(kAim * allowed / strain, 0.25);
  if (strain < allowed) return std::min(factor, kMostStepGrowth);
  return factor > 0.3 ? std::min(factor, 0.6) : 0.3;
}

}  // namespace

Path follow_zero(const Shape& shape, Complex limit, Complex linear, double caution) {
  const double y = limit.imag();
  const double usual = mean_spacing(shape.cutoff, y) / kPi;
  const double allowed = kMostCorrection / caution;
  // The first step moves the zero little, and changes no term of g by much.
  const double change = change_from_limit(shape, y);
  double step = std::min(0.5 * usual / std::abs(linear - limit), 0.5 / change) / caution;

  Predictor predict(limit, linear - limit);
  Path path{PathEnd::kLost, limit, usual, 0};
  double top = kInfinity;
  const bool quick = caution == 1 && y >= kLowestModel && !zeros_wander(shape);
  bool may_carry = quick;
  bool free = false;
  for (double u = 0; path.steps < kMostPathSteps * caution && step > kShortestStep; ++path.steps) {
    throw_if_stopped();
    const double next = u + 1.1 * step > 1 ? 1 : u + step;
    const Shape there = with_a(shape, shape.a / next);
    const Complex guess = predict(next);
    const Correction found =
        guess.imag() > there.strip_top() + 1 && !free
            ? Correction{}
            : correct({there, quick ? y : 0, free}, guess, usual, kMostCorrection);
    step = (next - u) * step_factor(found.strain, allowed);
    if (!(found.strain < allowed)) continue;
    free = found.free;
    u = next;
    top = there.strip_top();
    predict.add(u, found.k);
    path.k = found.k;
    path.clearance = found.clearance;
    // Near the poles a zero may ride down with them; it has left if they have far to go.
    const double highest = top - (top > shape.strip_top() + 1 ? kNearPoles : 0);
    if (path.k.imag() >= (free && u < 1 ? kHighestFree * top : highest)) break;
    if (u == 1) return {PathEnd::kArrived, path.k, path.clearance, path.steps + 1};
    if (may_carry && path.k.real() > kCarriedFrom) {
      if (const auto end = carry(there, path, shape, usual)) return *end;
      may_carry = false;
    }
  }
  if (path.k.imag() >= top - kNearPoles) path.end = PathEnd::kLeftStrip;
  return path;
}

std::optional<Complex> follow_zero_back(const Shape& shape, Complex k) {
  Predictor predict(k, 0);
  double step = kFirstStepBack / std::abs(k);
  double log_growth = 0;
  int costly_values = 0;
  bool free = false;
  for (int i = 0; i < kMostPathSteps && step > kShortestStep; ++i) {
    throw_if_stopped();
    const double next = log_growth + step;
    const Shape there = with_a(shape, shape.a * std::exp(next));
    const PathFunction g(there, 0, free);
    const Correction found =
        correct(g, predict(next), mean_spacing(shape.cutoff, k.imag()) / kPi, kMostCorrection);
    costly_values += g.costly_values();
    if (costly_values > kMostCostlyValuesBack) break;
    step *= step_factor(found.strain, kMostCorrection);
    if (!(found.strain < kMostCorrection)) continue;
    log_growth = next;
    k = found.k;
    free = found.free;
    predict.add(next, k);
    if (!(k.imag() > 0) || (!free && k.imag() > there.strip_top())) break;
    if (change_from_limit(there, std::abs(k)) < kNearlyClassical) return k;
  }
  return std::nullopt;
}

}  // namespace qzeros
