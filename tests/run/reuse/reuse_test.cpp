#include "run_to.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;


TEST_CASE("old rows answer the tasks that they cover, and no others", "[run]") {
  const Folder folder;
  const Settings old{{"function", {"sin(k*z)"}}, {"param", {"k=1"}}, {"re", {"-10:10"}}, {"im", {"-1:1"}}};
  run_to(folder / "old.h5", old);
  const auto tasks_and_zeros = [&](Settings changes) {
    changes.insert(old.begin(), old.end());
    int tasks = 0;
    const ResultFile file = run_to(folder / "new.h5", changes, {folder / "old.h5"}, &tasks);
    return std::pair(tasks, file.regions().at(0).zeros);
  };
  using Outcome = std::pair<int, std::int64_t>;
  CHECK(tasks_and_zeros({{"re", {"1:7"}}}) == Outcome(0, 2));
  CHECK(tasks_and_zeros({{"param", {"k=1.00"}}}) == Outcome(0, 7));
  CHECK(tasks_and_zeros({{"digits", {"20"}}}) == Outcome(7, 7));
  const auto [tasks, zeros] = tasks_and_zeros({{"re", {"-10:30"}}});
  CHECK((tasks > 0 && tasks < 12 && zeros == 13));
  CHECK(tasks_and_zeros({{"param", {"k=2"}}}).second == 13);
}
