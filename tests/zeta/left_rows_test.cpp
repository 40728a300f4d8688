// QZEROS_WIDE_SHAPES=200 runs the long form of the first test, which takes a quarter of an hour.
#include "zeta/left_rows.hpp"

#include <fmt/format.h>

#include <cstdlib>

#include "qzeros/zeta/sharp_zeta.hpp"
#include "run_alone.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("a region four times as wide holds no zero that was not listed or warned of", "[zeta]") {
  const char* wanted = std::getenv("QZEROS_WIDE_SHAPES");
  Random random(21);
  int warned = 0;
  int compared = 0;
  const long shapes = wanted == nullptr ? 4 : std::strtol(wanted, nullptr, 10);
  for (long trial = 0; trial < shapes; ++trial) {
    const std::string a =
        fmt::format("{:.4g}", random.log_between(wanted == nullptr ? 300 : 5, 5000));
    const std::string d =
        fmt::format("{:.3g}", random.log_between(0.3, wanted == nullptr ? 20 : 1000));
    CAPTURE(a, d);
    if (SharpZeta(a, d).shape().strip_top() < 0.2) continue;  // A job refuses so low a strip.
    const auto [report, rows] = run_alone({{"a", {a}}, {"d", {d}}});
    if (report.verdict != Verdict::kAgree) {
      CHECK(report.verdict == Verdict::kTooWide);
      ++warned;
      continue;
    }
    ++compared;
    const Box& box = report.region;
    const ReducedZeta g(report.target.shape());
    for (const Box& side :
         {Box{box.re_min - 2.25 * box.width(), box.re_min, box.im_min, box.im_max},
          Box{box.re_max, box.re_max + 0.75 * box.width(), box.im_min, box.im_max}}) {
      const Count count = count_in_box(g, side, std::min(kLongestCensusStep, 3 * box.im_min));
      CAPTURE(side.re_min, side.re_max, report.remark, count.obstruction.describe());
      CHECK((count.obstruction.obstacle == Obstacle::kNone && count.winding == 0));
    }
  }
  CHECK(compared > shapes / 2);
  if (wanted != nullptr) fmt::print("{} of {} shapes had the verdict 'too wide'\n", warned, shapes);
}

TEST_CASE("the zeros that are expected beyond the limit are there, and none before them",
          "[zeta]") {
  const Shape shape{50, 3};
  const Interval heights = census_heights(shape, {});
  const double first = far_rows(shape, heights).first;
  REQUIRE(first < -widest_census(shape));
  const auto zeros_near = [&](double re) {
    return count_in_box(SharpZeta("50", "3"), {re - 1, re + 1, heights.high - 1, heights.high}, 0.5)
        .winding;
  };
  CHECK(zeros_near(1.02 * first) == 2);
  CHECK(zeros_near(0.9 * first) == 0);
}
