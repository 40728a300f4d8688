// The functions of the q-world: ζ# and its companion, and those made of q-Pochhammer symbols.
#pragma once

#include "formula/builtins/builtins.hpp"

namespace qzeros {

/// Formula (1) of the paper, with E + Sign in its fractions. The arguments are a, d and k.
template <int Sign>
struct SharpSeries {
  static Ball value(std::span<const Ball> x, long bits);
  static bool has_no_pole(std::span<const Ball> x);
  /// The value is the quotient of these two, which are entire.
  static Ball numerator(std::span<const Ball> x, long bits);
  static Ball denominator(std::span<const Ball> x, long bits);
};
/// By the saddle-point form; NaN where that is not right to rounding error.
FastValue fast_sharp_zeta(double a, double d, Complex k);
std::optional<std::string> check_shape(std::span<const Argument> x);

/// The product of 1 - a·q^n over all n ≥ 0.
Ball q_pochhammer(std::span<const Ball> x, long bits);
/// These take q as the last argument.
bool nome_is_inside(std::span<const Ball> x);
std::optional<std::string> check_nome(std::span<const Argument> x);
std::optional<std::string> q_gamma_outside(std::span<const Argument> x);
std::optional<std::string> theta_product(std::span<const Argument> x);
std::optional<std::string> finite_q_pochhammer(std::span<const Argument> x);

}  // namespace qzeros
