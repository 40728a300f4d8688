// The path is k(u) for a/u, with u from 0 to 1. A cubic through the last points predicts, and two
// Newton steps correct. The danger is a jump to a neighbour's path, so the correction must be small
// against the mean spacing, and against the distance to the nearest other zero, which g''/2g'
// shows. Unless the path is to be cautious, a local model serves its first part, and the rule of
// two terms carries it from there to its end.
#include "qzeros/zeta/continuation.hpp"

#include <algorithm>
#include <array>

#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "qzeros/zeta/strip.hpp"
#include "solver/find/newton_loop.hpp"
#include "zeta/names/two_terms.hpp"
#include "zeta/saddle/classical_model.hpp"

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
};

/// The cheapest evaluator that places a zero well enough. With a `model_height` of 0 it takes no
/// model.
class PathFunction final : public AnalyticFunction {
 public:
  PathFunction(const Shape& shape, double model_height)
      : shape_(shape), model_height_(model_height) {}

  Sample sample(Complex k) const override {
    if (const auto near = modelled_sum(shape_, k, model_height_)) return *near;
    // A path needs the place of its zero, and not the relative accuracy of a value beside it.
    const auto sum = saddle_sum(shape_, k);
    if (sum && sum->sample.error < kPlaceAccuracy * size_of(sum->sample.derivative))
      return sum->sample;
    return ReducedZeta(shape_).sample(k);
  }

 private:
  Shape shape_;
  double model_height_;
};

Correction correct(const Shape& shape, double model_height, Complex guess, double clearance,
                   double most_strain) {
  const NewtonRun run = run_newton(PathFunction(shape, model_height), guess,
                                   {.most_steps = 2, .reach = clearance * most_strain});
  if (run.iterates.empty()) return {guess, clearance};
  const auto& [start, first, step, first_noise] = run.iterates[0];
  const double length = std::abs(step);
  if (run.iterates.size() == 1) return {guess - step, clearance, length / clearance};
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
  return {guess - step - rest * (1.0 + curvature * rest), clearance, length / clearance};
}

/// The end of a path that has reached the rule of two terms; empty if it must go on by steps.
std::optional<Path> carry(const Shape& from, const Path& path, const Shape& to, double usual) {
  const auto k = carry_zero(from, path.k, to);
  if (!k || k->real() < kCarriedTo) return std::nullopt;
  const double above = k->imag() - to.strip_top();
  if (above > kClearOfPoles) return Path{PathEnd::kLeftStrip, *k, usual, path.steps + 1};
  if (above > -kClearOfPoles) return std::nullopt;
  const Correction end = correct(to, 0, *k, usual, kMostCarriedCorrection);
  if (!(end.strain < kMostCarriedCorrection)) return std::nullopt;
  return Path{PathEnd::kArrived, end.k, end.clearance, path.steps + 1};
}

}  // namespace

Path follow_zero(const Shape& shape, Complex limit, Complex linear, double caution) {
  const double y = limit.imag();
  const double usual = mean_spacing(y) / kPi;
  const double allowed = kMostCorrection / caution;
  // The first step moves the zero little, and changes no term of g by much.
  const double change = y * y * y * shape.rate() / (3 * kPi) + y * y / (3 * shape.a * shape.d);
  double step = std::min(0.5 * usual / std::abs(linear - limit), 0.5 / change) / caution;

  Predictor predict(limit, linear - limit);
  Path path{PathEnd::kLost, limit, usual, 0};
  double top = kInfinity;
  const bool quick = caution == 1 && y >= kLowestModel && !zeros_wander(shape);
  bool may_carry = quick;
  for (double u = 0; path.steps < kMostPathSteps * caution && step > kShortestStep; ++path.steps) {
    throw_if_stopped();
    const double next = u + 1.1 * step > 1 ? 1 : u + step;
    const Shape there{shape.a / next, shape.d};
    const Complex guess = predict(next);
    // A guess far above the poles is not worth a sum of the series.
    const Correction found = guess.imag() > there.strip_top() + 1
                                 ? Correction{}
                                 : correct(there, quick ? y : 0, guess, usual, kMostCorrection);
    const double factor = std::pow(kAim * allowed / found.strain, 0.25);
    if (!(found.strain < allowed)) {
      step = (next - u) * (factor > 0.3 ? std::min(factor, 0.6) : 0.3);
      continue;
    }
    step = (next - u) * std::min(factor, kMostStepGrowth);
    u = next;
    top = there.strip_top();
    predict.add(u, found.k);
    path.k = found.k;
    path.clearance = found.clearance;
    // Near the poles a zero may ride down with them; it has left if they have far to go.
    if (path.k.imag() >= top - (top > shape.strip_top() + 1 ? kNearPoles : 0)) break;
    if (u == 1) return {PathEnd::kArrived, path.k, path.clearance, path.steps + 1};
    if (may_carry && path.k.real() > kCarriedFrom) {
      if (const auto end = carry(there, path, shape, usual)) return *end;
      may_carry = false;
    }
  }
  if (path.k.imag() >= top - kNearPoles) path.end = PathEnd::kLeftStrip;
  return path;
}

}  // namespace qzeros
