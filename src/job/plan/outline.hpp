// What a plan is built round: its starts, and its survey.
#pragma once

#include "job/plan/survey.hpp"
#include "job/problem/problem.hpp"

namespace qzeros {

struct Outline {
  std::unique_ptr<Starts> starts;
  std::unique_ptr<Survey> survey;  ///< Null without a census.
};

/// Changes today's outline into that of the release which wrote the job's checkpoint, if the job is
/// planned only to read that. old_plans.cpp is the one place that knows what those releases did.
void apply_old_plan(const Job& job, const Target& target, const Problem& problem, Outline& outline);

}  // namespace qzeros
