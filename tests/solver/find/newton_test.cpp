#include "qzeros/function/formula.hpp"
#include "solver/find/newton_loop.hpp"
#include "solver/find/same_root.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("each rule of Newton's loop ends or bends its steps", "[solver]") {
  const Formula square("z^2-2");
  const NewtonRun plain = run_newton(square, 1, {});
  CHECK(plain.end == NewtonEnd::kConverged);
  CHECK((std::abs(plain.z - std::sqrt(2.0)) <= plain.error && plain.error < 1e-14));
  CHECK(run_newton(square, 1, {.reach = 0.3}).end == NewtonEnd::kFailed);
  CHECK(run_newton(square, 1, {.short_step = 0.1}).iterates.size() == 2);
  CHECK(run_newton(square, 1, {.most_steps = 2, .longest_step = 0.125}).z == 1.25);
  CHECK(std::abs(run_newton(Formula("(z-1)^3"), 2, {.order = 3, .most_steps = 1}).z - 1.0) < 1e-15);
  // Plain steps on atan run away from any start beyond 1.39.
  const Formula flat("atan(z)");
  CHECK(std::abs(run_newton(flat, 2, {.most_steps = 5}).z) > 100);
  CHECK(std::abs(run_newton(flat, 2, {.damped = true}).z) < 1e-12);
}

TEST_CASE("findings on one root are grouped, wherever they stand in the list", "[solver]") {
  struct Finding {
    Complex z;
    double error;
  };
  // The third lies on the same slanted line as the first.
  const std::vector<Finding> all{{1, 1e-3}, {5, 1e-9}, {{1.8, -0.6}, 1e-3}, {1.007, 1e-3}};
  std::vector<std::vector<std::uint32_t>> groups;
  for_each_group_on_one_root(
      {0, 1, 2, 3}, [&](std::uint32_t i) { return all[i]; },
      [&](const auto& group) { groups.push_back(group); });
  std::ranges::sort(groups);
  CHECK(groups == std::vector<std::vector<std::uint32_t>>{{0, 3}, {1}, {2}});
}
