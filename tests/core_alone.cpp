// The core by itself takes a job and gives tables: the paper's first zero is among them.
#include <algorithm>

#include "solve/solve.hpp"
#include "solve/tables.hpp"

int main() try {
  using namespace qzeros;
  World world = World::alone();
  Master master(world, [](std::string_view task) { return run_encoded_task(task); });
  Solved solved = solve(master, resolve_job({{"a", {"750"}}}), {});
  const Tables all = tables_of(solved.job, solved.results, solved.facts);
  const Table& zeros = all.tables.at("zeros");
  const auto column = std::ranges::find(zeros, std::string_view("z"), &Column::name);
  const auto& z = std::get<std::vector<Complex>>(column->values);
  return all.sound && z.size() == 14 && std::abs(z[1] - Complex(0.1304, 14.1450)) < 1e-4 ? 0 : 1;
} catch (const std::exception&) {
  return 2;
}
