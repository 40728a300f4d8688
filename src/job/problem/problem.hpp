// All that differs between the kinds of function: ζ#, a formula, compiled code. Input, planning and
// work ask a Problem, and never ask what kind it is. Only choose.cpp knows that.
#pragma once

#include <memory>

#include "job/problem/kind.hpp"
#include "job/problem/sections/census_rules.hpp"
#include "job/problem/sections/cost_model.hpp"
#include "job/problem/sections/evaluators.hpp"
#include "job/problem/sections/naming.hpp"
#include "job/problem/sections/proof_rules.hpp"
#include "job/problem/sections/start_rules.hpp"

namespace qzeros {

/// One target of a job. The master makes one for each plan, and a worker one for each task, so
/// making one must be cheap. It serves one thread, except that after `require_function` several
/// may call `value_at`. Code that needs only one of these sections takes only that.
class Problem : public Naming,
                public Evaluators,
                public StartRules,
                public CensusRules,
                public ProofRules,
                public CostModel {};

std::unique_ptr<Problem> make_problem(const Target& target, OwnCode code = {});

/// Reads the options that belong to one kind of function, and gives the costliest target.
Target read_problem(const Settings& settings, Job& job);

/// The options that stand for a function of the library's user, and why its list in this box may be
/// incomplete whatever the search finds.
std::pair<Settings, std::string> options_for(const AnalyticFunction& f, const Box& box);

/// The function of `qzeros eval`, which has no job.
Target read_single_target(const std::string& a, const std::string& d,
                          const std::optional<std::string>& formula,
                          const std::vector<std::string>& parameters);

}  // namespace qzeros
