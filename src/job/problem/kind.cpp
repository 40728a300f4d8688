#include "job/problem/kind.hpp"

#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {
namespace {

constexpr const char* kLogParameter = "--log";
constexpr const char* kDerivativeParameter = "--derivative";

constexpr const char* kCutoffParameter = "cutoff";  // ζ# has no parameters of the user's.

FunctionKind zeta_kind(const Parameters& parameters) {
  const auto name = parameters.find(kCutoffParameter);
  return ZetaKind{name == parameters.end() ? Cutoff{} : parse_cutoff(name->second)};
}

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
  return target.is_zeta() ? zeta_kind(target.parameters)
                          : kind_of_text(target.formula, target.parameters);
}

FunctionKind kind_of(const Job& job) {
  return job.a.empty() ? kind_of_text(job.formula, job.parameters) : zeta_kind(job.parameters);
}

void write_form(ValueForm form, Parameters& parameters) {
  if (form.log) parameters[kLogParameter] = "true";
  if (form.derivative) parameters[kDerivativeParameter] = "true";
}

void write_cutoff(Cutoff cutoff, Parameters& parameters) {
  if (!cutoff.is_plus()) parameters[kCutoffParameter] = cutoff_name(cutoff);
}

std::optional<ValueForm> value_form(const FunctionKind& kind) {
  if (const auto* callable = std::get_if<CallableKind>(&kind)) return callable->form;
  if (const auto* command = std::get_if<CommandKind>(&kind)) return command->form;
  return std::nullopt;
}

}  // namespace qzeros
