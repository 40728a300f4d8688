// The hairpin, which is the contour of a crowded strip: its bounds, and the whole against the
// series.
#include "places.hpp"
#include "zeta/proved/contour_model.hpp"
#include "zeta/proved/majorant.hpp"
#include "zeta/proved/proved_zeta.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

/// The strip is 3 to 15 times a·d high, and k is in its upper part, on either side of the diagonal.
Place crowded_place(Random& random) {
  const double d = random.log_between(0.1, 0.4);
  const double crowding = random.between(3, 1.5 / d);
  const double a = 2 * kPi / (crowding * crowding * d * d * d);
  const ExactShape shape{fmt::format("{:.4g}", a), fmt::format("{:.3g}", d)};
  const double top = shape.rounded().strip_top();
  return {shape, {random.between(0.3, 1.5) * top, random.between(0.4, 0.95) * top}};
}

bool is_hairpin(const std::optional<ContourPlan>& plan) {
  return plan && plan->rows == Rows::kFirst;
}

}  // namespace

TEST_CASE("a hairpin's ball is narrow, and holds the series' value", "[zeta]") {
  Random random(41);
  int narrow = 0;
  for (int trial = 0; trial < 60; ++trial) {
    const auto [shape, k] = crowded_place(random);
    const long bits = 2 + static_cast<long>(random.below(120));
    const auto plan = plan_contour(shape, to_ball(k), bits);
    if (!is_hairpin(plan)) continue;
    CAPTURE(shape.a, shape.d, k, bits);
    const Ball value = enclose_by_plan(shape, to_ball(k), *plan);
    CHECK(acb_contains(value, by_series(shape, k)) != 0);
    narrow += acb_rel_accuracy_bits(value) > bits - 10 ? 1 : 0;
  }
  CHECK(narrow > 30);
}

TEST_CASE("a hairpin leaves out the second row, and its floor is bounded at any depth", "[zeta]") {
  // In the first place λ is 2^-72, and so is seen. In the second, the floor must sink.
  for (const auto& [shape, k] : {Place{{"10", "0.2"}, {30, 8}}, Place{{"20", "0.1"}, {35, 35}}}) {
    CAPTURE(shape.a, k);
    const ContourPlan plan = plan_contour(shape, to_ball(k), 110).value();
    REQUIRE(plan.rows == Rows::kFirst);
    const Ball value = enclose_by_plan(shape, to_ball(k), plan);
    CHECK(acb_rel_accuracy_bits(value) > 100);
    CHECK(acb_contains(value, by_series(shape, k)) != 0);
    ContourPlan shallow = plan;
    shallow.floor = {1, 0};
    CHECK(acb_contains(enclose_by_plan(shape, to_ball(k), shallow), by_series(shape, k)) != 0);
  }
}

TEST_CASE("a hairpin takes in every pole above its floor", "[zeta]") {
  const ExactShape shape{"20", "0.1"};
  const Ball k = to_ball({35, 35});
  ContourPlan plan = plan_contour(shape, k, 110).value();
  REQUIRE(plan.floor.periods > 1);
  plan.log_tolerance -= 1e5;  // No residue is then negligible.
  const Integrand f(shape, k, plan.bits, plan.nats);
  Integrand rough = rough_integrand(shape, k);
  long below = 0;
  sum_terms(f, rough, plan,
            [&](const Ball& x, const Ball&) { below += midpoint(x).imag() < 0 ? 1 : 0; });
  CHECK(below == plan.floor.periods);
}

TEST_CASE("the axis of a hairpin exceeds its integral", "[zeta]") {
  const ExactShape shape{"60", "0.1"};
  const Ball k = to_ball({12, 12});
  const ContourPlan plan = plan_contour(shape, k, 20).value();
  REQUIRE(plan.rows == Rows::kFirst);
  Integrand f(shape, k, 100, 10);
  Integrand rough = rough_integrand(shape, k);
  const Neglected parts = sum_terms(f, rough, plan, [](const Ball&, const Ball&) {}).value();
  CHECK(integral_of(f, {0, -0.5}, {0, 1}) < parts.axis);
  CHECK(mag_is_finite(parts.axis) != 0);
}

