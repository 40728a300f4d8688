#include "job/problem/kind.hpp"

namespace qzeros {
namespace {

constexpr const char* kLogParameter = "--log";
constexpr const char* kDerivativeParameter = "--derivative";

FunctionKind kind_of_text(std::string_view function, const Parameters& parameters) {
  const ValueForm form{parameters.contains(kLogParameter),
                       parameters.contains(kDerivativeParameter)};
  if (function.starts_with(kCompiledPrefix)) return CompiledKind{};
  if (function.starts_with(kValuesPrefix)) return CallableKind{form};
  if (function.starts_with(kCommandPrefix))
    return CommandKind{form, std::string(function.substr(kCommandPrefix.size()))};
  if (function.starts_with(kPulsePrefix)) return PulseKind{};
  return FormulaKind{};
}

}  // namespace

FunctionKind kind_of(const Target& target) {
  return target.is_zeta() ? ZetaKind{} : kind_of_text(target.formula, target.parameters);
}

FunctionKind kind_of(const Job& job) {
  return job.a.empty() ? kind_of_text(job.formula, job.parameters) : ZetaKind{};
}

void write_form(ValueForm form, Parameters& parameters) {
  if (form.log) parameters[kLogParameter] = "true";
  if (form.derivative) parameters[kDerivativeParameter] = "true";
}

std::optional<ValueForm> value_form(const FunctionKind& kind) {
  if (const auto* callable = std::get_if<CallableKind>(&kind)) return callable->form;
  if (const auto* command = std::get_if<CommandKind>(&kind)) return command->form;
  return std::nullopt;
}

}  // namespace qzeros
