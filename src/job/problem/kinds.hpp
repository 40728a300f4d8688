// What each kind of function offers to choose.cpp.
#pragma once

#include "job/problem/problem.hpp"

namespace qzeros {

std::unique_ptr<Problem> make_zeta_problem(const Target& target);
std::unique_ptr<Problem> make_formula_problem(const Target& target);
std::unique_ptr<Problem> make_compiled_problem(const Target& target, const AnalyticFunction* f);

std::unique_ptr<Problem> make_values_problem(const Target& target, const AnalyticFunction* f);

/// Whether the text of a `function` stands for one that gives only values.
inline bool gives_values(std::string_view function) {
  return function.starts_with(kValuesPrefix) || function.starts_with(kCommandPrefix);
}
/// The options of such a function; for any other they are refused.
void read_value_options(const Settings& settings, Job& job);

/// These give the costliest target.
Target read_zeta_options(const Settings& settings, Job& job);
Target read_user_function_options(const Settings& settings, Job& job);

}  // namespace qzeros
