// The contour form against the series, which shares no code with it.
#include "places.hpp"
#include "zeta/proved/majorant.hpp"
#include "zeta/proved/proved_zeta.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("the contour form meets the reference values", "[zeta]") {
  for (const auto& row : data_rows("values.csv")) {
    if (row[0] == "10") continue;  // So low a strip leaves no room for 22 digits.
    CAPTURE(row);
    const Ball k = to_ball(row[2], row[3], 200);
    const Ball log = Arithmetic{120}.log(enclose_relative(ProvedZeta(row[0], row[1]), k, 80, 400));
    CHECK(mag_get_d(upper_bound(difference(log, to_ball(row[4], row[5], 120), 120))) < 2e-22);
  }
}

TEST_CASE("the products hold their direct sums, however few terms they take", "[zeta]") {
  Random random(11);
  for (int trial = 0; trial < 60; ++trial) {
    const double a = random.log_between(0.3, 20);
    const Complex v(random.between(-4, 6) * a, random.between(0.05, 6.2) * a * (trial % 2 * 2 - 1));
    const double nats = std::array{0.0, 3.0, 12.0, 50.0}[trial % 4];
    CAPTURE(a, v, nats);
    const LogProduct::Value s = LogProduct(to_ball(a), 128, nats).at(to_ball(v));
    const LogProduct::Value right = direct_product(a, v);
    CHECK(acb_contains(s.value, right.value) != 0);
    CHECK(acb_contains(s.slope, right.slope) != 0);
  }
}

TEST_CASE("the ball of the contour form holds the series' value", "[zeta]") {
  Random random(12);
  int narrow = 0;
  constexpr int kTrials = 150;
  for (int trial = 0; trial < kTrials; ++trial) {
    const auto [shape, k] = random_place(random, trial);
    const long bits = 2 + static_cast<long>(random.below(60));
    CAPTURE(shape.a, shape.d, k, bits);
    const Ball value = ProvedZeta(shape.a, shape.d).enclose(to_ball(k), bits);
    CHECK(acb_contains(value, by_series(shape, k)) != 0);
    narrow += acb_rel_accuracy_bits(value) > bits - 10 ? 1 : 0;
  }
  CHECK(narrow > kTrials / 2);
}

TEST_CASE("a wide ball holds the series' values at its corners", "[zeta]") {
  Random random(13);
  int finite = 0;
  constexpr int kTrials = 150;
  for (int trial = 0; trial < kTrials; ++trial) {
    const auto [shape, k] = random_place(random, trial);
    const Complex corner(random.log_between(1e-3, 1),
                         random.log_between(1e-3, 1) * (trial % 3 % 2));
    CAPTURE(shape.a, shape.d, k, corner);
    const Ball wide = hull(to_ball(k - corner), to_ball(k + corner), 100);
    const Ball value = ProvedZeta(shape.a, shape.d).enclose(wide, 20);
    if (!is_finite(value)) continue;
    ++finite;
    for (const Complex point : {k - corner, k + corner})
      CHECK(acb_contains(value, by_series(shape, point)) != 0);

    // The tangent itself is far closer than that ball, and so is the sharper test.
    const ContourPlan plan = plan_contour(shape, wide, 20).value();
    const Tangent t = sum_contour(shape, wide, plan).value();
    const Arithmetic m{200};
    const Ball offset = m.sub(to_ball(k + corner), t.centre);
    const Ball right = integral_by_series(shape, k + corner, offset, plan.drift, plan.rows);
    const Bound rest = t.error + t.curvature * upper_bound(offset) * upper_bound(offset);
    CHECK(acb_overlaps(widened(m.add(t.value, m.mul(t.slope, offset)), rest), right) != 0);
  }
  CHECK(finite > kTrials / 2);
}

TEST_CASE("with one part of the plan spoilt, that part's bound must cover the error", "[zeta]") {
  const std::vector<std::function<void(ContourPlan&)>> spoilers{
      [](ContourPlan& p) {  // A third of the nodes.
        p.step *= 3;
        p.right = p.right / 3 + 1;
        p.left = p.left / 3 - 1;
      },
      [](ContourPlan& p) {
        p.top = {p.line.periods + 1, 0};
      },
      [](ContourPlan& p) {
        p.bottom = p.line.periods > 1 ? Level{p.line.periods - 1, 0} : p.bottom;
      },
      [](ContourPlan& p) {  // The line ends early.
        p.top = {p.line.periods + 6, 0};
        p.step /= 8;
        p.left *= 8;
        p.right = std::lround((std::hypot(p.top.height(), 1.1) - p.line.height()) / p.step) + 1;
      },
      [](ContourPlan& p) { p.log_tolerance += 45; },  // Poles are dropped.
      [](ContourPlan& p) { p.nats = 2; }};            // Series are cut short.
  Random random(14);
  int spoilt = 0;
  for (int trial = 0; trial < 40; ++trial) {
    const auto [shape, k] = random_place(random, trial);
    const auto plan = plan_contour(shape, to_ball(k), 70);
    if (!plan) continue;
    const Ball right = by_series(shape, k);
    for (std::size_t i = 0; i < spoilers.size(); ++i) {
      CAPTURE(shape.a, shape.d, k, i);
      ContourPlan poor = *plan;
      spoilers[i](poor);
      const Ball value = enclose_by_plan(shape, to_ball(k), poor);
      CHECK(acb_contains(value, right) != 0);
      spoilt += is_finite(value) && acb_rel_accuracy_bits(value) < 50 ? 1 : 0;
    }
  }
  CHECK(spoilt > 60);
}

