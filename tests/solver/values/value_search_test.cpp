#include "solver/values/value_search.hpp"

#include "qzeros/qzeros.hpp"
#include "solver/values/by_values.hpp"
#include "solver/values/planted.hpp"
#include "support.hpp"

namespace qzeros::test {

TEST_CASE("2,000 planted functions are right from their values, or else unresolved", "[solver]") {
  int unresolved = 0;
  for (std::uint64_t seed = 0; seed < 2000; ++seed) {
    CAPTURE(seed);
    const PlantedFunction f(seed);
    const ByValues result = by_values(f, {f.box});
    CHECK(result.farthest <= 0.0101 * std::min(f.box.width(), f.box.height()) * std::sqrt(2.0));
    if (result.found.unresolved.empty()) {
      const std::string fault = f.fault_of(result.found.roots, result.found.least_pair);
      CAPTURE(fault);
      CHECK(fault.empty());
    } else if (f.floor == 0) {  // An absolute noise may drown a function that grows.
      ++unresolved;
    }
  }
  CHECK(unresolved <= 20);
}

TEST_CASE("A root of a high order is found before its values underflow", "[solver]") {
  for (const int order : {25, 40, 50, -40}) {
    CAPTURE(order);
    const auto f = [&](Complex z) { return std::pow(z - 0.2, order) * std::exp(z); };
    const ValueFindings found = by_values(f, {{-1, 1, -1, 1}}).found;
    CHECK(found.unresolved.empty());
    REQUIRE(found.roots.size() == 1);
    CHECK(found.roots[0].order == order);
    CHECK(std::abs(found.roots[0].z - 0.2) <= found.roots[0].error);
  }
}

TEST_CASE("What is not meromorphic is unresolved, and soon", "[solver]") {
  const std::vector<std::function<Complex(Complex)>> functions{
      [](Complex z) { return std::log(z); },
      [](Complex z) { return std::exp(1.0 / z); },
      [](Complex z) { return std::log((z - 0.3) / (z - 0.31)) + 9.0; },
      [](Complex z) { return std::conj(z); },
      [](Complex z) { return 0.0 * z; },
      [](Complex z) { return z * kNaN; }};
  for (std::size_t i = 0; i < functions.size(); ++i) {
    CAPTURE(i);
    const ByValues result = by_values(functions[i], {{-1, 1, -1, 1}});
    CHECK_FALSE(result.found.unresolved.empty());
    CHECK(result.values < 100'000);
  }
}

TEST_CASE("A callable in C++ takes a round region, a derivative, poles and a limit", "[solver]") {
  World world = World::alone();
  const Callable f = [](Complex z) { return std::pow(z, 12) - 1.0; };
  const Solution quarter = find_zeros_in(world, f, {0, 0.5, 2, 0, kPi / 2});
  REQUIRE(quarter.complete());
  REQUIRE(quarter.zeros.size() == 4);
  for (int k = 0; k < 4; ++k) {
    CHECK(std::abs(quarter.zeros[k].z - std::polar(1.0, k * kPi / 6)) <=
          quarter.zeros[k].error + kEpsilon);
    CHECK(quarter.zeros[k].on_edge == (k % 3 == 0));
  }

  int slopes = 0;
  const Callable derivative = [&](Complex z) {
    ++slopes;
    return 12.0 * std::pow(z, 11);
  };
  const Box box{-2, 2, -2, 2};
  CHECK(find_zeros(world, f, box, {.derivative = derivative}).zeros.size() == 12);
  CHECK(slopes > 0);

  const Solution cut_short = find_zeros(world, f, box, {.max_evaluations = 40});
  CHECK_FALSE(cut_short.complete());
  CHECK(cut_short.evaluations <= 40);

  const Callable pair = [](Complex z) { return (z - 0.5 - 1e-13) / (z - 0.5); };
  CHECK(find_zeros(world, pair, box, {.poles = {{0.5}}}).zeros.size() == 2);
}

TEST_CASE("A callable in C++ takes cuts, an absolute noise and a resolution", "[solver]") {
  World world = World::alone();
  const Complex root(0.01, 1);
  const Callable f = [&](Complex z) { return std::sqrt(z) - root + 1e-7; };
  const Box box{-2, 2, -2, 2};
  CHECK_FALSE(find_zeros(world, f, box, SearchOptions{}).complete());
  const Solution solution =
      find_zeros(world, f, box,
                 {.absolute_noise = 1e-7, .resolution = 0.01, .cuts = {{Complex(0), Complex(-5)}}});
  REQUIRE(solution.complete());
  REQUIRE(solution.zeros.size() == 1);
  CHECK(std::abs(solution.zeros[0].z - root * root) < solution.zeros[0].error);
  CHECK(solution.zeros[0].error < 1e-5);
  CHECK(solution.evaluations > 1600);
}

}  // namespace qzeros::test
