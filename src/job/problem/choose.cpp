// The one place that tells the kinds of function apart.
#include "job/input/option_values.hpp"
#include "job/problem/kinds.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

std::unique_ptr<Problem> make_problem(const Target& target, const AnalyticFunction* compiled) {
  if (target.is_zeta()) return make_zeta_problem(target);
  if (target.formula.starts_with(kCompiledPrefix)) return make_compiled_problem(target, compiled);
  return make_formula_problem(target);
}

Target read_problem(const Settings& settings, Job& job) {
  return value_of(settings, "function") != nullptr ? read_user_function_options(settings, job)
                                                   : read_zeta_options(settings, job);
}

Target read_single_target(const std::string& a, const std::string& d,
                          const std::optional<std::string>& formula,
                          const std::vector<std::string>& parameters) {
  if (formula) return {"", "", *formula, parse_parameters(parameters)};
  if (a.empty()) throw InputError("give --a, or --function");
  return {parse_shape_value("a", a), parse_shape_value("d", d), "", {}};
}

Shape Target::shape() const { return {to_double(a), to_double(d)}; }

std::string Target::describe() const { return make_problem(*this)->label(); }

Target Job::target(std::size_t index) const {
  if (a.empty()) return {"", "", formula, parameters};
  return {a.at(index / d.size()), d[index % d.size()], "", {}};
}

bool Job::has_census() const { return make_problem(target(0))->has_census(*this); }

}  // namespace qzeros
