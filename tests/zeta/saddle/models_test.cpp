#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/continuation.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "solver/paper/local_model.hpp"
#include "support.hpp"
#include "zeta/names/two_terms.hpp"
#include "zeta/saddle/classical_model.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

Complex scaled_value(const Sample& s) { return s.value * std::exp(s.log_scale); }

}  // namespace

TEST_CASE("the model near the classical zeros meets the whole sum", "[zeta]") {
  Random random(31);
  int held = 0;
  for (int trial = 0; trial < 200; ++trial) {
    const double y = random.log_between(400, 4e6);
    const double d = random.log_between(0.5, 20);
    const bool classical = trial % 2 == 0;
    const Shape shape = classical ? kClassicalShape
                                  : Shape{y * y * y * d / (12 * kPi * random.between(0.1, 25)), d};
    const Complex k(classical ? random.between(-1, 1) : random.between(0, 2),
                    y + (classical ? 0 : random.between(-1, 1)));
    CAPTURE(shape.a, d, k);
    const auto near = modelled_sum(shape, k, y);
    if (!near) continue;
    ++held;
    const Sample whole = saddle_sum(shape, k).value().sample;
    const double allowed = (classical ? 30 * whole.error : 1e-5 * std::abs(whole.derivative)) *
                           std::exp(whole.log_scale);
    CHECK(std::abs(near->value - scaled_value(whole)) < allowed + 30 * near->error);
  }
  CHECK(held > 150);
}

TEST_CASE("carried paths end where cautious ones do, at any height", "[zeta]") {
  Random random(32);
  for (int trial = 0; trial < 12; ++trial) {
    const Shape shape{random.log_between(1e6, 1e11), random.log_between(0.3, 10)};
    const std::int64_t first = count_zeta_below(random.between(0.2, 1) * shape.strip_top());
    for (const double y : zeta_ordinates(first, first + 5)) {
      CAPTURE(shape.a, shape.d, y);
      const Complex za = linear_approximation(shape, {0, y});
      const Path quick = follow_zero(shape, {0, y}, za);
      const Path careful = follow_zero(shape, {0, y}, za, 4);
      REQUIRE(quick.end == careful.end);
      if (quick.end != PathEnd::kArrived) continue;
      CHECK(std::abs(quick.k - careful.k) < 0.02 * careful.clearance + 1e-3);
      CHECK(std::abs(limit_height(shape, careful.k.imag()) - y) < 2);
    }
  }
}

TEST_CASE("a local model meets its function on the rectangle, or is refused", "[zeta]") {
  const ReducedZeta g({1e6, 2});
  const Complex zero(24.75171, 1420.54431);
  const LocalModel model = LocalModel::fit(g, zero, 0.08).value();
  for (const Complex corner : Box::around(zero, 0.08, 0.04).corners())
    CHECK(std::abs(scaled_value(model.sample(corner)) / scaled_value(g.sample(corner)) - 1.0) <
          1e-4);
  CHECK_FALSE(LocalModel::fit(g, zero, 1));
}
