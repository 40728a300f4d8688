#include "qzeros/function/formula.hpp"

#include <algorithm>

#include "formula/builtins/determinant.hpp"
#include "formula/expression.hpp"

namespace qzeros {
namespace {

constexpr double kMostRelativeError = 1e-9;  // Of a value in doubles, before balls take over.
// Products beyond this size, or its inverse, get an exponent of their own.
constexpr double kLargeProduct = 1e100;
constexpr auto kLongEpsilon = static_cast<double>(std::numeric_limits<long double>::epsilon());
constexpr double kNarrowArgument = 1e-8;  // Its relative error.
constexpr int kLargestOwnExponent = 1 << 24;
// For one sample. A value that still has no digit then is reported as vanishing.
constexpr long kMostBits = 4096;
// The derivative is a difference over this part of |z|: 2^-49 of the smallest frame of the finder.
constexpr long kStepExponent = -90;

/// A value, its derivative in z, and a first-order bound on its whole error.
using Dual = FastValue;

constexpr Dual kNoValue{kNaN, kNaN, kNaN};  // Balls then take over.

Dual chain(FastValue f, const Dual& x, double roundings) {
  // Where the argument is too uncertain, the first order says nothing.
  const double carried = x.error > 1e-3 ? kInfinity : 0;
  // The second derivative counts where the first vanishes. It is then about as large as the value,
  // except beside 0, where all three may vanish.
  const double bend = x.error <= kNarrowArgument * size_of(x.value) ? size_of(f.value)
                      : f.exponent == 0                             ? 1 + size_of(f.value)
                                                                    : kInfinity;
  return {f.value, f.derivative * x.derivative,
          f.error + carried + size_of(f.derivative) * x.error +
              roundings * kEpsilon * size_of(f.value) + bend * x.error * x.error,
          f.exponent};
}

/// With parts that can be multiplied without overflow or underflow.
Dual in_range(const Dual& x) {
  const double size = size_of(x.value);
  if (size < kLargeProduct && size > 1 / kLargeProduct) return x;
  if (!std::isfinite(size)) return kNoValue;
  return size <= x.error ? x : with_exponent(x, x.exponent + std::ilogb(size));
}

Dual multiply(const Dual& first, const Dual& second) {
  const Dual x = in_range(first), y = in_range(second);
  if (std::abs(x.exponent + y.exponent) > kLargestOwnExponent) return kNoValue;
  const Complex value = x.value * y.value;
  return {value, x.derivative * y.value + x.value * y.derivative,
          x.error * (size_of(y.value) + y.error) + y.error * size_of(x.value) +
              kEpsilon * size_of(value) + kUnderflow,
          x.exponent + y.exponent};
}

Dual invert(const Dual& divisor) {
  const Dual x = in_range(divisor);
  const Complex value = 1.0 / x.value;
  const double relative = x.error / size_of(x.value);
  return {value, -x.derivative * value * value,
          relative > 0.1 ? kInfinity : 2 * size_of(value) * (relative + kEpsilon) + kUnderflow,
          -x.exponent};
}

Dual add(const Dual& first, double sign, const Dual& second) {
  const int exponent = std::max(first.exponent, second.exponent);
  const Dual x = with_exponent(first, exponent), y = with_exponent(second, exponent);
  const Complex value = x.value + sign * y.value;
  return {value, x.derivative + sign * y.derivative,
          x.error + y.error + kEpsilon * size_of(value) / 2, exponent};
}

Dual whole_power(Dual base, double exponent) {
  Dual result{1, 0, 0};
  for (auto n = static_cast<long>(std::abs(exponent)); n > 0; n /= 2) {
    if (n % 2 == 1) result = multiply(result, base);
    if (n > 1) base = multiply(base, base);
  }
  return exponent < 0 ? invert(result) : result;
}

/// Whether the error of an argument leaves open on which side of the cut it lies.
bool side_is_open(Cut cut, const Dual& x) {
  // Only functions whose cut is the negative axis have a version in doubles.
  return cut != Cut::kNone && x.error > 0 && std::abs(x.value.imag()) <= x.error &&
         x.value.real() <= x.error;
}

Dual call(const Builtin& function, const Dual& x) {
  if (function.fast == nullptr || side_is_open(function.cut, x)) return kNoValue;
  // On a cut, balls take the upper side, and so does +0.
  const Complex argument(x.value.real(), x.value.imag() == 0 ? 0.0 : x.value.imag());
  Dual result = chain(function.fast(argument), x, 4);
  result.error += kUnderflow;
  return result;
}

Dual call_with_order(const Builtin& function, const Dual& order, const Dual& x) {
  if (function.fast_with_order == nullptr || order.derivative != 0.0 || order.value.imag() != 0)
    return kNoValue;
  const Complex argument(x.value.real(), x.value.imag() == 0 ? 0.0 : x.value.imag());
  const bool whole = order.error == 0 && order.value.real() == std::round(order.value.real());
  const bool uncut = whole && function.cut == Cut::kNegativeUnlessWhole;
  if (!uncut && side_is_open(function.cut, x)) return kNoValue;
  FastValue f = function.fast_with_order(order.value.real(), argument);
  // The slope in the order is about log(z/2ν) of the value, and π/2 of the derivative at most.
  if (order.error > 0) {
    f.error += order.error *
               (size_of(f.value) *
                    (4 + std::abs(std::log(size_of(argument) / (1 + std::abs(order.value))))) +
                2 * size_of(f.derivative));
  }
  Dual result = chain(f, x, 4);
  result.error += kUnderflow;
  return result;
}

/// The second derivative comes from four values of the first on a small circle.
template <class Fast>
Dual call_derivative(const Fast& fast, const Dual& x) {
  // The rule errs by its fourth power, and amplifies rounding by its inverse: both about 1e-13.
  constexpr double kRadius = 0x1p-11;
  constexpr double kSlopeRoundings = 16;  // A derivative's terms are up to this many times larger.
  const FastValue f = fast(x.value);
  if (!is_finite(f.value)) return kNoValue;
  Complex bend, mean;
  for (const Complex unit : {Complex(1), Complex(0, 1), Complex(-1), Complex(0, -1)}) {
    const Complex slope = with_exponent(fast(x.value + kRadius * unit), f.exponent).derivative;
    bend += slope / (4 * kRadius * unit);
    mean += slope / 4.0;
  }
  // Beside a pole the rule errs by more, and the mean then misses the centre by as much.
  return chain(
      {f.derivative, bend, kSlopeRoundings * (f.error + size_of(mean - f.derivative)), f.exponent},
      x, 4);
}

Dual call_with_shape(const Node& node, const std::vector<Dual>& x) {
  const Builtin& function = *node.function;
  const double a = x[1].value.real(), d = x[2].value.real();
  if (x[1].value != a || x[2].value != d) return kNoValue;
  const double shape_error = x[1].error / a + x[2].error / d;
  const auto fast = [&](Complex k) {
    FastValue f = function.fast_with_shape(x[0].value.real(), a, d, k);
    // The function depends on its shape through k/a and (d/a)·k².
    f.error += 4 * shape_error * (1 + size_of(k)) * (size_of(f.value) + size_of(f.derivative));
    return f;
  };
  if (node.orders == Orders{}) return chain(fast(x[3].value), x[3], 4);
  return node.orders == Orders{0, 0, 0, 1} && function.quotient.empty()
             ? call_derivative(fast, x[3])
             : kNoValue;
}

/// `values` has a place for a missing operand, and then one for each earlier node.
Dual call_any(const std::vector<Node>& nodes, const Node& node, const std::vector<Dual>& values) {
  const Builtin& function = *node.function;
  if (function.is_determinant || function.fast_with_shape != nullptr) {
    std::vector<Dual> arguments;
    for (const int argument : arguments_of(nodes, node))
      arguments.push_back(with_exponent(values[argument + 1], 0));
    return function.is_determinant ? fast_determinant(arguments) : call_with_shape(node, arguments);
  }
  const Dual x = with_exponent(values[node.left + 1], 0);
  if (node.right >= 0)
    return node.orders == Orders{}
               ? call_with_order(function, with_exponent(values[node.right + 1], 0), x)
               : kNoValue;
  if (node.orders[0] == 0) return call(function, x);
  const bool entire = function.cut == Cut::kNone && function.quotient.empty();
  return node.orders[0] == 1 && function.fast != nullptr && entire
             ? call_derivative(function.fast, x)
             : kNoValue;
}

Dual apply(const std::vector<Node>& nodes, const Node& node, Complex z,
           const std::vector<Dual>& values) {
  const Dual& x = values[node.left + 1];
  const Dual& y = values[node.right + 1];
  switch (node.operation) {
    case Operation::kVariable:
      return {z, 1, 0};
    case Operation::kNumber:
      return {node.number, 0, node.number_error};
    case Operation::kImaginaryUnit:
      return {{0, 1}, 0, 0};
    case Operation::kConstantPi:
      return {kPi, 0, kEpsilon};
    case Operation::kNegate:
      return {-x.value, -x.derivative, x.error, x.exponent};
    case Operation::kAdd:
      return add(x, 1, y);
    case Operation::kSubtract:
      return add(x, -1, y);
    case Operation::kMultiply:
      return multiply(x, y);
    case Operation::kDivide:
      return multiply(x, invert(y));
    case Operation::kWholePower:
      return whole_power(x, node.number);
    case Operation::kPower: {
      static const Builtin& exp = *find_builtin("exp");
      static const Builtin& log = *find_builtin("log");
      return call(exp, with_exponent(multiply(y, call(log, with_exponent(x, 0))), 0));
    }
    case Operation::kCall:
      return call_any(nodes, node, values);
    case Operation::kList:
      return {};
    case Operation::kMark:
      return kNoValue;
  }
  return {};
}

}  // namespace

Formula::Formula(const std::string& text, const Parameters& parameters)
    : Formula(parse_expression(text, parameters, false)) {}

Formula Formula::with_parts(const std::string& text, const Parameters& parts) {
  return Formula(parse_expression(text, parts, true));
}

Formula::Formula(Expression expression)
    : expression_(std::make_shared<Expression>(std::move(expression))) {}

std::vector<std::unique_ptr<AnalyticFunction>> Formula::divisors() const {
  std::vector<std::unique_ptr<AnalyticFunction>> divisors;
  // From the result down through the numerators; a divisor has its own divisors.
  std::vector<bool> reached(expression_->nodes.size() + 1);
  reached.back() = true;
  for (std::size_t i = expression_->nodes.size(); i-- > 0;) {
    if (!reached[i + 1]) continue;
    const Node& node = expression_->nodes[i];
    int divisor = node.operation == Operation::kDivide ? node.right : -1;
    if (node.operation == Operation::kWholePower && node.number < 0) divisor = node.left;
    if (node.left != divisor) reached[node.left + 1] = true;
    if (node.right != divisor) reached[node.right + 1] = true;
    if (divisor < 0) continue;
    Expression part = expression_->part(divisor);
    if (std::ranges::count(part.nodes, Operation::kVariable, &Node::operation) > 0) {
      divisors.push_back(std::make_unique<Formula>(Formula(std::move(part))));
    }
  }
  return divisors;
}

std::optional<Sample> sample_in_doubles(const Expression& expression, Complex z) {
  // Place 0 stands for a missing operand.
  thread_local std::vector<Dual> values;
  values.resize(1);
  for (const Node& node : expression.nodes) {
    const Dual value = apply(expression.nodes, node, z, values);
    values.push_back(value);
    if (!std::isfinite(value.error)) break;
  }
  Dual f = values.back();
  if (f.exponent != 0) {
    const Dual plain = with_exponent(f, 0);
    const double size = size_of(plain.value);
    if (size < kLargeProduct && size > 1 / kLargeProduct) f = plain;
  }
  Sample fast{f.value, f.derivative, f.error, 0};
  if (f.exponent != 0) {
    const long double exact_scale = f.exponent * std::numbers::ln2_v<long double>;
    fast.log_scale = static_cast<double>(exact_scale);
    const double rest = std::exp(static_cast<double>(exact_scale - fast.log_scale));
    fast.value *= rest;
    fast.derivative *= rest;
    fast.error += (kEpsilon + kLongEpsilon * std::abs(fast.log_scale)) * size_of(fast.value);
  }
  if (fast.finite() && f.error < kMostRelativeError * size_of(f.value)) return fast;
  return std::nullopt;
}

Sample Formula::sample(Complex z) const {
  if (const auto fast = sample_in_doubles(*expression_, z)) return *fast;

  const long step = kStepExponent + (z == 0.0 ? kStepExponent : std::ilogb(size_of(z)));
  const Sample precise = sample_by_balls(*this, z, step, kMostBits);
  if (precise.finite()) return precise;
  // Perhaps z is exactly a removable singularity, as 0 is of sin(z)/z; then a neighbour will do.
  const double shift = std::max(kEpsilon * size_of(z), std::ldexp(1.0, kStepExponent));
  Sample near = sample_by_balls(*this, z + Complex(shift, shift), step + kStepExponent, kMostBits);
  if (!(size_of(near.derivative) * shift < 0.01 * size_of(near.value)) &&
      !((near.value / near.derivative).real() > 0)) {
    return precise;  // A pole.
  }
  near.value -= near.derivative * Complex(shift, shift);
  near.error += size_of(near.derivative) * shift;
  return near;
}

Ball Formula::enclose(const Ball& z, long bits) const {
  return enclose_expression(*expression_, z, bits);
}

}  // namespace qzeros
