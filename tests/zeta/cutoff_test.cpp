// The bounds and the terms that the other cut-offs bring.
#include "qzeros/zeta/saddle.hpp"
#include "support.hpp"
#include "zeta/cutoff/exact_cutoff.hpp"
#include "zeta/proved/majorant.hpp"
#include "zeta/proved/places.hpp"
#include "zeta/proved/proved_zeta.hpp"

namespace qzeros::test {
namespace {

constexpr std::array kCutoffs{Cutoff{},     kMinusCutoff,  Cutoff{4, 3},
                              Cutoff{5, 2}, Cutoff{24, 5}, Cutoff{53, 2}};

Complex cutoff_by_its_sum(const CutoffTable& table, Complex t) {
  Complex sum;
  for (long n = 1; n <= table.period; ++n)
    sum += table.coefficient(n) * std::exp(-static_cast<double>(n) * t);
  return sum / (1.0 - std::exp(-static_cast<double>(table.period) * t));
}

TEST_CASE("a cut-off in balls has the values and the residues of its sum", "[zeta]") {
  for (const Cutoff cutoff : kCutoffs) {
    const ExactCutoff exact(cutoff, 100);
    CAPTURE(cutoff.modulus);
    for (const Complex t : {Complex(0.3, 1), Complex(-0.7, 4)})
      CHECK(std::abs(midpoint(exact.at(to_ball(std::exp(t)), 100)) -
                     cutoff_by_its_sum(exact.table, t)) < 1e-12);
    for (const long side : {1, -1}) {
      const long m = side * exact.table.pole_number(3);
      const Complex pole(0, static_cast<double>(m) * exact.table.first_pole());
      CHECK(std::abs(1e-7 * cutoff_by_its_sum(exact.table, pole + 1e-7) -
                     midpoint(exact.residue(m))) < 1e-5);
    }
  }
}

TEST_CASE("the bound on a cut-off holds on every level, where that of the paper's would not",
          "[zeta]") {
  for (const Cutoff cutoff : kCutoffs) {
    double most = 0;
    for (const Level level :
         {Level{0, 0.08}, Level{0, Level::highest_low(cutoff)}, Level{1, 0}, Level{7, 0}}) {
      const ContourPlan plan{.bottom = level, .line = {8, 0}, .top = {9, 0}, .drift = 0};
      double largest = 0;
      for (int i = -3000; i <= 3000; ++i) {
        const Complex x(i * level.height(cutoff) / 1000, level.height(cutoff)), t = x * x;
        if (std::abs(t.real()) < 5)
          largest = std::max(largest, std::abs(cutoff_by_its_sum(table_of(cutoff), t)) *
                                          std::exp(std::max(0.0, t.real())));
      }
      CAPTURE(cutoff.modulus, level.height(cutoff));
      CHECK(largest <= mag_get_d(cutoff_bound(cutoff, plan)));
      most = std::max(most, largest);
    }
    if (cutoff == kMinusCutoff || cutoff.modulus > 20) CHECK(most > 1.6);
  }
}

TEST_CASE("for each cut-off, a coarse plan's bounds cover its error", "[zeta]") {
  Random random(31);
  int coarse = 0;
  for (int trial = 0; trial < 25; ++trial) {
    const Cutoff cutoff = kCutoffs.at(1 + trial / 5);
    auto [shape, k] = random_place(random, trial);
    // The strip keeps its height.
    shape = {fmt::format("{}", to_double(shape.a) * cutoff.modulus / 2), shape.d, cutoff};
    auto plan = plan_contour(shape, to_ball(k), 70);
    if (!plan) continue;
    const Ball right = by_series(shape, k);
    CAPTURE(shape.a, shape.d, cutoff.modulus, k);
    CHECK(acb_overlaps(enclose_by_plan(shape, to_ball(k), *plan), right) != 0);
    plan->step *= 3;
    plan->right = plan->right / 3 + 1;
    plan->left = plan->left / 3 - 1;
    plan->log_tolerance += 30;
    const Ball value = enclose_by_plan(shape, to_ball(k), *plan);
    CHECK(acb_contains(value, right) != 0);
    coarse += is_finite(value) && acb_rel_accuracy_bits(value) < 50 ? 1 : 0;
  }
  CHECK(coarse > 8);
}

TEST_CASE("the pole of minus at 0 counts low on the left, and the floor high in a tall strip",
          "[zeta]") {
  for (const auto& [shape, k] :
       {Place{{"750", "2", kMinusCutoff}, {-2.5, 1.5}}, Place{{"9", "0.07"}, {9, 27}},
        Place{{"9", "0.07"}, {33, 28.2}}, Place{{"8", "0.04", {3, 2}}, {27, 27.5}}}) {
    CAPTURE(shape.a, k);
    const Ball right = by_series(shape, k);
    const Sample fast = SharpZeta(shape.a, shape.d, shape.cutoff).by_saddle(k).value();
    const Arithmetic m{100};
    CHECK(std::abs(midpoint(m.mul(right, m.exp(to_ball(-fast.log_scale)))) / fast.value - 1.0) <
          1e-9);
    if (shape.cutoff == kMinusCutoff) {
      const Ball proved = ProvedZeta(shape.a, shape.d, shape.cutoff).enclose(to_ball(k), 60);
      CHECK((acb_overlaps(proved, right) != 0 && acb_rel_accuracy_bits(proved) > 50));
    }
  }
}

}  // namespace
}  // namespace qzeros::test
