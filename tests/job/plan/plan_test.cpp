#include <fmt/format.h>

#include "qzeros/job/report.hpp"
#include "qzeros/job/schedule.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

struct Outcome {
  Report report;
  std::vector<Record> found, set_aside;
  std::string bytes;
};

using Tamper = std::function<void(const Task&, Result&)>;

/// Runs a job with results arriving in a random order, after `tamper` has seen them.
Outcome run(const Settings& settings, std::uint64_t seed = 0, const Tamper& tamper = {}) {
  const Job job = resolve_job(settings);
  MemoryStore store;
  Schedule schedule(job, store);
  Random random(seed);
  std::vector<Assignment> running;
  while (true) {
    while (auto assignment = schedule.next()) running.push_back(std::move(*assignment));
    if (running.empty()) break;
    std::swap(running[random.below(running.size())], running.back());
    const Task task = decode_task(running.back().task);
    Result result = run_task(task);
    if (tamper) tamper(task, result);
    schedule.accept(running.back().id, encode(result));
    running.pop_back();
  }
  Outcome outcome;
  outcome.report = report_target(job, 0, store, [&](const Row& row) {
    (row.record.status == Status::kFound ? outcome.found : outcome.set_aside).push_back(row.record);
    outcome.bytes += encode(Result{{row.record}, {}, {}, row.refinement});
  });
  return outcome;
}

/// Makes zeta 3 end on the zero of zeta 2, on paths with less caution than `until`.
Tamper jump(double until) {
  const Outcome right = run({{"a", {"750"}}, {"zeros", {"2"}}});
  return [z = right.found.at(0).z, until](const Task& task, Result& result) {
    const auto* locate = std::get_if<LocateTask>(&task.work);
    for (Record& record : result.records) {
      if (locate != nullptr && locate->caution < until && record.family == Family::kZeta &&
          record.index == 3)
        record.z = z;
    }
  };
}

}  // namespace

TEST_CASE("the order of the results leaves no trace", "[job]") {
  const Settings settings{{"a", {"3000"}}, {"skip", {"zeta:3", "eta:2"}}};
  CHECK(run(settings, 1).bytes == run(settings, 2).bytes);
}

TEST_CASE("random strips: every count agrees, and no zero comes twice", "[job]") {
  Random random(6);
  for (int trial = 0; trial < 14; ++trial) {
    const double d = trial == 0 ? 0.05 : trial == 1 ? 50 : random.log_between(0.05, 50);
    // Below a = 3/d much of the strip needs the series; a window keeps the small d quick.
    const double a = random.log_between(std::max(20 / d, 30 * d), std::max(60 / d, 5000 * d));
    Settings settings{{"a", {fmt::format("{:.5g}", a)}}, {"d", {fmt::format("{:.3g}", d)}}};
    if (d < 0.15) settings["im"] = {"25:70"};
    CAPTURE(a, d);
    const Outcome outcome = run(settings);
    CHECK(outcome.report.verdict == Verdict::kAgree);
    CHECK(std::ranges::count(outcome.set_aside, Status::kUnresolved, &Record::status) == 0);
    double nearest = kInfinity;
    for (const Record& x : outcome.found) {
      for (const Record& y : outcome.found)
        nearest = &x == &y ? nearest : std::min(nearest, std::abs(x.z - y.z));
    }
    CHECK(nearest > 1e-3);
  }
}

TEST_CASE("two starts on one zero are followed again with more care", "[job]") {
  const Outcome outcome = run({{"a", {"750"}}}, 0, jump(2));
  CHECK(outcome.found.size() == 14);
  CHECK(outcome.set_aside.empty());
  CHECK(std::ranges::count(outcome.found, Family::kOther, &Record::family) == 0);
}

TEST_CASE("if they stay on it, neither reports it, and the census finds both zeros", "[job]") {
  const Outcome outcome = run({{"a", {"750"}}}, 0, jump(kInfinity));
  CHECK(std::ranges::count(outcome.set_aside, Status::kUnresolved, &Record::status) == 2);
  CHECK(std::ranges::count(outcome.found, Family::kOther, &Record::family) == 2);
  CHECK(outcome.found.size() == 14);
}

TEST_CASE("a count that stays wrong is a disagreement", "[job]") {
  const Outcome outcome = run({{"a", {"750"}}}, 0, [](const Task&, Result& result) {
    if (result.count.winding > 0) ++result.count.winding;
  });
  CHECK(outcome.report.verdict == Verdict::kDisagree);
}

TEST_CASE("a window of heights gets the zeros that move into it, by name", "[job]") {
  const Outcome all = run({{"a", {"2e4"}}, {"d", {"0.3"}}});
  const Outcome window = run({{"a", {"2e4"}}, {"d", {"0.3"}}, {"im", {"560:600"}}});
  std::vector<Record> expected = all.found;
  std::erase_if(expected, [](const Record& r) { return r.z.imag() < 560 || r.z.imag() > 600; });
  REQUIRE(window.found.size() == expected.size());
  for (std::size_t i = 0; i < expected.size(); ++i) {
    CHECK((window.found[i].family == expected[i].family &&
           window.found[i].index == expected[i].index));
  }
  CHECK(window.report.verdict == Verdict::kAgree);
}
