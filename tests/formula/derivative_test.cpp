#include "formula/calls.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/formula.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("the derivative of every built-in is the limit of its differences", "[formula]") {
  const Arithmetic m{200};
  const Ball z = to_ball({0.625, 0.375});
  const Ball step = to_ball(0x1p-40);
  std::vector<std::string> calls = calls_of_all_builtins();
  calls.insert(calls.end(), {"z^z/tan(z)", "besselj(z,z)", "diff(gamma(z^2))", "hyp1f1(z,z+1,z)"});
  for (const std::string& call : calls) {
    CAPTURE(call);
    const Formula f(call);
    const Complex expected =
        midpoint(m.div(m.sub(f.enclose(m.add(z, step), m.bits), f.enclose(m.sub(z, step), m.bits)),
                       m.mul(step, 2)));
    const Complex slope = midpoint(Formula("diff(" + call + ")").enclose(z, 80));
    CHECK(std::abs(slope / expected - 1.0) < 1e-14);
  }
}
