#include "function/ball_arithmetic.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("values on a circle give back the coefficients of their polynomial", "[function]") {
  const Arithmetic m{100};
  for (const int n : {4, 7, 48}) {
    std::vector<Ball> values;
    for (int j = 0; j < n; ++j) {
      const Ball w = m.unary(acb_exp_pi_i, m.div(to_ball(2 * j), to_ball(n)));
      values.push_back(m.add(m.mul(m.mul(w, m.mul(w, w)), Complex(0, 5)), 2));
    }
    const std::vector<Ball> coefficients = coefficients_from_circle(values, m.bits);
    for (int i = 0; i < n; ++i) {
      CHECK(acb_contains(coefficients[i], to_ball(i == 0 ? 2 : i == 3 ? Complex(0, 5) : 0)) != 0);
      CHECK(log2_of(radius(coefficients[i])) < -80);
    }
  }
}

TEST_CASE("decimals are rounded to the nearest, and keep their sign and zeros", "[function]") {
  CHECK(to_decimals(to_real_ball("-0.00126", 100), 4) == "-0.0013");
  CHECK(to_decimals(to_real_ball("9.99996", 100), 4) == "10.0000");
}
