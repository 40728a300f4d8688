#include "formula/search/follow_formula.hpp"

#include <algorithm>

#include "formula/search/swept_formula.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/decimal.hpp"

namespace qzeros {

std::vector<FollowedRoot> follow_formula(const std::string& text, const Parameters& parameters,
                                         const std::string& name, const Root& root,
                                         const std::vector<std::string>& values, int digits) {
  const SweptFormula formula(text, parameters, name);
  const std::string& first = parameters.at(name);
  const auto multiplicity = [&](const auto& at, const std::string& value) {
    return formula.multiplicity_at(widened(to_ball(at.z), to_bound(2 * at.error)),
                                   to_ball(value, "0", 256));
  };
  // A root that is multiple within one factor is a simple root of a derivative, as long as it stays
  // multiple. That is checked at each value, but not between them.
  const int inner = root.order / multiplicity(root, first).value_or(root.order);
  SweptFormula f = formula;
  for (int i = 1; i < std::min(inner, kHighestDerivative); ++i) f = f.derivative();
  std::vector<FollowedRoot> paths = follow_root(f, first, root.z, root.error, values, digits);

  const auto lost = [](const FollowedRoot& x) { return x.fate == FollowedRoot::Fate::kLost; };
  if (const auto whole =
          std::ranges::any_of(paths, lost) ? f.over_constant_divisors() : std::nullopt) {
    const auto again = follow_root(*whole, first, root.z, root.error, values, digits);
    for (std::size_t i = 0; i < paths.size(); ++i) {
      if (lost(paths[i])) paths[i] = again[i];
    }
  }
  for (std::size_t i = 0; i < paths.size(); ++i) {
    FollowedRoot& path = paths[i];
    if (inner > 1 || formula.has_series()) {
      path.first_unproved = to_double(first);
      path.proved = false;
    }
    if (path.fate == FollowedRoot::Fate::kArrived && std::isnan(path.first_unproved))
      path.order = multiplicity(path, values[i]).value_or(0);
  }
  return paths;
}

}  // namespace qzeros
