#include "solver/proof/interpolant.hpp"

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/formula.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("an interpolant holds its function, and loses nothing that cancels in it", "[solver]") {
  Random random(31);
  for (const char* text : {"exp(z)+1e6*(sin(z)^2+cos(z)^2-1)", "2+z+1e40*(exp(z)*exp(-z)-1)"}) {
    const Formula f(text);
    const Ball disc = widened(to_ball({0.5, 0.25}), to_bound(0.1));
    REQUIRE(acb_contains_zero(f.enclose(disc, 200)) != 0);
    const Interpolant p = Interpolant::round(f, disc, 1000).value();
    for (int trial = 0; trial < 20; ++trial) {
      const Ball z = to_ball({random.between(0.41, 0.59), random.between(0.16, 0.34)});
      const Ball value = p.enclose(z, 64);
      CHECK(acb_contains(value, f.enclose(z, 400)) != 0);
      CHECK(acb_rel_accuracy_bits(value) >= 8);
    }
    CHECK_FALSE(is_finite(p.enclose(to_ball(1), 64)));
  }
}

TEST_CASE("there is no interpolant beside a pole", "[solver]") {
  CHECK_FALSE(Interpolant::round(Formula("1/(z-0.25)"), widened(Ball(), to_bound(0.1)), 1000));
}
