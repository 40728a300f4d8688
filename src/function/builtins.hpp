// The functions that a formula may call.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "qzeros/function/ball.hpp"

namespace qzeros {

/// Where the principal branch jumps.
enum class Cut {
  kNone,
  kNegative,             ///< Real and at most 0.
  kNegativeUnlessWhole,  ///< The same, unless the order is a whole number.
  kBelowOne,             ///< Real and at most 1.
  kRealOutside,          ///< Real and at least 1 in size.
  kImaginaryOutside,
};

struct FastValue {
  Complex value;
  Complex derivative;
  double error = 0;  ///< Beyond a few roundings of `value`.
};

struct Builtin {
  std::string_view name;
  Cut cut = Cut::kNone;
  FastValue (*fast)(Complex) = nullptr;  ///< May be missing.
  void (*unary)(acb_struct*, const acb_struct*, slong) = nullptr;
  void (*with_order)(acb_struct*, const acb_struct*, const acb_struct*, slong) = nullptr;
  /// If it has poles: the function as a quotient of two without any.
  std::string_view quotient = {};
  /// If its cut is the negative axis: its continuation across that from above (s = 1) or below
  /// (s = -1), for the order nu. Or, without s: the function in terms of others that have those.
  std::string_view continued = {};

  std::size_t arguments = with_order == nullptr ? 1 : 2;
  FastValue (*fast_with_order)(double, Complex) = nullptr;
  Ball (*general)(std::span<const Ball>, long bits) = nullptr;
  /// In place of all that: the function as a formula, and perhaps another for a whole nu ≥ 0.
  std::string_view definition = {};
  std::string_view for_whole_order = {};
};

/// Null for an unknown name. Knows the usual other spellings, such as ln and arcsin.
const Builtin* find_builtin(std::string_view name);
/// Of those with that name, the one with so many arguments.
const Builtin* find_builtin(std::string_view name, std::size_t arguments);
/// Of the functions in builtins.cpp, which take z and perhaps an order.
std::string builtin_names();
std::span<const Builtin> special_functions();
/// Of all functions that users may call.
std::vector<std::string> function_names();

/// Whether the ball has width across the cut and meets it.
bool straddles(Cut cut, const Ball& z);

}  // namespace qzeros
