// The functions of the q-world: ζ# with its cut-offs, and those made of q-Pochhammer symbols.
#pragma once

#include "formula/builtins/builtins.hpp"

namespace qzeros {

/// Formula (1) of the paper, for any cut-off. The arguments are a number for the cut-off, a, d and
/// k.
struct SharpSeries {
  /// By the saddle-point form; NaN where that is not right to rounding error.
  static FastValue fast(double cutoff, double a, double d, Complex k);
  static Ball value(std::span<const Ball> x, long bits);
  static bool has_no_pole(std::span<const Ball> x);
  /// The value is the quotient of these two, which are entire.
  static Ball numerator(std::span<const Ball> x, long bits);
  static Ball denominator(std::span<const Ball> x, long bits);
};
/// These check their arguments, and give a call of that function.
std::optional<std::string> sharp_zeta_plus(std::span<const Argument> x);
std::optional<std::string> sharp_zeta_minus(std::span<const Argument> x);
std::optional<std::string> sharp_l(std::span<const Argument> x);

/// The product of 1 - a·q^n over all n ≥ 0.
Ball q_pochhammer(std::span<const Ball> x, long bits);
/// These take q as the last argument.
bool nome_is_inside(std::span<const Ball> x);
std::optional<std::string> check_nome(std::span<const Argument> x);
std::optional<std::string> q_gamma_outside(std::span<const Argument> x);
std::optional<std::string> theta_product(std::span<const Argument> x);
std::optional<std::string> finite_q_pochhammer(std::span<const Argument> x);

}  // namespace qzeros
