#include "qzeros/function/formula.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/continuation.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "support.hpp"
#include "zeta/names/saddle_terms.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("classical zeros have Arb's indices", "[zeta]") {
  // Gram's law first fails at 127; 6709 and 6710 are Lehmer's close pair.
  for (const std::int64_t n : {1, 2, 3, 126, 127, 128, 135, 1307, 6709, 6710, 18859, 250000}) {
    CAPTURE(n);
    fmpz_t index;
    fmpz_init_set_si(index, n);
    RealBall exact;
    acb_dirichlet_hardy_z_zero(exact, index, 64);
    fmpz_clear(index);
    const double y = zeta_ordinates(n, n).at(0);
    CHECK(std::abs(y - arf_get_d(&exact->mid, ARF_RND_NEAR)) < 1e-14 * y);
    CHECK(count_zeta_below(y + 1e-6) == n);
    CHECK(count_zeta_below(y - 1e-6) == n - 1);
  }
  CHECK(zeta_ordinates(100, 160).at(27) == zeta_ordinates(127, 127).at(0));
  CHECK(count_zeta_below(5) == 0);
  CHECK(count_eta_below(48.5) == 5);
}

TEST_CASE("za is formula (3) of the paper", "[zeta]") {
  const Formula eta("(1 - 2^(1-z))*zeta(z)");
  const auto at = [&](Complex s) { return sample_by_balls(eta, s, -80, 1000); };
  const auto value = [&](Complex s) { return at(s).value * std::exp(at(s).log_scale); };
  for (const Shape shape : {Shape{750, 2}, Shape{1e5, 0.3}}) {
    for (const std::int64_t n : {1, 9, 200}) {
      const Complex k(0, zeta_ordinates(n, n)[0]);
      const Complex slope = at(0.5 + k).derivative * std::exp(at(0.5 + k).log_scale);
      const Complex top =
          4 / shape.d * (0.5 + k) * value(1.5 + k) - shape.d * (k - 1.0) * value(k - 0.5);
      const Complex expected = k * (1.0 - top / (12 * shape.a * slope));
      CHECK(std::abs(linear_approximation(shape, k) - expected) < 1e-10 * std::abs(expected - k));
    }
  }
}

TEST_CASE("paths end where far shorter steps end", "[zeta]") {
  for (const Shape shape : {Shape{1e6, 2}, Shape{3e4, 0.4}}) {
    const std::int64_t last = count_zeta_below(shape.strip_top());
    for (const double y : zeta_ordinates(last - 150, last)) {
      CAPTURE(shape.a, y);
      const Complex za = linear_approximation(shape, {0, y});
      const Path quick = follow_zero(shape, {0, y}, za);
      const Path careful = follow_zero(shape, {0, y}, za, 30);
      REQUIRE(quick.end == careful.end);
      CHECK(quick.end != PathEnd::kLost);
      if (quick.end == PathEnd::kArrived) CHECK(std::abs(quick.k - careful.k) < 1e-3);
    }
  }
}

TEST_CASE("the saddle terms agree with the residues in multiple precision", "[zeta]") {
  Random random(7);
  int compared = 0;
  for (int trial = 0; trial < 120; ++trial) {
    const Shape shape{random.log_between(100, 3e4), random.log_between(0.03, 0.15)};
    const double height = shape.strip_top() * random.between(0.3, 1.45);
    // On the diagonal the terms fall, and rise again.
    const Complex k(height * (trial % 2 == 0 ? random.between(0.98, 1.02) : random.between(0.1, 1)),
                    height);
    const auto terms = sum_of_saddle_terms(shape, k);
    const auto sum = terms ? precise_saddle_sum(shape, k) : std::nullopt;
    if (!sum || !(terms->error < 1e-4 * std::abs(terms->derivative))) continue;
    CAPTURE(shape.a, shape.d, k);
    const double scale = std::exp(terms->log_scale - sum->sample.log_scale);
    // A path needs no more than this, and the error of the terms leaves rounding out.
    const double floor = 1e-8 * std::abs(sum->sample.derivative);
    CHECK(std::abs(terms->value * scale - sum->sample.value) <
          terms->error * scale + sum->sample.error + floor);
    ++compared;
  }
  CHECK(compared > 60);
}

TEST_CASE("the first saddle term holds beside its second saddle", "[zeta]") {
  for (const auto& [a, k] : {std::pair{1800, Complex(152, 184)}, {6830, {569.5, 699.5}}}) {
    const Shape shape{static_cast<double>(a), 0.05};
    const Sample terms = sum_of_saddle_terms(shape, k).value();
    const Sample sum = precise_saddle_sum(shape, k).value().sample;
    CHECK(std::abs(terms.value * std::exp(terms.log_scale - sum.log_scale) - sum.value) <
          1e-6 * std::abs(sum.derivative));
  }
}
