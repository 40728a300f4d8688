#include "qzeros/function/formula.hpp"

#include <algorithm>

#include "formula/expression.hpp"

namespace qzeros {
namespace {

constexpr double kMostRelativeError = 1e-9;  // Of a value in doubles, before balls take over.
constexpr double kUnderflow = 1e-290;        // An absolute error that covers underflow.
// For one sample. A value that still has no digit then is reported as vanishing.
constexpr long kMostBits = 4096;
// The derivative is a difference over this part of |z|: 2^-49 of the smallest cell of the finder.
constexpr long kStepExponent = -90;

/// A value, its derivative in z, and a first-order bound on its error.
struct Dual {
  Complex value;
  Complex derivative;
  double error = 0;
};

constexpr Dual kNoValue{kNaN, kNaN, kNaN};  // Balls then take over.

Dual chain(FastValue f, const Dual& x, double roundings) {
  // Where the argument is too uncertain, the first order says nothing.
  const double carried = x.error > 1e-3 ? kInfinity : 0;
  return {f.value, f.derivative * x.derivative,
          f.error + carried + size_of(f.derivative) * x.error +
              roundings * kEpsilon * size_of(f.value) + x.error * x.error};
}

Dual multiply(const Dual& x, const Dual& y) {
  const Complex value = x.value * y.value;
  return {value, x.derivative * y.value + x.value * y.derivative,
          x.error * (size_of(y.value) + y.error) + y.error * size_of(x.value) +
              kEpsilon * size_of(value) + kUnderflow};
}

Dual invert(const Dual& x) {
  const Complex value = 1.0 / x.value;
  const double relative = x.error / size_of(x.value);
  return {value, -x.derivative * value * value,
          relative > 0.1 ? kInfinity : 2 * size_of(value) * (relative + kEpsilon) + kUnderflow};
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
  if (!whole && side_is_open(function.cut, x)) return kNoValue;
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
Dual call_derivative(const Builtin& function, const Dual& x) {
  // The rule errs by its fourth power, and amplifies rounding by its inverse: both about 1e-13.
  constexpr double kRadius = 0x1p-11;
  constexpr double kSlopeRoundings = 16;  // A derivative's terms are up to this many times larger.
  if (function.fast == nullptr || function.cut != Cut::kNone || !function.quotient.empty())
    return kNoValue;
  const FastValue f = function.fast(x.value);
  Complex bend;
  for (const Complex unit : {Complex(1), Complex(0, 1), Complex(-1), Complex(0, -1)})
    bend += function.fast(x.value + kRadius * unit).derivative / (4 * kRadius * unit);
  return chain({f.derivative, bend, kSlopeRoundings * f.error}, x, 4);
}

Dual apply(const Node& node, Complex z, const Dual& x, const Dual& y) {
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
      return {-x.value, -x.derivative, x.error};
    case Operation::kAdd:
    case Operation::kSubtract: {
      const double sign = node.operation == Operation::kAdd ? 1 : -1;
      const Complex value = x.value + sign * y.value;
      return {value, x.derivative + sign * y.derivative,
              x.error + y.error + kEpsilon * size_of(value) / 2};
    }
    case Operation::kMultiply:
      return multiply(x, y);
    case Operation::kDivide:
      return multiply(x, invert(y));
    case Operation::kWholePower:
      return whole_power(x, node.number);
    case Operation::kPower: {
      static const Builtin& exp = *find_builtin("exp");
      static const Builtin& log = *find_builtin("log");
      return call(exp, multiply(y, call(log, x)));
    }
    case Operation::kCall:
      if (node.right >= 0)
        return node.orders == Orders{} ? call_with_order(*node.function, y, x) : kNoValue;
      if (node.orders[0] == 1) return call_derivative(*node.function, x);
      return node.orders[0] == 0 ? call(*node.function, x) : kNoValue;
    case Operation::kList:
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
    const Dual value = apply(node, z, values[node.left + 1], values[node.right + 1]);
    values.push_back(value);
    if (!std::isfinite(value.error)) break;
  }
  const Dual& f = values.back();
  const Sample fast{f.value, f.derivative, f.error, 0};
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
