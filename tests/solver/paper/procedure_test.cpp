#include "qzeros/solver/procedure.hpp"

#include "qzeros/function/formula.hpp"
#include "qzeros/solver/census.hpp"
#include "support.hpp"

using namespace qzeros;

TEST_CASE("the quadrature for z is of fourth order", "[solver]") {
  const Formula f("(z-0.1-0.05i)*exp(z^2)");
  const auto error = [&](int side_points) {
    return std::abs(integrate_rectangle(f, {-1, 1, -0.5, 0.5}, side_points).zero -
                    Complex(0.1, 0.05));
  };
  const double ratio = error(32) / error(64);
  CHECK((ratio > 14 && ratio < 18));
}

TEST_CASE("a fast turn that cancels in the sum of four angles does not hide", "[solver]") {
  // Opposite sides turn by ±20 in each step.
  const RectangleIntegral integral =
      integrate_rectangle(Formula("z*exp(40*i*z)"), {-1, 1, -0.5, 0.5}, 4);
  CHECK(integral.zeros == 1);
  CHECK(integral.angles.size() == 4 * 8 + 1);
  CHECK(std::abs(integral.zero) < 1e-6);
}

TEST_CASE("the rectangle follows the paper's rules", "[solver]") {
  const Formula f("sin(z)");
  Trace trace;
  SECTION("an empty one is doubled, a good one halved, and a second try has more points") {
    SearchState state{{0.05, 0.3}, 0.5};
    const VariantOutcome outcome = run_variant(f, {}, 1, state, trace);
    REQUIRE(trace.integrations.size() == 3);
    const auto& steps = trace.integrations;
    CHECK((steps[0].integral.zeros == 0 && steps[0].grade == Grade::kBad));
    CHECK((steps[1].half_width == 1 && steps[1].grade == Grade::kGood));
    CHECK((steps[2].half_width == 0.5 && steps[2].side_points == 6 &&
           steps[2].grade == Grade::kVeryGood));
    CHECK(std::abs(steps[1].integral.zero) <= 10 * steps[1].error_tenth);
    CHECK(std::abs(outcome.z) <= outcome.error);
  }
  SECTION("a centre that is the zero already is good") {
    SearchState state{kPi, 0.3};
    CHECK(run_variant(f, {}, 1, state, trace).grade == Grade::kVeryGood);
    CHECK(trace.integrations.size() == 2);
  }
  SECTION("a zero on the rectangle changes the rectangle") {
    SearchState state{0.5, 0.5};
    CHECK(run_variant(f, {}, 1, state, trace).grade == Grade::kVeryGood);
    CHECK(trace.integrations[0].integral.angles.empty());
  }
  SECTION("a pole is never good") {
    SearchState state{0.1, 0.5};
    CHECK(run_variant(Formula("1/z"), {}, 1, state, trace).grade == Grade::kBad);
  }
}

TEST_CASE("a census moves a line off a zero, and widens while it finds zeros", "[solver]") {
  const Formula f("(z-1-0.5i)*(z-2.5-0.5i)*(z-5-0.2i)");
  Census census({-1, 0, 1, 3}, {0, 1}, 0.01, Widening{{-2}, {6, 12, 24}});
  do {
    for (const Box& box : census.boxes()) census.record(box, count_in_box(f, box, 0.5));
  } while (census.adjust(kInfinity, -kInfinity));
  std::vector<std::int64_t> windings;
  for (const Box& box : census.boxes()) windings.push_back(census.count(box).value().winding);
  CHECK(windings == std::vector<std::int64_t>{0, 1, 1, 1, 0});
  CHECK(census.region().re_max == 12);
  CHECK(census.box_of({1, 0.5}) == 1);
  CHECK_FALSE(census.too_narrow());
}

TEST_CASE("a count sees zeros that lie closer together than its steps", "[solver]") {
  CHECK(count_in_box(Formula("sin(50*z)"), {0.01, 10, -1e-3, 1e-3}, 5).winding == 159);
  CHECK(count_in_box(Formula("(z-0.5-1e-5i)^2"), {0, 1, 0, 1}, 1).winding == 2);
}