TEST_CASE("in a low strip the floor is the largest error, and is covered", "[zeta]") {
  for (const ExactShape& shape : {ExactShape{"30", "20"}, {"2", "1"}, {"100", "100"}}) {
    const Complex k(1.5, 0.4);
    ContourPlan plan{{0, 0.55}, {2, 0}, {4, 0}, 0.02, -650, 400, 14, 0, -200, 80, 200};
    CAPTURE(shape.a);
    const Ball value = enclose_by_plan(shape, to_ball(k), plan);
    CHECK(is_finite(value));
    CHECK(acb_contains(value, by_series(shape, k)) != 0);
  }
}

TEST_CASE("a plan that breaks a condition of the argument gives no value", "[zeta]") {
  const ExactShape shape{"750", "2"};
  const Ball k = to_ball({2, 40});
  const ContourPlan sound = plan_contour(shape, k, 30).value();
  CHECK(sum_contour(shape, k, sound));
  for (const auto& spoil : std::vector<std::function<void(ContourPlan&)>>{
           [](ContourPlan& p) {
             p.bottom = {0, 0.5};
           },  // Below the row k + j.
           [](ContourPlan& p) {
             p.bottom = {0, 1.2};
           },  // At a pole of G.
           [](ContourPlan& p) {
             p.top = {100'000, 0};
           },
           [](ContourPlan& p) { p.right = 1; }, [](ContourPlan& p) { p.left = -1; },
           [](ContourPlan& p) { p.far = 1; }}) {
    ContourPlan plan = sound;
    spoil(plan);
    CHECK_FALSE(sum_contour(shape, k, plan));
  }
}

TEST_CASE("the bounds on a segment and on a tail exceed the integrals", "[zeta]") {
  Random random(15);
  int planned = 0;
  for (int trial = 0; trial < 25; ++trial) {
    const auto [shape, k] = random_place(random, trial);
    auto plan = plan_contour(shape, to_ball(k), 10);
    if (!plan) continue;
    CAPTURE(shape.a, shape.d, k);
    ++planned;
    // So high a tolerance leaves one piece, whose second derivative then matters.
    plan->log_tolerance += 1e4 * (trial % 2);
    Integrand f(shape, to_ball(k), 100, 10);
    const Arithmetic& m = f.m;
    const auto point = [&](double re) { return f.unscaled(to_ball({re, plan->line.height()})); };
    const auto integral = [&](double from, double to) {
      Bound sum;
      for (int i = 0; i < 100; ++i) {
        const Ball x = point(from + (to - from) * (i + 0.5) / 100);
        const Integrand::Exponent phi = f.exponent(x);
        const Ball cut_off = m.add(m.exp(m.mul(f.rate, m.mul(x, x))), 1);
        sum = sum + upper_bound(m.div(m.mul(m.exp(phi.value), m.one_minus(phi.power)), cut_off));
      }
      return 0.9 * (to - from) / 100 * sum * upper_bound(f.length);
    };
    Majorant majorant(f, *plan, point(0), to_ball({0, 1}));
    const double from = random.between(-6, 4);
    CHECK(integral(from, from + 3) < majorant.segment(point(from), point(from + 3), Weight::kNone));
    CHECK(integral(plan->far, plan->far + 0.3) < majorant.tail(point(plan->far)));
  }
  CHECK(planned >= 20);
}

TEST_CASE("the contour form and the series turn alike along an edge", "[zeta]") {
  const SharpZeta series("200", "2");
  const ProvedZeta contour("200", "2");
  for (const auto& [from, to] : {std::pair{Complex(-3, 0.25), Complex(3, 0.25)},
                                 {{0.2, 20}, {0.2, 8}},
                                 {{4, 24.8}, {2, 24.8}}}) {
    const ProvedPath one = walk(contour.stepper(nullptr), from, to, 0.5, 10'000);
    const ProvedPath back = walk_along(series, to, from);
    REQUIRE((one.proved && back.proved));
    CHECK(winding_of(joined(one.turn, back.turn)) == 0);
    CHECK(std::abs(std::remainder(one.turn.last - std::arg(series.sample(to).value), 2 * kPi)) <
          1.5);
  }
}
