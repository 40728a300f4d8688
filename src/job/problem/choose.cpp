// From the kind of a function to its Problem and its options.
#include "formula/expression.hpp"
#include "job/input/option_values.hpp"
#include "job/points/typeset.hpp"
#include "job/problem/kinds.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {

std::unique_ptr<Problem> make_problem(const Target& target, OwnCode code) {
  const FunctionKind kind = kind_of(target);
  if (std::holds_alternative<ZetaKind>(kind)) return make_zeta_problem(target);
  if (std::holds_alternative<CompiledKind>(kind))
    return make_compiled_problem(target, code_as<AnalyticFunction>(code));
  if (gives_values(kind)) return make_values_problem(target, code_as<ValueFunction>(code));
  if (std::holds_alternative<PulseKind>(kind)) return make_pulse_problem(target);
  return make_formula_problem(target);
}

Target read_problem(const Settings& settings, Job& job) {
  if (settings.contains("pulse") || settings.contains("pulse-samples"))
    return read_pulse_options(settings, job);
  return settings.contains("function") || settings.contains("command")
             ? read_user_function_options(settings, job)
             : read_zeta_options(settings, job);
}

Settings options_for(const AnalyticFunction& f) {
  const auto* formula = dynamic_cast<const Formula*>(&f);
  if (formula == nullptr || formula->expression().text.empty())
    return {{"function", {std::string(kCompiledPrefix)}}};
  Settings settings{{"function", {formula->expression().text}}};
  for (const auto& [name, value] : formula->expression().parameters)
    settings["param"].push_back(std::string(name).append("=").append(value));
  return settings;
}

Target read_single_target(const std::string& a, const std::string& d, const std::string& cutoff,
                          const std::optional<std::string>& formula,
                          const std::vector<std::string>& parameters) {
  if (formula) {
    Target target{"", "", plain_math(*formula), parse_parameters(parameters)};
    for (auto& [name, value] : target.parameters) value = plain_math(value);
    return target;
  }
  if (a.empty()) throw InputError("give --a, or --function");
  Target target{parse_shape_value("a", a), parse_shape_value("d", d), "", {}};
  write_cutoff(parse_cutoff(cutoff), target.parameters);
  return target;
}

Shape Target::shape() const {
  return {to_double(a), to_double(d),
          is_zeta() ? std::get<ZetaKind>(kind_of(*this)).cutoff : Cutoff{}};
}

std::string Target::describe() const { return make_problem(*this)->facts().label; }

Target Job::target(std::size_t index) const {
  if (!listed.empty()) return listed.at(index);
  const std::size_t place = sweep_place(index);
  if (!a.empty()) return {a.at(place / d.size()), d[place % d.size()], "", parameters};
  Target swept{"", "", formula, parameters};
  if (!sweep_name.empty()) swept.parameters[sweep_name] = sweep_values.at(place);
  return swept;
}

bool Job::has_census() const {
  return a.empty() ? re.has_value() || !listed.empty()
                   : zeros.empty() && start == StartMethod::kContinuation;
}

}  // namespace qzeros
