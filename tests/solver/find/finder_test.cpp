#include <fmt/format.h>

#include "qzeros/function/formula.hpp"
#include "qzeros/qzeros.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

struct Planted {
  Complex z;
  int order;
};

void check_solution(const Solution& solution, const std::vector<Planted>& planted,
                    double tolerance) {
  CAPTURE(solution.problems);
  CHECK(solution.complete());
  REQUIRE(solution.zeros.size() == planted.size());
  for (const Planted& root : planted) {
    CAPTURE(root.z, root.order);
    const Zero found = std::ranges::min(
        solution.zeros, {}, [&](const Zero& zero) { return std::abs(zero.z - root.z); });
    CHECK((found.pole ? -found.multiplicity : found.multiplicity) == root.order);
    CHECK(std::abs(found.z - root.z) <=
          std::min(tolerance, found.error + kEpsilon * std::abs(root.z)));
  }
}

std::string spell(Complex z) { return fmt::format("({}+{}*i)", z.real(), z.imag()); }

}  // namespace

TEST_CASE("random zeros and poles times an exponential: none missed, none invented", "[solver]") {
  Random random(2);
  for (int trial = 0; trial < 60; ++trial) {
    const double size = random.log_between(1e-4, 1e5);
    const Complex centre =
        size * random.log_between(0.1, 100) * std::polar(1.0, random.between(0, 7));
    const Box box = Box::around(centre, size, size * random.log_between(0.2, 5));
    const Complex rate = std::polar(random.between(0, 20) / size, random.between(0, 7));
    std::vector<Planted> all, inside;
    std::string text = fmt::format("exp({}*(z-{}))", spell(rate), spell(centre));
    for (std::size_t i = random.below(14); i > 0; --i) {
      Complex z = centre + Complex(box.width() * random.between(-0.6, 0.6),
                                   box.height() * random.between(-0.6, 0.6));
      if (!all.empty() && random.below(5) == 0)
        z = all.back().z + std::polar(size * random.log_between(1e-5, 1e-2), random.between(0, 7));
      all.push_back({z, std::array{1, 1, 1, 2, 3, -1, -1, -2}[random.below(8)]});
      if (box.contains(z)) inside.push_back(all.back());
      text += fmt::format("*(z-{})^{}", spell(z), all.back().order);
    }
    CAPTURE(trial, text, centre, size);
    if (trial % 3 == 0) {
      check_solution(find_zeros(Formula(text), box), inside, 1e-11 * (size + std::abs(centre)));
    } else {
      const auto f = [&](Complex z) {
        Complex product = std::exp(rate * (z - centre));
        for (const Planted& root : all) product *= std::pow((z - root.z) / size, root.order);
        return product;
      };
      check_solution(find_zeros(f, box), inside, 1e-9 * (size + std::abs(centre)));
    }
  }
}

TEST_CASE("poles that zeros screen from the boundary are found", "[solver]") {
  std::vector<Planted> planted;
  for (int j = 0; j < 20; ++j) {
    planted.push_back({0.3 + std::polar(0.02, kPi * j / 10), 1});
    planted.push_back({0.3 + std::polar(0.01, kPi * j / 10), -1});
  }
  const Solution rings =
      find_zeros(Formula("((z-0.3)^20 - 0.02^20)/((z-0.3)^20 - 0.01^20)"), {-4, 4, -4, 4});
  check_solution(rings, planted, 1e-14);
  check_solution(find_zeros(Formula("(z-0.3)/(z-0.3-1e-11)"), {-1, 1, -1, 1}),
                 {{0.3, 1}, {0.3 + 1e-11, -1}}, 1e-15);
  check_solution(find_zeros(Formula("sin(z)/z"), {-4, 4, -1, 1}), {{-kPi, 1}, {kPi, 1}}, 1e-14);
}

TEST_CASE("a noisy function gives a cluster whose radius is honest", "[solver]") {
  const auto expanded = [](Complex z) { return ((z - 3.0) * z + 3.0) * z - 1.0; };
  const Solution solution = find_zeros(expanded, {-2, 2, -2, 2});
  CAPTURE(solution.problems);
  CHECK(solution.complete());
  REQUIRE(solution.zeros.size() == 1);
  const Zero& zero = solution.zeros[0];
  CHECK((zero.cluster && zero.multiplicity == 3));
  CHECK(std::abs(zero.z - 1.0) <= zero.error);
  CHECK(zero.error < 0.01);
}

TEST_CASE("zeros on edges and corners are marked, and those just outside left out", "[solver]") {
  const Solution solution =
      find_zeros(Formula("z*(z-0.5)*(z-1-i)*(z+1e-9-0.5i)*(z-1e-9-0.7i)"), {0, 1, 0, 1});
  check_solution(solution, {{0, 1}, {0.5, 1}, {{1, 1}, 1}, {{1e-9, 0.7}, 1}}, 1e-15);
  CHECK(std::ranges::count(solution.zeros, true, &Zero::on_edge) == 3);
}

TEST_CASE("what is not meromorphic is said, and nothing is invented", "[solver]") {
  const std::vector<std::pair<const char*, const char*>> cases{
      {"exp(1/z)", "essential"},
      {"exp(1e-5/z)", "essential"},
      {"z-z", "zero everywhere"},
      {"sin(z)^2+cos(z)^2-1", "zero everywhere"},
      {"z/0", "not finite"}};
  for (const auto& [text, words] : cases) {
    const Solution solution = find_zeros(Formula(text), {-1, 1, -1, 1});
    CAPTURE(text, solution.problems);
    CHECK(solution.zeros.empty());
    REQUIRE_FALSE(solution.complete());
    CHECK(mentions(solution.problems[0], words));
  }
  // Compiled code does not tell where its cut is.
  const Solution cut =
      find_zeros(CallableFunction([](Complex z) { return std::sqrt(z) + 2.0; }, 1), {-1, 1, -1, 1});
  REQUIRE((cut.zeros.empty() && !cut.complete()));
  CHECK(mentions(cut.problems[0], "branch cut"));
  const Solution conjugate =
      find_zeros([](Complex z) { return std::conj(z) + 5.0; }, {-1, 1, -1, 1});
  CHECK((conjugate.zeros.empty() && !conjugate.complete()));
  CHECK(mentions(input_error([] { find_zeros(Formula("z"), {1, 0, 0, 1}); }), "reversed"));
}

TEST_CASE("a Formula is searched on both sides of its cut", "[solver]") {
  const Box box{-1, 1, -1, 1};
  const Solution none = find_zeros(Formula("sqrt(z)+2"), box);
  check_solution(none, {}, 0);
  CHECK(mentions(none.remark, "both sides were searched"));
  // One zero lies just above the cut, and one just below it.
  const Complex root(1e-3, 0.7);
  const Solution pair =
      find_zeros(Formula("(sqrt(z)-c-0.7i)*(sqrt(z)-c+0.7i)", {{"c", "1e-3"}}), box);
  check_solution(pair, {{root * root, 1}, {std::conj(root * root), 1}}, 1e-14);
  // The logarithm has no value at the ends of its cut, so small boxes round them stay open.
  const double ratio = std::exp(-9.0);
  const Solution ends = find_zeros(Formula("log((z-0.3)/(z-0.31))+9"), box);
  REQUIRE((ends.zeros.size() == 1 && !ends.complete()));
  CHECK(std::abs(ends.zeros[0].z - (0.3 - 0.31 * ratio) / (1 - ratio)) < 1e-15);
  CHECK(mentions(ends.problems[0], "where a branch cut ends"));
}
