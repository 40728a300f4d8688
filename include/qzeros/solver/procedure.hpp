// The paper's procedure: shrinking rectangles round an approximate zero, then Newton steps.
#pragma once

#include <cstdint>
#include <vector>

#include "qzeros/solver/newton.hpp"
#include "qzeros/solver/rectangle.hpp"

namespace qzeros {

enum class Grade : std::uint8_t { kBad = 0, kGood = 1, kVeryGood = 2, kCluster = 3 };

const char* grade_name(Grade grade);

struct ProcedureOptions {
  std::int32_t side_points = 4;   ///< The paper's c, in the first try of the first variant.
  std::int32_t tries = 2;         ///< In a variant; each multiplies c by 1.5.
  std::int32_t integrations = 2;  ///< In a try.
};

/// What one variant hands on to the next.
struct SearchState {
  Complex anchor;                   ///< The paper's zna: the start, or the last good z.
  double half_width = 0;            ///< The paper's rd. The half-height, rad, is half of it.
  double best_log_abs = kInfinity;  ///< log |f| at the last good z.
};

struct Integration {
  std::int32_t variant = 0;
  std::int32_t attempt = 0;  ///< 2 in a second try.
  std::int32_t side_points = 0;
  Complex anchor;
  Complex centre;  ///< The paper's zn.
  double half_width = 0;
  RectangleIntegral integral;  ///< Without angles if a zero lay on the rectangle.
  double value_ratio = kNaN;   ///< The paper's vv, |f(z)/f(zn)|.
  double error_tenth = kNaN;   ///< The paper's de; 10·de bounds the error of z.
  Grade grade = Grade::kBad;
};

struct Trace {
  std::vector<Integration> integrations;
  std::vector<NewtonStep> newton;
};

struct VariantOutcome {
  /// Very good only if the Newton steps converged too.
  Grade grade = Grade::kBad;
  Complex z{kNaN, kNaN};
  double error = kNaN;
  Obstruction obstruction;  ///< The last one that was met.
};

/// Runs one variant, numbered from 1, and appends what it did to the trace.
VariantOutcome run_variant(const AnalyticFunction& f, const ProcedureOptions& options, int variant,
                           SearchState& state, Trace& trace);

}  // namespace qzeros
