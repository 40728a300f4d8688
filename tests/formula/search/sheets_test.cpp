#include "formula/search/sheets.hpp"

#include "formula/calls.hpp"
#include "function/ball_arithmetic.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

// A jump of the size J would leave several J in the sum round the circle. An analytic function
// leaves the 15th power of the radius.
TEST_CASE(
    "each sheet of every built-in is analytic across the cut, and is the function on its side",
    "[formula]") {
  constexpr double kRadius = 0x1p-8;
  int cuts = 0;
  for (const std::string& call : calls_of_all_builtins()) {
    for (const Complex centre :
         {Complex(-2.375), {2.625, 0}, {0.375, 0}, {0, 2.375}, {0, -2.375}}) {
      CAPTURE(call, centre);
      const Formula f(call);
      const Sheets over = sheets_over(f, widened(to_ball(centre), to_bound(kRadius)), 96);
      if (over.singularity == Singularity::kEssential) continue;  // Γ is too wide on this ball.
      REQUIRE_FALSE(over.sheets.empty());
      if (over.sheets.size() == 1 &&
          is_finite(f.enclose(widened(to_ball(centre), to_bound(kRadius)), 96)))
        continue;
      ++cuts;
      int served = 0;
      for (const Sheet& sheet : over.sheets) {
        Complex moment;
        double size = 0;
        for (int j = 0; j < 16; ++j) {
          const Complex unit = std::polar(1.0, kPi * (j + 0.5) / 8);
          const Ball z = to_ball(centre + kRadius * unit);
          const Complex value = midpoint(sheet.formula.enclose(z, 96));
          moment += value * unit;
          size += std::abs(value);
          const auto its_side = [&](const CutSide& side) {
            return midpoint(side.argument.enclose(z, 96)).imag() * side.sign > 0;
          };
          if (!std::ranges::all_of(sheet.sides, its_side)) continue;
          ++served;
          CHECK(std::abs(value / midpoint(f.enclose(z, 96)) - 1.0) < 1e-14);
        }
        CHECK(std::abs(moment) < 1e-12 * size);
      }
      CHECK(served == 16);
    }
  }
  CHECK(cuts >= 35);
}

TEST_CASE("a branch point and an essential singularity have no sheet", "[formula]") {
  const Ball origin = widened(Ball(), to_bound(0.1));
  CHECK(sheets_over(Formula("log(z)"), origin, 96).singularity == Singularity::kBranchPoint);
  CHECK(sheets_over(Formula("exp(1/z)"), origin, 96).singularity == Singularity::kEssential);
  const Formula norm = norms_over(Formula("sqrt(z)+2"), origin, 96).at(0).norm;
  CHECK(std::abs(norm.sample(0.5).value - 3.5) < 1e-14);
}
