// Long digits and a certificate, for one root.
#include <fmt/format.h>

#include <algorithm>

#include "job/work/disc.hpp"
#include "job/work/work.hpp"

namespace qzeros {
namespace {

// Rounding the centre then uses up a thousandth of the disc's radius.
constexpr long kCentreGuardDigits = 3;
constexpr double kLog2RefineReach = 10;    // Times the error of the root in doubles.
constexpr double kLeastLog2Error = -1000;  // What a double holds.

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
    decimals = std::lround(std::ceil(-std::min(log2_target, provable) / kBitsPerDigit));
    log2_target = log2_unit(decimals) - kPrintGuardBits;
  }
  if (!refiner.refine_to(log2_target, std::exp2(guess.log2_error + kLog2RefineReach))) {
    result.failure = task.order == 1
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

}  // namespace

Refinement refine(const ProofRules& problem, const RefineTask& task) {
  const double finest_double = spacing(task.z, task.error);
  const RootGuess guess{
      task.z, std::log2(std::max(task.error, finest_double)), task.order,
      std::min(log2_unit(task.digits), std::log2(finest_double)) - kPrintGuardBits,
      task.certify && (task.order == 1 || task.any_order)};
  Refinement result;
  for (const auto& make : problem.refiners(guess, task.method)) {
    result = refine_with(*make(), guess, task);
    if (result.failure.empty()) break;
  }
  return result;
}

}  // namespace qzeros
