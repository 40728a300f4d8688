// The model of the contour form over a wide ball: its parts by themselves, and the whole against
// the series.
#include "places.hpp"
#include "zeta/proved/contour_model.hpp"
#include "zeta/proved/exp_series.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

Ball polynomial_at(const std::vector<Ball>& coefficients, const Ball& t) {
  return dot(coefficients, powers_of(t, coefficients.size(), 200), 200);
}

}  // namespace

TEST_CASE("the curve of a product holds its direct sums", "[zeta]") {
  Random random(31);
  const Arithmetic m{200};
  for (int trial = 0; trial < 40; ++trial) {
    const double a = random.log_between(1, 8);
    const Complex v(random.between(-2, 0) * a, random.between(0.1, 3) * a);
    // A tiny reach leaves only the error of the Euler-Maclaurin formula.
    const double reach = v.imag() * (trial % 2 == 0 ? 0.35 : 1e-4);
    const double nats = std::array{0.0, 5.0, 30.0}[trial % 3];
    const Complex end = v + std::polar(0.999 * reach, random.between(0, 2 * kPi));
    CAPTURE(a, v, reach, nats);
    LogProduct product(to_ball(a), 200, nats);
    const auto curve = product.curve(to_ball(v), product.power_of(to_ball(v)), reach, nats);
    const Ball offset = m.sub(to_ball(end), to_ball(v));
    const LogProduct::Value centre = direct_product(a, v);
    const Ball right =
        m.sub(m.sub(direct_product(a, end).value, centre.value), m.mul(centre.slope, offset));
    REQUIRE(mag_is_finite(curve.rest) != 0);
    CHECK(acb_contains(
              widened(polynomial_at(curve.coefficients, m.div(offset, to_ball(reach))), curve.rest),
              right) != 0);
  }
}

TEST_CASE("the series of an exponential holds its value", "[zeta]") {
  const Arithmetic m{200};
  for (const double nats : {0.0, 5.0, 60.0}) {
    std::vector<Ball> sum;
    const Bound rest =
        add_exp_series(sum, to_ball(2), {Ball(), to_ball(3), to_ball(0.5)}, nats, 200);
    CHECK(acb_contains(widened(polynomial_at(sum, to_ball(1)), rest),
                       m.mul(m.exp(to_ball(3.5)), 2)) != 0);
    CHECK(mag_get_d(rest) < 2 * std::exp(-nats));
  }
}

TEST_CASE("a bundle of one term holds that term, and so does the error of a dropped one",
          "[zeta]") {
  Random random(32);
  const ExactShape shape{"1e4", "2"};
  const Arithmetic m{200};
  std::array<int, 3> seen{};  // Dropped, near the row, and neither.
  for (int trial = 0; trial < 400; ++trial) {
    const Complex k(1, 50);
    const Complex corner =
        random.log_between(0.01, 3) * (trial % 2 == 0 ? Complex(1, 0) : Complex(0, 1));
    const Ball x = to_ball(k + Complex(random.between(3, 9) * (std::abs(corner) + 0.1),
                                       corner.imag() + random.log_between(0.1, 9)));
    const double nats = trial % 4 < 2 ? random.between(-1, 3) : random.between(3, 40);
    Integrand f(shape, box_round(k, corner), 200, 60);
    const Integrand rough = rough_integrand(shape, f.k);
    const Integrand::Exponent phi = f.exponent(x);
    const Complex drift = midpoint(phi.by_k) + (trial % 3 == 0 ? 2.9 / corner : 0);
    const Ball weight = m.inverse(m.mul(m.exp(phi.value), m.one_minus(phi.power)));
    Bundler bundler(f, rough, drift, -nats, 200);
    bundler.add(x, weight);
    if (mag_is_finite(bundler.error) == 0) continue;
    ++seen[bundler.bundles.empty() ? 0 : bundler.bundles[0].kernel_at ? 1 : 2];
    for (const Complex point : {k - corner, k + corner}) {
      Integrand narrow(shape, to_ball(point), 200, 60);
      const Ball offset = m.sub(narrow.k, f.centre);
      Ball value = widened(Ball(), bundler.error);
      for (const Bundle& bundle : bundler.bundles) {
        Ball part = widened(polynomial_at(bundle.coefficients, m.div(offset, to_ball(reach_of(f)))),
                            bundle.error);
        if (bundle.kernel_at)
          part = m.mul(part, over_one_minus_exp(m, m.mul(f.two_pi_i, m.sub(x, narrow.k))));
        value = m.add(value, m.mul(part, m.exp(m.mul(offset, bundle.slope))));
      }
      CAPTURE(trial, corner, nats);
      CHECK(acb_overlaps(value, m.mul(m.mul(term_at(narrow, x), weight),
                                      m.exp(m.mul(offset, -drift)))) != 0);
    }
  }
  CHECK(std::ranges::min(seen) > 10);
}

TEST_CASE("the tangents of a model hold the series' values", "[zeta]") {
  Random random(33);
  const Arithmetic m{200};
  int made = 0;
  constexpr int kTrials = 120;
  for (int trial = 0; trial < kTrials; ++trial) {
    const auto [shape, k] = random_place(random, trial);
    const Complex corner(random.log_between(0.05, 2),
                         trial % 5 == 3 ? 0 : random.log_between(0.01, 2));
    const Ball wide = box_round(k, corner);
    auto plan = inside_strip(shape, wide) ? plan_contour(shape, wide, 30) : std::nullopt;
    if (!plan) continue;
    if (trial % 3 == 1) plan->log_tolerance += 18;                // Terms are cut short or dropped.
    if (trial % 3 == 2) plan->top = {plan->line.periods + 1, 0};  // The quadrature is poor.
    const auto model = ContourModel::by_plan(shape, wide, *plan);
    if (!model) continue;
    ++made;
    // A point shows the error, and a segment the curvature.
    for (const double half : {0.0, 0.001, 0.2}) {
      const Complex centre = k + corner * random.between(-0.7, 0.7);
      const Complex point = centre + half * corner.real();
      CAPTURE(shape.a, shape.d, k, corner, half);
      const auto t = model->tangent(box_round(centre, half * corner.real()), 0);
      REQUIRE(t);
      const Ball offset = m.sub(to_ball(point), t->centre);
      const Ball right = integral_by_series(shape, point, m.sub(to_ball(point), model->centre()),
                                            model->drift(), model->rows());
      const Bound rest = t->error + t->curvature * upper_bound(offset) * upper_bound(offset);
      CHECK(acb_overlaps(widened(m.add(t->value, m.mul(t->slope, offset)), rest), right) != 0);
    }
    CHECK_FALSE(model->tangent(to_ball(k + 1.1 * corner), 0));
  }
  CHECK(made > kTrials / 3);
}
