// Times single values of the three evaluators, beside their workloads in the cost model.
// fit_costs.py reads the lines.
#include <chrono>
#include <cstdio>
#include <string>

#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "zeta/proved/proved_zeta.hpp"
#include "zeta/value_cost.hpp"

namespace {

using namespace qzeros;

constexpr double kLeastTimed = 0.02;  // Seconds; a quick value is repeated for so long.
constexpr double kLongestTimed = 1;

void measure(const char* name, const CostLaw& law, const Workload& work,
             const std::function<void()>& value) {
  const double expected = seconds_by(law, work);
  if (!(expected < kLongestTimed)) return;
  const auto start = std::chrono::steady_clock::now();
  double seconds = 0;
  int count = 0;
  for (; seconds < kLeastTimed; ++count) {
    value();
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  std::printf("%s,%g,%g,%g,%g,%g\n", name, work.count, work.size, work.slowdown, expected,
              seconds / count);
}

}  // namespace

int main() {
  std::puts("law,count,size,slowdown,expected,seconds");
  for (const std::string a : {"1e3", "1e4", "1e5", "1e6", "1e8", "1e10"}) {
    const SharpZeta series(a, "2");
    const ProvedZeta contour(a, "2");
    const Shape shape = series.shape();
    for (const double part : {0.05, 0.2, 0.6}) {
      const double y = part * shape.strip_top();
      // About where the zeros of that height lie.
      const Complex k(0.164 * y * part * part / std::log(y / kPi + 3), y);
      measure("kSaddleLaw", kSaddleLaw, saddle_work(shape, y), [&] { saddle_sum(shape, k); });
      for (const long bits : {30, 100, 400}) {
        measure("kSeriesLaw", kSeriesLaw, series_work(shape, y, bits),
                [&] { series.enclose(to_ball(k), bits); });
        measure("kContourLaw", kContourLaw, contour_work(shape, y, bits),
                [&] { contour.enclose(to_ball(k), bits); });
      }
    }
  }
}
