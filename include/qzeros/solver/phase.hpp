// Following log f along a path with controlled steps, and counting by the argument principle.
#pragma once

#include <cstdint>
#include <string>

#include "qzeros/solver/box.hpp"

namespace qzeros {

/// Why log f could not be followed. The numbers are stored in checkpoints.
enum class Obstacle : std::uint8_t {
  kNone = 0,
  kZeroOrPole = 1,  ///< On or very near the path.
  kVanishes = 2,    ///< The value is no larger than its error.
  kNotFinite = 3,
  kJump = 4,
  kEssential = 5,
  kTooMuchWork = 6,
  kBranchPoint = 7,
  kZeroAtBranchPoint = 8,
  kMiscount = 9,  ///< A count and a search of one box differ.
  kNotAnalytic = 10,
  kNoise = 11,
  kValueLimit = 12,   ///< That which the user has set.
  kDiverges = 13,     ///< An infinite sum or product.
  kUnexplained = 14,  ///< The audit of a search by values objects.
  kDrowned = 15,      ///< In the absolute noise that the user has stated.
  kUnnamedPole = 16,  ///< Though the user has named all.
  kNoisierThanStated = 17,
  kNearAxis = 18,    ///< The samples of a pulse do not tell on which side of it a zero lies.
  kUnbalanced = 19,  ///< The energy of a pulse.
};

/// Thrown by the functions that follow a path; the solver's entry points catch it.
struct Obstruction {
  Obstacle obstacle = Obstacle::kNone;
  Complex where;

  /// Whether a slightly different path may get through.
  bool avoidable() const {
    return obstacle >= Obstacle::kZeroOrPole && obstacle <= Obstacle::kNotFinite;
  }
  std::string describe() const;
};

struct PathPoint {
  Complex z;
  Complex log;       ///< log f, up to a multiple of 2πi.
  Complex slope;     ///< f'/f.
  double noise = 0;  ///< The error of `log`.
};

struct LogChange {
  Complex change;    ///< Of log f.
  Complex integral;  ///< Of log f, less its value at the start.
};

/// Samples a function along paths, within a budget of evaluations.
class PathSampler {
 public:
  PathSampler(const AnalyticFunction& f, std::int64_t budget) : f_(f), budget_(budget) {}

  /// A sample whose phase can be trusted.
  Sample sample(Complex z);
  PathPoint at(Complex z);

  /// Halves the segment until f'/f predicts the change of log f on every part, so that no turn of
  /// the phase can hide. A zero or pole within about `clearance` of it is an obstruction.
  LogChange follow(const PathPoint& from, const PathPoint& to, double clearance);

  void extend_budget(std::int64_t evaluations) { budget_ += evaluations; }

 private:
  const AnalyticFunction& f_;
  std::int64_t budget_;
};

/// log f(to) - log f(from), on the branch that is nearest to `expected`.
Complex log_change_near(const PathPoint& from, const PathPoint& to, Complex expected);

struct Count {
  std::int64_t winding = 0;  ///< Zeros less poles.
  Obstruction obstruction;   ///< If there is one, `winding` means nothing.
};

/// The turn of a phase along a path. One continuous branch of it is within 1.5 of `first` at the
/// start, and within 1.5 of `last` + 2π·`circuits` at the end.
struct Turn {
  double first = 0;
  double last = 0;
  std::int64_t circuits = 0;
};

struct ProvedPath {
  bool proved = false;
  Turn turn;
  Complex stuck;  ///< Where the proof ended, if it failed.
};

/// The winding number of f round a box, from steps of at most `longest_step`, or 1/4096 of a side.
Count count_in_box(const AnalyticFunction& f, const Box& box, double longest_step);

}  // namespace qzeros
