#include <fmt/format.h>

#include "qzeros/zeta/sharp_zeta.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("a ball at low precision holds the value at a far higher one", "[zeta]") {
  Random random(4);
  for (int trial = 0; trial < 60; ++trial) {
    const std::string a = fmt::format("{:.4g}", random.log_between(0.5, 3000));
    const std::string d = fmt::format("{:.3g}", random.log_between(0.5, 30));
    const SharpZeta zeta(a, d);
    const Ball k =
        to_ball({random.between(-8, 12), random.between(-0.3, 1.2) * zeta.shape().strip_top()});
    CAPTURE(a, d, midpoint(k));
    const Ball fine = enclose_relative(zeta, k, 300, 1 << 14);
    CHECK(acb_contains(zeta.enclose(k, 4 + trial % 30), fine) != 0);

    // With few terms and many bits, only the bound on the tail can cover the difference.
    const SeriesPlan full = zeta.plan(k, 20);
    const SeriesPlan cut{std::max(2L, full.terms * 9 / 10), full.terms, {full.block_bits[0] + 200}};
    CHECK(acb_contains(sum_series(a, d, k, cut), fine) != 0);

    Ball wide = to_ball(midpoint(k) + Complex(0.9e-3, -0.9e-3));
    mag_set_d(&wide->real.rad, 1e-3);
    mag_set_d(&wide->imag.rad, 1e-3);
    CHECK(acb_contains(zeta.enclose(wide, 40), fine) != 0);
  }
}

TEST_CASE("the bound on the tail is finite and not far too large", "[zeta]") {
  const Ball k = to_ball({1, 30});
  const Ball cut = sum_series("750", "2", k, {300, 300, {400}});
  const double miss =
      std::abs(midpoint(difference(cut, SharpZeta("750", "2").enclose(k, 200), 400)));
  CHECK(miss < mag_get_d(radius(cut)));
  CHECK(miss > mag_get_d(radius(cut)) / 100);
}

TEST_CASE("the series has the same bits on any number of threads", "[zeta]") {
  const SharpZeta zeta("10000", "2");
  const Ball k = to_ball({10, 170});
  Ball threaded;
#pragma omp parallel num_threads(3)
#pragma omp single
  threaded = zeta.enclose(k, 100);
  CHECK(acb_equal(threaded, zeta.enclose(k, 100)) != 0);
}
