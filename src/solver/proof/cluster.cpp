// The finder searches a magnified box round the cluster. Each multiple root that it reports is
// magnified in turn, which gains ten digits or more at a time.
#include "solver/proof/cluster.hpp"

#include <algorithm>

#include "qzeros/solver/finder.hpp"
#include "solver/proof/magnified.hpp"

namespace qzeros {
namespace {

constexpr Box kUnitBox{-1.013, 1.007, -1.009, 1.019};  // No round fraction of it is at the centre.
constexpr long kMagnifiedStep =
    -90;  // Of a difference quotient: far below the finder's least frame.
constexpr long kMostMagnifiedBits = 1 << 15;
constexpr double kLog2LeastError = -50;  // Of a root in the unit box, whatever the finder says.

class Sampled final : public AnalyticFunction {
 public:
  explicit Sampled(const BallFunction& f) : f_(f) {}
  Sample sample(Complex z) const override {
    return sample_by_balls(f_, z, kMagnifiedStep, kMostMagnifiedBits);
  }

 private:
  const BallFunction& f_;
};

bool add_parts(const BallFunction& f, const RootGuess& guess, std::vector<RootGuess>& parts) {
  if (guess.order == 1 || guess.log2_error < guess.log2_finest) {
    parts.push_back(guess);
    return true;
  }
  const double log2_radius = std::ceil(guess.log2_error) + 1;
  const Ball centre = guess.start.value_or(to_ball(guess.z));
  const Ball radius = as_ball(power_of_two(log2_radius));
  const long bits = std::lround(std::log2(1 + std::abs(guess.z)) - log2_radius) + 64;
  const Magnified magnified(f, centre, radius, std::abs(guess.order) * bits);
  Findings found = search_box(Sampled(magnified), kUnitBox);
  std::ranges::sort(found.roots, {},
                    [](const Root& x) { return std::pair(x.z.imag(), x.z.real()); });
  int total = 0;
  for (const Root& root : found.roots) {
    const Arithmetic m{bits + 64};
    RootGuess part = guess;
    part.start = centre_of(m.add(centre, m.mul(radius, root.z)));
    part.log2_error = log2_radius + std::max(kLog2LeastError, std::log2(root.error));
    part.order = root.order;
    total += root.order;
    if (root.order * guess.order < 0 || part.log2_error > guess.log2_error - 4 ||
        !add_parts(f, part, parts))
      return false;
  }
  return found.unresolved.empty() && total == guess.order;
}

}  // namespace

std::vector<RootGuess> split_cluster(const BallFunction& f, const RootGuess& cluster) {
  std::vector<RootGuess> parts;
  if (!add_parts(f, cluster, parts)) parts.clear();
  return parts;
}

}  // namespace qzeros
