#include "solve/double_zero.hpp"

#include <fmt/format.h>

#include "formula/expression.hpp"
#include "formula/search/double_zero_proof.hpp"
#include "job/problem/problem.hpp"
#include "job/work/branches.hpp"

namespace qzeros {

std::optional<DoubleZero> find_double_zero(const Target& target,
                                           const std::vector<std::string>& names, Complex z,
                                           const TwoReals& start, bool certify) {
  const bool one_complex = names.size() == 1;
  if (certify && (!one_complex || target.is_zeta()))
    throw InputError("certify needs a formula with one complex parameter");
  const auto target_at = [&](const TwoReals& x) {
    if (one_complex) return with_value(target, names[0], fmt::format("({})+({})*i", x[0], x[1]));
    return with_value(with_value(target, names[0], fmt::format("{}", x[0])), names[1],
                      fmt::format("{}", x[1]));
  };
  make_problem(target_at(start))->require_function("the formula");
  for (const std::string& name : target.is_zeta() ? std::vector<std::string>{} : names) {
    if (parse_expression(target.formula, target_at(start).parameters, true)
            .unused_parameters.contains(name))
      throw InputError("the formula does not use the parameter " + name);
  }
  const ValuesOfTwo f = [&](const std::vector<Complex>& points, const TwoReals& x) {
    const auto within = [](double value, Interval limits) {
      return value >= limits.low && value <= limits.high;
    };
    if (!std::isfinite(x[0] + x[1]) ||
        (target.is_zeta() && !(within(x[0], kLimitsOfA) && within(x[1], kLimitsOfD))))
      return std::vector<Reading>(points.size(), {{kNaN, kNaN}});
    return readings_of(make_problem(target_at(x))->part<Evaluators>().quick(), points);
  };
  std::optional<DoubleZero> zero = double_zero_from(f, z, start, one_complex);
  if (zero && certify)
    certify_double_zero(target.formula, target_at(start).parameters, names[0], *zero);
  return zero;
}

}  // namespace qzeros
