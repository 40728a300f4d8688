// Each bound of the contour form by itself, against the size that it bounds. In a whole sum, the
// slack of the other bounds would hide its loss.
#include "places.hpp"
#include "zeta/proved/contour_sum.hpp"
#include "zeta/proved/majorant.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("the ends and the tails exceed their integrals, and count in the total", "[zeta]") {
  Random random(21);
  int planned = 0;
  for (int trial = 0; trial < 10; ++trial) {
    const auto [shape, k] = random_place(random, 0);
    const auto plan = plan_contour(shape, to_ball(k), 10);
    if (!plan) continue;
    ++planned;
    CAPTURE(shape.a, shape.d, k);
    Integrand f(shape, to_ball(k), 100, 10);
    Integrand rough = rough_integrand(shape, to_ball(k));
    const Neglected parts = sum_terms(f, rough, *plan, [](const Ball&, const Ball&) {}).value();
    const double line = plan->line.height();
    const double end = line + static_cast<double>(plan->right) * plan->step;
    // On an end, the weight is 1/(1 + e^(2π·distance/step)).
    const auto weight = [&](const Ball& x) {
      const double distance = midpoint(x).imag() / midpoint(f.length).real() - line;
      return to_ball(1 / (1 + std::exp(2 * kPi * std::abs(distance) / plan->step)));
    };
    CHECK(integral_of(f, {end, plan->bottom.height()}, {end, plan->top.height()}, weight) <
          parts.ends);
    CHECK(integral_of(f, {plan->far, line}, {plan->far + 1, line}) < parts.tails);
  }
  CHECK(planned >= 7);
  const Bound one = to_bound(1);
  CHECK(to_bound(7.9) < Neglected{one, one, one, one, one, one, one, one}.total());
}

TEST_CASE("a tail that falls slowly is bounded to its end", "[zeta]") {
  const ExactShape shape{"1e6", "2"};
  const Ball k = to_ball({1, 3});
  Integrand f(shape, k, 100, 10);
  Majorant majorant(f, plan_contour(shape, k, 10).value(), to_ball(0), to_ball({0, 1}));
  CHECK(integral_of(f, {3, 0.5}, {5, 0.5}) < majorant.tail(f.unscaled(to_ball({3, 0.5}))));
}

TEST_CASE("a segment is bounded where G is largest", "[zeta]") {
  const ExactShape shape{"1e6", "2"};
  const Ball k = to_ball({1, 3});
  Integrand f(shape, k, 100, 10);
  Majorant majorant(f, plan_contour(shape, k, 10).value(), to_ball(0), to_ball({0, 1}));
  const Complex x = std::sqrt(Complex(-1.01, kPi));
  const Complex step(0, 1e-4);
  CHECK(integral_of(f, x, x + step) <
        majorant.segment(f.unscaled(to_ball(x)), f.unscaled(to_ball(x + step)), Weight::kNone));
}

TEST_CASE("the two poles on the left are bounded for k near the top", "[zeta]") {
  for (const double gap : {0.3, 0.01, 1e-4}) {
    for (const Complex diagonal : {Complex(-1, 1), Complex(-1, -1)}) {
      const ExactShape shape{"750", "2"};
      const double top = shape.rounded().strip_top();
      // This real part puts the lower pole straight under a pole of μ.
      const Complex k(top - 40, top - gap);
      Integrand rough = rough_integrand(shape, box_round(k, 0.05));
      Majorant majorant(rough, ContourPlan{}, to_ball(0), to_ball({0, 1}));
      const Bound bound = majorant.poles(0, 1, diagonal, Weight::kNone).bound;
      Integrand f(shape, to_ball(k), 200, 30);
      const Ball x = f.pole(0, diagonal);
      const Bound residue =
          upper_bound(f.m.div(f.m.mul(term_at(f, x), f.m.pi()), f.m.mul(f.rate, x)));
      CAPTURE(gap, diagonal);
      CHECK(residue < bound);
      CHECK(bound < 1e15 * residue);
    }
  }
}

TEST_CASE("the curvature of an exponential covers its growth and its bend", "[zeta]") {
  for (const double slope : {0.0, 0.5, 3.0}) {
    for (const double bend : {0.0, 2.0}) {
      const double curvature =
          mag_get_d(exp_curvature(to_ball(slope), to_bound(bend), box_round(0, 1)));
      CHECK(std::exp(slope + bend / 2) - 1 - slope <= curvature);
    }
  }
}

TEST_CASE("the ratio of the rows holds the theta product, where that is not 1", "[zeta]") {
  const Complex k(0.3, 0.9);
  const Integrand f({"0.5", "1"}, to_ball(k), 100, 10);
  const Complex turn = std::exp(Complex(0, 2 * kPi) * k);
  Complex right = turn;
  for (int n = 1; n < 5; ++n) {
    const double p = std::exp(-2 * kPi * kPi * n);
    right *= (1.0 - p * turn * turn) * (1.0 - p / turn / turn) / (1 - p) / (1 - p);
  }
  CHECK(std::abs(right / turn - 1.0) > 1e-4);
  CHECK(acb_contains(row_ratio(f), to_ball(right)) != 0);
}

TEST_CASE("the divisor of a wide ball holds those of its ends", "[zeta]") {
  const ExactShape shape{"1e6", "2"};
  for (const Complex k : {Complex(1, 30), Complex(-4, 9), Complex(20, 600)}) {
    const Complex half(0, std::sqrt(k.imag()) / 2);
    const Ball centre = log_divisor(shape, to_ball(k), 0, 60);
    const Arithmetic m{100};
    // With the slope taken out, little but the bend is left.
    const Complex drift =
        midpoint(m.sub(log_divisor(shape, to_ball(k + 1e-6), 0, 60), centre)) / 1e-6;
    const Ball wide = log_divisor(shape, box_round(k, half), -drift, 60);
    const Ball narrow = log_divisor(shape, box_round(k, half), drift, 60);
    CHECK(radius(narrow) < radius(wide));
    for (const Complex offset : {half, -half})
      CHECK(acb_contains(narrow, m.add(log_divisor(shape, to_ball(k + offset), 0, 60),
                                       -drift * offset)) != 0);
  }
}

TEST_CASE("the bends of the exponent are bounded, near the singularities too", "[zeta]") {
  Random random(22);
  const ExactShape shape{"100", "2"};
  for (int trial = 0; trial < 60; ++trial) {
    const Complex k(random.between(0, 3), random.log_between(0.01, 10));
    const Complex x =
        k + Complex(-static_cast<double>(random.below(4)) - 1, random.log_between(0.02, 5));
    const Ball h = to_ball(std::ldexp(1, -20));
    Integrand f(shape, to_ball(k), 200, 60);
    const auto here = f.exponent(to_ball(x));
    const auto there = f.exponent(f.m.add(to_ball(x), h));
    const Integrand::Bends bends = f.bends(to_ball(x));
    CAPTURE(k, x);
    CHECK(lower_bound(f.m.div(f.m.sub(there.by_x, here.by_x), h)) < bends.pure);
    CHECK(lower_bound(f.m.div(f.m.sub(there.by_k, here.by_k), h)) < bends.mixed);
  }
}
