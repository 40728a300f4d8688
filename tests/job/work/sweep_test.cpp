// Sweeps whose paths are known in closed form. QZEROS_SWEEP_CASES=2000 runs the long form.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>

#include "job/plan/task_patterns.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

using Wide = std::complex<long double>;

struct Case {
  std::string formula;
  double first, last;
  std::function<Wide(long double k)> path;
};

/// Its shortest decimal is exact to the long doubles of the paths.
double rounded(double x) {
  int exponent = 0;
  const double fraction = std::frexp(x, &exponent);
  return std::ldexp(std::round(fraction * 256), exponent - 8);
}

std::string text(double x) { return fmt::format("({:.60g})", x); }

Case random_case(Random& random, long trial) {
  const double centre = rounded(random.between(-3, 3));
  const double level = rounded(random.between(-3, 3));
  const double mean = rounded(random.between(-2, 2));
  const double half = rounded(random.log_between(0.05, 3));
  const double gap = rounded(random.log_between(1e-9, 1e-1));
  const double sign = random.below(2) == 0 ? 1 : -1;
  const double range = random.below(3) == 0 ? random.log_between(10, 1e8) : random.between(1, 10);
  const double first = rounded(centre - sign * random.between(0.5, 3));
  const double last = rounded(centre + sign * range);
  const std::string t = fmt::format("(k-{})", text(centre));
  const std::string u = fmt::format("(z-{}-{}*{})", text(level), text(mean), t);
  const std::string v = text(half) + "*" + t;
  const auto known = [&](const std::string& formula, auto offset) {
    return Case{formula, first, last, [=](long double k) {
                  return level + mean * (k - centre) + Wide(offset(half * (k - centre)));
                }};
  };
  const auto avoided = [=](long double x) {
    return sign * std::hypot(x, static_cast<long double>(gap));
  };
  switch (trial % 7) {
    case 0:
      return known(fmt::format("{0}^2-({1})^2-{2}^2", u, v, text(gap)), avoided);
    case 1:  // A determinant, multiplied out, and with a third root.
      return known(fmt::format("({0}*{0}-{1}*{1}-{2}^2)*(z-7i)", u, v, text(gap)), avoided);
    case 2:  // Two of them, so that the ends lie on one straight line.
      return known(
          fmt::format("{0}^2-(({1})^2-{3}^2/16)^2/(({1})^2+1)-{2}^2", u, v, text(gap), text(half)),
          [=](long double x) {
            return std::hypot((x * x - half * half / 16) / std::hypot(x, 1.0L),
                              static_cast<long double>(gap));
          });
    case 3:  // Exact crossings, within one factor and between two.
      return known(fmt::format("{0}^2-({1})^2", u, v), [=](long double x) { return sign * x; });
    case 4:
      return known(fmt::format("({0}-{1})*({0}+{1})", u, v), [](long double x) { return x; });
    case 5:  // A branch point just beside the real axis.
      return known(fmt::format("{}^2-{}-i*{}", u, v, text(sign * gap)),
                   [=](long double x) { return std::sqrt(Wide(x, sign * gap)); });
    default:  // A coupling that makes the roots leave the real axis.
      return known(fmt::format("{0}^2-({1})^2-i*{2}^2", u, v, text(gap)), [=](long double x) {
        return std::sqrt(Wide(x * x, static_cast<long double>(gap) * gap));
      });
  }
}

std::vector<Record> follow(const Case& known, const std::vector<double>& values) {
  std::vector<std::string> decimals;
  decimals.reserve(values.size());
  for (const double k : values) decimals.push_back(fmt::format("{:.60g}", k));
  const Complex start(known.path(known.first));
  const Job job =
      resolve_job({{"function", {known.formula}},
                   {"sweep", {fmt::format("k={:.60g}", known.first)}},
                   {"start-points", {fmt::format("{}{:+}i", start.real(), start.imag())}}});
  LocateTask task = follow_pattern(job, decimals);
  task.indices = {1, 1};
  task.points = job.starts;
  return run_task({job.target(0), task}).records;
}

}  // namespace

TEST_CASE("a followed root keeps to its known path, by two values or a hundred", "[job]") {
  const char* wanted = std::getenv("QZEROS_SWEEP_CASES");
  const long cases = wanted == nullptr ? 14 : std::strtol(wanted, nullptr, 10);
  Random random(41);
  long resolved = 0;
  long proved = 0;
  for (long trial = 0; trial < cases; ++trial) {
    const Case known = random_case(random, trial);
    CAPTURE(trial, known.formula, known.first, known.last);
    std::vector<double> values;
    for (int i = 1; i < 100; ++i)
      values.push_back(rounded(known.first + (known.last - known.first) * i / 99));
    values.back() = known.last;
    const std::vector<Record> many = follow(known, values);
    for (std::size_t i = 0; i < values.size(); ++i) {
      if (many[i].status != Status::kFound) continue;
      CAPTURE(values[i]);
      CHECK(std::abs(Wide(many[i].z) - known.path(values[i])) <=
            many[i].error + 1e-18 * (1 + std::abs(values[i])));
    }
    const Record end = follow(known, {known.last}).at(0);
    CHECK(end.status == many.back().status);
    if (end.status != Status::kFound || mentions(end.note, "numerical"))
      WARN(known.formula << ": " << end.note);
    if (end.status != Status::kFound) continue;
    CHECK(end.z == many.back().z);
    CHECK(mentions(end.note, "smooth branch") == (trial % 7 == 3 || trial % 7 == 4));
    CHECK((end.path == PathKind::kProved) == end.note.empty());
    ++resolved;
    proved += mentions(end.note, "numerical") ? 0 : 1;
  }
  if (wanted != nullptr)
    fmt::print("{} of {} were resolved, and {} of their paths proved\n", resolved, cases, proved);
  CHECK(100 * proved >= 99 * cases);
}
