#include "qzeros/solver/certificate.hpp"

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/refine.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

bool proves(const BallFunction& f, const std::string& re, const std::string& im,
            const std::string& radius) {
  const Ball centre = to_ball(re, im, 1000);
  const auto outer = bound_on_disc(f, midpoint(centre), 1.0 / 256);
  return outer && prove_one_zero(f, *outer, centre, to_real_ball(radius, 1000));
}

}  // namespace

TEST_CASE("a disc is certified only if it holds exactly one zero", "[solver]") {
  const Formula pair("(z-1)*(z-1-1e-8)*exp(z)");
  CHECK(proves(pair, "1", "0", "1e-9"));
  CHECK_FALSE(proves(pair, "1", "3e-9", "1e-9"));
  CHECK_FALSE(proves(pair, "1", "0", "2e-8"));
  CHECK_FALSE(proves(pair, "1", "0", "1"));
  CHECK_FALSE(proves(Formula("(z-1)^2"), "1", "0", "1e-9"));
  CHECK_FALSE(proves(Formula("1/(z-1)"), "1", "0", "1e-9"));
  CHECK_FALSE(proves(Formula("sqrt(z)-i"), "-1", "0", "1e-9"));
  CHECK_FALSE(proves(Formula("z-z"), "1", "0", "1e-9"));
}

TEST_CASE("the remainder counts: four values alone would be fooled", "[solver]") {
  // At the four points on the circle this is z, yet the disc holds five zeros.
  CHECK_FALSE(proves(Formula("z + 1e25*z*(z^4 - 1e-24)"), "0", "0", "1e-6"));
}

TEST_CASE("a zero of the sharp q-zeta is certified, and a disc beside it is not", "[solver]") {
  const SharpZeta zeta("750", "2");
  const auto row = data_rows("zeros_a750_d2.csv").back();
  CHECK(proves(zeta, row[4], row[5], "1e-40"));
  CHECK_FALSE(proves(zeta, row[4].substr(0, 32), row[5], "1e-40"));
}

TEST_CASE("refinement reaches closed forms", "[solver]") {
  Ball pi;
  acb_const_pi(pi, 4000);
  const auto log2_miss = [&](const Ball& z) {
    return log2_of(upper_bound(difference(z, pi, 4000)));
  };
  const Formula sine("sin(z)");
  SecantRefiner refiner(sine, to_ball(kPi), -48, -3400);
  REQUIRE(refiner.refine_to(-3400, 1e-9));
  CHECK(log2_miss(refiner.zero()) < -3400);
  CHECK(log2_miss(refine_multiple(Formula("sin(z)^3"), to_ball(kPi), -40, 3, -500).value()) < -500);
  CHECK(log2_miss(refine_multiple(Formula("cot(z)"), to_ball(kPi), -48, -1, -500).value()) < -500);
  CHECK_FALSE(refine_multiple(Formula("(z-1)*(z-1-1e-30)"), to_ball(1), -40, 2, -200));
}
