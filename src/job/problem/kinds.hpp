// What each kind of function offers to choose.cpp.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

std::unique_ptr<Problem> make_zeta_problem(const Target& target);
std::unique_ptr<Problem> make_formula_problem(const Target& target);
std::unique_ptr<Problem> make_compiled_problem(const Target& target, const AnalyticFunction* f);
std::unique_ptr<Problem> make_values_problem(const Target& target, const ValueFunction* f);
std::unique_ptr<Problem> make_pulse_problem(const Target& target);

/// The options of a function that gives only values; for any other they are refused.
void read_value_options(const Settings& settings, Job& job);

/// These give the costliest target.
Target read_zeta_options(const Settings& settings, Job& job);
Target read_pulse_options(const Settings& settings, Job& job);
Target read_user_function_options(const Settings& settings, Job& job);

}  // namespace qzeros
