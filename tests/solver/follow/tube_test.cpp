#include "solver/follow/tube.hpp"

#include "formula/search/swept_formula.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

/// Round the chord from z = -1 at k = -1 to z = 1 at k = 1.
TubeProof along_diagonal(const std::string& text, double radius, double slope = 1) {
  const SweptFormula f(text, {{"k", "0"}}, "k");
  return prove_tube(f, {Ball(), to_ball(1), Ball(), to_ball(1)}, to_ball(radius), to_ball(slope),
                    128);
}

}  // namespace

TEST_CASE("a tube of no length is a disc that holds one root", "[solver]") {
  const SweptFormula f("z^2-k", {{"k", "0"}}, "k");
  const auto disc = [&](double centre, double radius) {
    return prove_tube(f, {to_ball(centre), Ball(), to_ball(4), Ball()}, to_ball(radius), to_ball(4),
                      128);
  };
  CHECK(disc(2 + 0.5e-9, 1e-9) == TubeProof::kProved);
  CHECK(disc(2 + 1.1e-9, 1e-9) == TubeProof::kUndecided);
  CHECK(disc(1, 4) == TubeProof::kUndecided);
}

TEST_CASE("a tube is proved only if it holds one root all the way", "[solver]") {
  CHECK(along_diagonal("sin(z-k)", 0.25) == TubeProof::kProved);
  CHECK(along_diagonal("z-k-0.05*(1-k^2)", 0.25) == TubeProof::kProved);
  // The root leaves the tube between its ends; a second root is in it; the roots swap.
  CHECK(along_diagonal("z-k-0.3*(1-k^2)", 0.25) == TubeProof::kUndecided);
  CHECK(along_diagonal("(z-k)*(z-k-0.2)", 0.25, 0.2) == TubeProof::kUndecided);
  CHECK(along_diagonal("z^2-k^2-1e-18", 0.25, 2) == TubeProof::kUndecided);
  // A bump that lies between all sampled points, and a slope that is far off.
  CHECK(along_diagonal("z-k-exp(-1e4*(k-0.37)^2)", 0.25) != TubeProof::kProved);
  CHECK(along_diagonal("z-k-0.3*(1-k^16)", 0.25, 1e30) == TubeProof::kUndecided);
  CHECK(along_diagonal("z-k+1e-9*sqrt(k)", 0.25) == TubeProof::kNotAnalytic);
}
