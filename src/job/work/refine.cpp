// Long digits, certificates and their verification, for one root.
#include <fmt/core.h>

#include <algorithm>

#include "job/work/work.hpp"
#include "qzeros/solver/certificate.hpp"
#include "qzeros/solver/refine.hpp"

namespace qzeros {
namespace {

constexpr double kPrintGuardBits = 7;  // Printed digits are then right to 0.51 of their last place.
constexpr long kCentreGuardDigits = 3;
constexpr double kOuterRadius = 1.0 / 256;
// `verify` allows a zero in doubles this far off, whatever error the file claims.
constexpr double kRelativeTolerance = 1e-13;
constexpr double kAbsoluteTolerance = 1e-9;
constexpr double kVerifyReach = 0.01;

double log2_unit(long decimals) { return -kBitsPerDigit * static_cast<double>(decimals); }

long bits_for(Complex z, std::size_t digits) {
  return static_cast<long>(kBitsPerDigit * static_cast<double>(digits) +
                           std::log2(1 + std::abs(z))) +
         128;
}

/// An upper bound.
double distance(const Ball& x, const Ball& y) {
  return mag_get_d(upper_bound(difference(x, y, 64)));
}

/// Below this, a double z cannot tell two positions apart.
double spacing(Complex z, double error) {
  return z == 0.0 ? std::max(error, 1e-200) : kEpsilon * std::abs(z);
}

void set_value(const Ball& zero, double error, int digits, Refinement& result) {
  result.z = midpoint(zero);
  if (std::abs(result.z.real()) < error) result.z.real(0);
  if (std::abs(result.z.imag()) < error) result.z.imag(0);
  result.error = (distance(zero, to_ball(result.z)) + error) * (1 + 4 * kEpsilon);
  if (digits == 0) return;
  result.re = to_decimals(&zero->real, digits);
  result.im = to_decimals(&zero->imag, digits);
}

struct Disc {
  explicit Disc(const Refinement& stored) {
    // The width of these balls passes through the sum's cancellation, which may be three times the
    // digits of the radius.
    const long bits = bits_for(stored.z, 3 * (stored.disc_re.size() + stored.disc_im.size()));
    centre = to_ball(stored.disc_re, stored.disc_im, bits);
    radius = to_real_ball(stored.disc_radius, bits);
  }

  /// An upper bound on the distance from z to any point of the disc.
  Bound farthest_from(const Ball& z) const {
    Bound bound;
    arb_get_mag(bound, radius);
    mag_add(bound, bound, upper_bound(difference(centre, z, 64)));
    return bound;
  }

