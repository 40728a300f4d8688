#include "qzeros/run/run.hpp"

#include <atomic>

#include "qzeros/run/log.hpp"
#include "qzeros/run/verify.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

template <class Action>
auto as_master(Action action) {
  log::set_level(log::Level::kWarning);
  World world = World::alone();
  Master master(world, [](std::string_view task) { return run_encoded_task(task); });
  return action(master);
}

ResultFile run(const Settings& settings, const std::filesystem::path& output) {
  return as_master([&](Master& master) {
    return run_job(master, resolve_job(settings), {output, 2});
  });
}

std::vector<ZeroRow> zeros_of(const ResultFile& file) {
  return file.rows(ZeroTable::kZeros, 0, file.size(ZeroTable::kZeros));
}

}  // namespace

TEST_CASE("a run is written, read and verified", "[run]") {
  const Folder folder;
  const ResultFile file =
      run({{"a", {"750"}}, {"digits", {"30"}}, {"certify", {"true"}}}, folder / "r.h5");
  const auto expected = data_rows("zeros_a750_d2.csv");
  const std::vector<ZeroRow> zeros = zeros_of(file);
  REQUIRE(zeros.size() == expected.size());
  for (std::size_t i = 0; i < zeros.size(); ++i) {
    CHECK((zeros[i].family == expected[i][2] && zeros[i].index == std::stol(expected[i][3]) &&
           zeros[i].certified));
    CHECK(zeros[i].re_digits.substr(0, 28) == expected[i][4].substr(0, 28));
    const std::vector<AngleRow> angles = file.angles(file.integrations(zeros[i]).at(0));
    CHECK(std::abs(angles.front().angle - angles.back().angle - 2 * kPi) < 1e-12);
    CHECK(std::abs(file.newton_steps(zeros[i]).back().z - zeros[i].z) < 1e-12);
  }
  CHECK(exit_status_of(file) == kDone);
  const Verification outcome = as_master([&](Master& master) {
    return verify_rows(master, file, {0, 13}, 2);
  });
  CHECK((outcome.failures.empty() && outcome.certificates == 2));
}

TEST_CASE("shards merge, also when the census must find a zero", "[run]") {
  const Folder folder;
  const Settings whole{{"a", {"750", "2000"}}, {"skip", {"zeta:4"}}};
  std::vector<std::filesystem::path> parts;
  for (const char* shard : {"1/3", "2/3", "3/3"}) {
    Settings settings = whole;
    settings["shard"] = {shard};
    run(settings, parts.emplace_back(folder / std::string(shard, 1)));
  }
  const auto merged = zeros_of(as_master([&](Master& master) {
    return merge_shards(master, parts, {folder / "m.h5", 1});
  }));
  const auto plain = zeros_of(run(whole, folder / "p.h5"));
  CHECK(std::ranges::equal(merged, plain, {}, &ZeroRow::z, &ZeroRow::z));
  CHECK(std::ranges::count(merged, "other", &ZeroRow::family) == 2);
}

TEST_CASE("a stop request ends a run, and leaves a checkpoint that can be read", "[run]") {
  const Folder folder;
  const Job job = resolve_job({{"a", {"1e4"}}});
  std::atomic<int> tasks = 0;
  World world = World::alone();
  Master master(world, [&](std::string_view task) {
    if (++tasks == 60) request_stop();
    return run_encoded_task(task);
  });
  CHECK_THROWS_AS(run_job(master, job, {folder / "r.h5", 1}), Stopped);
  clear_stop();
  const ResultFile partial = ResultFile::open_any(folder / "r.h5");
  CHECK_FALSE(partial.complete());
  CHECK((partial.size(ZeroTable::kZeros) > 10 && partial.size(ZeroTable::kZeros) < 86));
}
