// The kinds of function. Files and tasks spell a kind as a prefix of `Target::formula`, and its
// flags as parameters that no user can name. Only kind.cpp reads that spelling.
#pragma once

#include <variant>

#include "qzeros/job/job.hpp"

namespace qzeros {

/// What a function that gives only values returns.
struct ValueForm {
  bool log = false;         ///< Its logarithm, in place of its value.
  bool derivative = false;  ///< The derivative of that too, when it is asked for.
};

struct ZetaKind {
  Cutoff cutoff;
};
struct FormulaKind {};
/// An AnalyticFunction of the program that links the library.
struct CompiledKind {};
/// A callable in C++ or Python, which gives only values.
struct CallableKind {
  ValueForm form;
};
/// An outside program, which gives only values.
struct CommandKind {
  ValueForm form;
  std::string text;  ///< For /bin/sh.
};
/// The scattering coefficient of a sampled pulse.
struct PulseKind {};

inline constexpr std::string_view kPulsePrefix = "pulse: ";
/// Holds the samples. A result has them in its job, and its regions have only their checksum.
inline constexpr const char* kSamplesParameter = "--samples";

using FunctionKind =
    std::variant<ZetaKind, FormulaKind, CompiledKind, CallableKind, CommandKind, PulseKind>;

FunctionKind kind_of(const Target& target);
/// All targets of a job are of one kind.
FunctionKind kind_of(const Job& job);
/// Spells the form among the parameters of a job.
void write_form(ValueForm form, Parameters& parameters);

/// Likewise. The paper's cut-off is not spelt.
void write_cutoff(Cutoff cutoff, Parameters& parameters);

/// Empty unless the function gives only values.
std::optional<ValueForm> value_form(const FunctionKind& kind);
inline bool gives_values(const FunctionKind& kind) { return value_form(kind).has_value(); }
/// Whether a job only names the function, so that the same job may mean another function later.
inline bool is_users_code(const FunctionKind& kind) {
  return std::holds_alternative<CompiledKind>(kind) || gives_values(kind);
}

class ValueFunction;
/// The function of the library's user, if this program has one. It serves a CompiledKind, or a
/// function that gives only values.
using OwnCode = std::variant<std::monostate, const AnalyticFunction*, const ValueFunction*>;

/// Null if the code is not of that type.
template <class Function>
const Function* code_as(const OwnCode& code) {
  const auto* held = std::get_if<const Function*>(&code);
  return held != nullptr ? *held : nullptr;
}

}  // namespace qzeros
