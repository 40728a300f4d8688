#include "formula/search/factors.hpp"

#include "formula/search/sheets.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("the factors of a formula have no poles, and multiply to a constant times it",
          "[formula]") {
  for (const char* text : {"tan(z)-2", "gamma(z)-1", "1/z+1/(z-1)^2+3", "zeta(z)*digamma(z)^-2",
                           "-3*(z+1/z)^2/(cot(z)+sec(z))"}) {
    CAPTURE(text);
    const Formula f(text);
    const std::vector<Factor> factors = factors_of(f.expression());
    const auto log_derivative = [&](Complex z) {
      Complex sum;
      for (const auto& [factor, exponent] : factors)
        sum += static_cast<double>(exponent) * factor.sample(z).log_derivative();
      return sum;
    };
    for (const Factor& factor : factors) CHECK(is_entire(factor.formula.expression()));
    for (const Complex z : {Complex(0.3, 0.7), Complex(-2.1, 0.2)})
      CHECK(std::abs(log_derivative(z) / f.sample(z).log_derivative() - 1.0) < 1e-9);
  }
}

TEST_CASE("equal factors join, and a common one leaves a sum", "[formula]") {
  const auto exponents = [](const char* text) {
    std::vector<int> all;
    for (const Factor& factor : factors_of(Formula(text).expression()))
      all.push_back(factor.exponent);
    std::ranges::sort(all);
    return all;
  };
  CHECK(exponents("5*sin(z)^3/sin(z)/z^4") == std::vector{-4, 2});
  CHECK(exponents("z^3+z^2*exp(z)") == std::vector{1, 2});
  CHECK(exponents("z/z").empty());
}
