// Long digits and a certificate, for one root.
#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "job/work/disc.hpp"
#include "job/work/work.hpp"
#include "solver/proof/cluster.hpp"

namespace qzeros {
namespace {

// Rounding the centre then uses up a thousandth of the disc's radius.
constexpr long kCentreGuardDigits = 3;
constexpr double kLog2RefineReach = 10;    // Times the error of the root in doubles.
constexpr double kLeastLog2Error = -1000;  // What a double holds.

long decimals_for(double log2_radius) {
  return std::lround(std::ceil(-log2_radius / kBitsPerDigit));
}

/// Chooses a disc that lies within the printed digits, and tries to prove it.
void certify(RootRefiner& refiner, long decimals, Refinement& result) {
  Refinement proved = result;
  proved.disc_re = to_decimals(&refiner.root()->real, decimals + kCentreGuardDigits);
  proved.disc_im = to_decimals(&refiner.root()->imag, decimals + kCentreGuardDigits);
  proved.disc_radius = fmt::format("1e-{}", decimals);
  const Disc disc(proved);
  if (!refiner.prove(disc.centre, disc.radius)) return;
  proved.certified = true;
  proved.error = std::max(mag_get_d(disc.farthest_from(to_ball(proved.z))), proved.error);
  result = proved;
}

Refinement refine_with(RootRefiner& refiner, const RootGuess& guess, const RefineTask& task) {
  Refinement result;
  const double provable = guess.certify ? refiner.provable_log2_radius() : kNaN;
  double log2_target = guess.log2_finest;
  long decimals = 0;
  // A disc so small would need more digits than a job may have.
  if (provable > log2_unit(2 * kMostDigits)) {
    decimals = decimals_for(std::min(log2_target, provable));
    log2_target = log2_unit(decimals) - kPrintGuardBits;
  }
  if (!refiner.refine_to(
          log2_target, std::exp2(std::max(guess.log2_error, kLeastLog2Error) + kLog2RefineReach))) {
    result.failure = guess.order == 1
                         ? "not refined: the steps in multiple precision did not converge"
                         : "not refined: it is a cluster, and no single multiple root";
    return result;
  }
  const Ball& root = refiner.root();
  const double error = std::exp2(std::max(log2_target, kLeastLog2Error));
  result.z = nearest_double(root, error);
  result.error = (distance(root, to_ball(result.z)) + error) * (1 + 4 * kEpsilon);
  if (task.digits > 0) {
    result.re = to_decimals(&root->real, task.digits);
    result.im = to_decimals(&root->imag, task.digits);
  }
  if (decimals > 0) certify(refiner, decimals, result);
  if (!task.certify || result.certified) return result;
  result.failure = !guess.certify ? "not certified: only simple zeros can be"
                   : decimals > 0
                       ? "not certified: Rouche's inequality could not be proved"
                       : "not certified: the function could not be proved analytic round it";
  return result;
}

RootGuess guess_of(const RefineTask& task) {
  const double finest_double = spacing(task.z, task.error);
  return {task.z, std::log2(std::max(task.error, finest_double)), task.order,
          std::min(log2_unit(task.digits), std::log2(finest_double)) - kPrintGuardBits,
          task.certify && (task.order == 1 || task.any_order)};
}

Refinement refine_one(const ProofRules& problem, const RefineTask& task) {
  RootGuess guess = guess_of(task);
  guess.log2_shared = guess.certify ? log2_unit(decimals_for(guess.log2_finest)) - kPrintGuardBits
                                    : guess.log2_finest;
  Refinement result;
  for (const auto& make : problem.refiners(guess, task.method)) {
    result = refine_with(*make(), guess, task);
    if (result.failure.empty()) break;
  }
  return result;
}

/// Empty unless the digits that were asked for tell all parts apart.
std::vector<ClusterPart> refine_parts(const BallFunction& f, const RefineTask& task) {
  std::vector<ClusterPart> parts;
  for (RootGuess& guess : split_cluster(f, guess_of(task))) {
    guess.certify = task.certify && guess.order == 1;
    const Refinement part =
        refine_with(*refine_by_values(f, guess, outer_radius(guess)), guess, task);
    const auto alike = [&](const ClusterPart& x) {
      return x.refinement.re == part.re && x.refinement.im == part.im;
    };
    if (!is_finite(part.z) || std::ranges::any_of(parts, alike)) return {};
    parts.push_back({part, guess.order});
  }
  return parts;
}

}  // namespace

Result refine(const ProofRules& problem, const RefineTask& task) {
  Result result;
  result.refinement = refine_one(problem, task);
  if (!is_finite(result.refinement.z) && std::abs(task.order) > 1 && task.digits > 0 &&
      problem.for_clusters() != nullptr)
    result.parts = refine_parts(*problem.for_clusters(), task);
  // A cluster that is narrower than the last digit has those digits, and stays a cluster.
  if (result.parts.size() == 1) result.refinement = std::exchange(result.parts, {})[0].refinement;
  RefineTask next = task;
  for (const Root& root : task.more) {
    std::tie(next.z, next.error, next.order) = std::tie(root.z, root.error, root.order);
    result.more.push_back(refine_one(problem, next));
  }
  return result;
}

}  // namespace qzeros