TEST_CASE("a segment is bounded across the zeros of the integrand, but not across its poles",
          "[zeta]") {
  const ExactShape shape{"8", "0.2"};
  const double unit = std::sqrt(shape.rounded().rate());
  ContourPlan plan;
  plan.rows = Rows::kFirst;
  plan.log_tolerance = -1e4;
  // With a whole Re k, the axis runs through a pole of K.
  for (const Complex k : {Complex(3, 5), Complex(3.5, 5), Complex(9.2, 1)}) {
    Integrand f(shape, to_ball(k), 100, 10);
    Integrand rough = rough_integrand(shape, box_round(k, {0.1, 0.1}));
    Majorant majorant(rough, plan, to_ball(0), to_ball({0, 1}));
    const auto bound = [&](Complex from, Complex to) {
      return majorant.segment(to_ball(from), to_ball(to), Weight::kNone);
    };
    for (const double copy : {0, 1, -1}) {
      for (const double start : {-2.0, -0.3, -0.01}) {
        const Complex from(0, k.imag() + copy * 16 * kPi + start);
        const Complex to = from + Complex(0, 0.5);
        CAPTURE(k, from);
        CHECK(integral_of(f, from * unit, to * unit) < bound(from, to));
        CHECK(mag_is_finite(bound(from, to)) != 0);
      }
    }
    CHECK(mag_is_finite(bound(k + Complex(0, -0.1), k + Complex(0, 0.1))) == 0);
  }
}

TEST_CASE("beside a cancelled pole, the lifted bound exceeds the integrand", "[zeta]") {
  const Complex k(3, 5);
  Integrand f({"8", "0.2"}, to_ball(k), 100, 20);
  for (const Complex gap : {Complex(-1, 1e-6), Complex(-2.9, -0.01), Complex(-0.6, 0.9)}) {
    CAPTURE(gap);
    const Ball x = to_ball(k + gap);
    const double lift = 1.01 - gap.imag();
    CHECK(lower_bound(term_at(f, x)) < f.lifted_kernel_bound(x, lift) * f.factor_bound(x) *
                                           exp_bound(f.exponent(x, lift).value));
  }
}

TEST_CASE("a lift that would lower the integrand gives no bound", "[zeta]") {
  const Integrand f({"8", "0.2"}, to_ball({3, 5}), 64, 0);
  CHECK(mag_is_finite(f.lift_factor(to_ball({0, 3}), 4.1)) != 0);
  CHECK(mag_is_finite(f.lift_factor(to_ball({0, 3}), 3.9)) == 0);
  CHECK(mag_is_finite(f.lift_factor(to_ball({0, 3}), 28)) == 0);
}

TEST_CASE("a hairpin that would meet the second row gives no value", "[zeta]") {
  const ExactShape shape{"60", "0.1"};
  const Ball k = to_ball({5, 60});
  const ContourPlan sound = plan_contour(shape, k, 20).value();
  REQUIRE(sound.rows == Rows::kFirst);
  CHECK(sum_contour(shape, k, sound));
  const auto is_refused = [&](const Ball& point, const ContourPlan& plan) {
    const Integrand f(shape, point, plan.bits, plan.nats);
    Integrand rough = rough_integrand(shape, point);
    return !sum_terms(f, rough, plan, [](const Ball&, const Ball&) {});
  };
  CHECK(is_refused(to_ball({-5, 60}), sound));
  ContourPlan whole = sound;
  whole.rows = Rows::kBoth;
  CHECK(is_refused(k, whole));
  ContourPlan mirrored = sound;
  mirrored.left = -std::lround(3 * sound.top.height() / sound.step);
  mirrored.far = 4 * sound.top.height();
  CHECK(is_refused(k, mirrored));
}

TEST_CASE("the model of a hairpin holds the series' values", "[zeta]") {
  Random random(42);
  const Arithmetic m{200};
  int made = 0;
  for (int trial = 0; trial < 30; ++trial) {
    const auto [shape, k] = crowded_place(random);
    const Complex corner(random.log_between(0.05, 1), random.log_between(0.01, 0.3));
    const auto model = ContourModel::over(shape, box_round(k, corner), 30);
    if (!model || model->rows() != Rows::kFirst) continue;
    ++made;
    const Complex point = k + corner * random.between(-0.9, 0.9);
    CAPTURE(shape.a, shape.d, k, corner);
    const Tangent t = model->tangent(to_ball(point), 0).value();
    const Ball right = integral_by_series(shape, point, m.sub(to_ball(point), model->centre()),
                                          model->drift(), Rows::kFirst);
    CHECK(acb_overlaps(widened(t.value, t.error), right) != 0);
  }
  CHECK(made > 15);
}