  Ball centre;
  RealBall radius;
};

/// Chooses a disc that lies within the printed digits, and tries to prove it.
void certify(const BallFunction& f, const OuterDisc& outer, const Ball& zero, long decimals,
             Refinement& result) {
  Refinement proved = result;
  proved.disc_re = to_decimals(&zero->real, decimals + kCentreGuardDigits);
  proved.disc_im = to_decimals(&zero->imag, decimals + kCentreGuardDigits);
  proved.disc_radius = fmt::format("1e-{}", decimals);
  const Disc disc(proved);
  if (!prove_one_zero(f, outer, disc.centre, disc.radius)) return;
  proved.certified = true;
  proved.error = std::max(mag_get_d(disc.farthest_from(to_ball(proved.z))), proved.error);
  result = proved;
}

}  // namespace

Refinement refine(const BallFunction& f, const RefineTask& task) {
  Refinement result;
  const double finest_double = spacing(task.z, task.error);
  const double log2_error = std::log2(std::max(task.error, finest_double));
  const double log2_wanted =
      std::min(log2_unit(task.digits), std::log2(finest_double)) - kPrintGuardBits;
  const auto least_error = [](double log2) { return std::exp2(std::max(log2, -1000.0)); };
  if (task.order != 1) {
    const auto root = refine_multiple(f, to_ball(task.z), log2_error, task.order, log2_wanted);
    if (root) set_value(*root, least_error(log2_wanted), task.digits, result);
    if (task.certify) result.failure = "not certified: only simple zeros can be";
    if (!root) result.failure = "not refined: it is a cluster, and no single multiple root";
    return result;
  }

  SecantRefiner refiner(f, to_ball(task.z), log2_error, task.certify ? -kInfinity : log2_wanted);
  const auto outer = task.certify ? bound_on_disc(f, task.z, kOuterRadius) : std::nullopt;
  double log2_target = log2_wanted;
  long decimals = 0;
  if (outer && std::isfinite(provable_log2_radius(*outer, refiner.log2_slope()))) {
    const double log2_radius =
        std::min(log2_wanted, provable_log2_radius(*outer, refiner.log2_slope()));
    decimals = std::lround(std::ceil(-log2_radius / kBitsPerDigit));
    log2_target = log2_unit(decimals) - kPrintGuardBits;
  }
  if (!refiner.refine_to(log2_target, std::exp2(log2_error + 10))) {
    result.failure = "not refined: the steps in multiple precision did not converge";
    return result;
  }
  set_value(refiner.zero(), least_error(log2_target), task.digits, result);
  if (outer && decimals > 0) certify(f, *outer, refiner.zero(), decimals, result);
  if (task.certify && !result.certified) {
    result.failure = outer ? "not certified: Rouche's inequality could not be proved"
                           : "not certified: the function could not be proved analytic round it";
  }
  return result;
}

Refinement verify(const BallFunction& f, const VerifyTask& task) {
  const Refinement& claim = task.claim;
  Refinement result;
  const auto fail = [&](const std::string& reason) {
    result.failure = reason;
    return result;
  };
  if (!is_finite(claim.z) || !(claim.error >= 0) || task.order == 0)
    return fail("its value, error or multiplicity is not valid");
  const bool has_digits = !claim.re.empty() || !claim.im.empty();
  const auto decimals =
      static_cast<long>(claim.re.size() - std::min(claim.re.size(), claim.re.find('.') + 1));
  const Ball stored = to_ball(claim.z);
  const Ball digits =
      has_digits ? to_ball(claim.re, claim.im, bits_for(claim.z, claim.re.size() + claim.im.size()))
                 : stored;

  const double cap = std::max(kRelativeTolerance * std::abs(claim.z), kAbsoluteTolerance);
  const double tolerance = std::min(claim.error, cap);
  // The claimed error may be the exact distance, rounded up; the check must be finer than that.
  double log2_target =
      std::log2(std::max(std::min(tolerance, spacing(claim.z, tolerance)), 1e-280)) -
      3 * kPrintGuardBits;
  if (has_digits) log2_target = std::min(log2_target, log2_unit(decimals) - kPrintGuardBits);
  const double log2_error = std::log2(std::max(tolerance, spacing(claim.z, tolerance)));
  std::optional<Ball> zero;
  if (task.order == 1) {
    SecantRefiner refiner(f, stored, log2_error, log2_target);
    if (refiner.refine_to(log2_target, kVerifyReach)) zero = refiner.zero();
  } else {
    zero = refine_multiple(f, stored, log2_error, task.order, log2_target);
  }
  if (!zero) return fail("no root of that multiplicity was found there");

  set_value(*zero, std::exp2(log2_target + 4), 0, result);
  result.error = distance(*zero, stored);
  if (result.error > tolerance + 2 * std::exp2(log2_target) + 1e-8 * tolerance) {
    return fail(
        fmt::format("it is {:.2g} from the true zero; {:.2g} is allowed", result.error, tolerance));
  }
  if (has_digits && log2_of(upper_bound(difference(*zero, digits, 64))) > log2_unit(decimals)) {
    return fail(
        fmt::format("its {} decimals are wrong by more than one unit in the last place", decimals));
  }
  if (!claim.certified) return result;
  if (claim.disc_radius.empty()) return fail("it is marked certified, but has no disc");
  const Disc disc(claim);
  const auto outer = bound_on_disc(f, claim.z, kOuterRadius);
  if (!outer || mag_get_d(disc.farthest_from(stored)) > claim.error ||
      !prove_one_zero(f, *outer, disc.centre, disc.radius)) {
    return fail("its certificate does not hold");
  }
  result.certified = true;
  return result;
}

}  // namespace qzeros
