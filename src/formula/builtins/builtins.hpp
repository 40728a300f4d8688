// The functions that a formula may call.
#pragma once

#include <cmath>
#include <optional>
#include <span>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include "function/scaled.hpp"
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
  int exponent = 0;  ///< All three are to be multiplied by 2^exponent.
};

inline constexpr double kUnderflow = 1e-290;  ///< An absolute error that covers underflow.

/// The same number with another exponent. Its error is infinite if it overflows.
inline FastValue with_exponent(const FastValue& x, int exponent) {
  if (x.exponent == exponent) return x;
  const int shift = x.exponent - exponent;
  const Complex value = times_power_of_two(x.value, shift);
  return {value, times_power_of_two(x.derivative, shift),
          is_finite(value) ? std::scalbn(x.error, shift) + kUnderflow : kInfinity, exponent};
}

/// The values of a function beyond its cut, as a formula.
struct Continuation {
  enum class Kind {
    kNone,
    /// The same function, written in others whose cuts can be crossed.
    kRewritten,
    /// Continued across the negative axis, from above for s = 1 and from below for s = -1.
    kTwoSided,
    /// Likewise, but as its own principal value on one side and that plus its jump on the other.
    /// The calls of the function itself in this formula then count as having no cut.
    kByJump,
  };
  Kind kind = Kind::kNone;
  std::string_view formula = {};
};

/// What is known of an argument when a formula is read.
struct Argument {
  std::optional<long> whole;
  std::optional<Ball> constant;
  bool has_z = false;
};

/// One row says all about one function. In its formulas the last argument is z, and the earlier
/// ones are nu, nb, nc and nd.
struct Builtin {
  std::string_view name;
  std::size_t arguments = 1;

  // Its values in balls: one of the first three, or else a definition in other functions.
  void (*unary)(acb_struct*, const acb_struct*, slong) = nullptr;
  void (*with_order)(acb_struct*, const acb_struct*, const acb_struct*, slong) = nullptr;
  Ball (*general)(std::span<const Ball>, long bits) = nullptr;
  std::string_view definition = {};
  std::string_view for_whole_order = {};  ///< Another definition, for a whole nu ≥ 0.
  /// Throws a FormulaFault if the arguments are not allowed. It may give a definition for them.
  std::optional<std::string> (*for_constants)(std::span<const Argument>) = nullptr;
  /// In place of `general`, for ₂F₁: it is told which parameters differ by whole numbers.
  Ball (*with_whole_gaps)(std::span<const Ball>, int gaps, long bits) = nullptr;
  std::size_t real_arguments = 0;  ///< So many of the first have no value unless they are real.

  // Its values in doubles, which only add speed.
  FastValue (*fast)(Complex) = nullptr;
  FastValue (*fast_with_order)(double, Complex) = nullptr;
  FastValue (*fast_with_shape)(double cutoff, double a, double d, Complex) = nullptr;

  /// Its derivative in z. Without one, that is a difference quotient in balls.
  std::string_view derivative = {};
  std::optional<std::size_t> primed = {};  ///< The argument of f', if that is not the last.
  /// If not 0, its value is one of the arguments from this place on, chosen by the earlier ones.
  std::size_t chooses_from = 0;

  std::string_view quotient = {};    ///< If it has poles: as a quotient of two without any.
  std::string_view reciprocal = {};  ///< The name of 1/f, if that is entire and built in.
  bool never_zero = false;
  /// If it is analytic only in part of the plane: whether these arguments surely lie in that part.
  bool (*is_analytic_on)(std::span<const Ball>) = nullptr;
  /// The name of such a row for this function, which a search takes in place of the quotient where
  /// it can.
  std::string_view away_from_poles = {};
  bool is_determinant = false;  ///< Its arguments are then the entries, row by row.

  Cut cut = Cut::kNone;
  Continuation sheets = {};
};

constexpr Continuation rewritten(std::string_view formula) {
  return {Continuation::Kind::kRewritten, formula};
}
constexpr Continuation two_sided(std::string_view formula) {
  return {Continuation::Kind::kTwoSided, formula};
}
constexpr Continuation by_jump(std::string_view formula) {
  return {Continuation::Kind::kByJump, formula};
}

/// Of a determinant with so many entries.
inline std::size_t rows_of_determinant(std::size_t entries) {
  return static_cast<std::size_t>(std::lround(std::sqrt(static_cast<double>(entries))));
}

/// A formula cannot be built. The parser adds the place.
struct FormulaFault : std::runtime_error {
  using std::runtime_error::runtime_error;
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
