// Checks all that one row of a result file claims.
#include <fmt/format.h>

#include <algorithm>

#include "job/work/disc.hpp"
#include "job/work/work.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// A zero in doubles may be this far off, whatever error the file claims.
constexpr double kRelativeTolerance = 1e-13;
constexpr double kAbsoluteTolerance = 1e-9;
// How far the steps may go, to say how wrong a row is: this, or so many times the tolerance.
constexpr double kVerifyReach = 0.01;
constexpr double kReachInTolerances = 1024;

constexpr double kLeastClusterBox = 1e-11;  // Of |z|; the finder needs a box this wide.
constexpr double kClusterAllowance = 100;   // Times the tolerance of a zero, for each in a cluster.

double cap_at(Complex z) { return std::max(kRelativeTolerance * std::abs(z), kAbsoluteTolerance); }

std::string undecided(std::string_view reason) { return std::string(kUndecided).append(reason); }

long decimals_of(const std::string& digits) {
  const std::size_t point = digits.find('.');
  return point == std::string::npos ? 0 : static_cast<long>(digits.size() - point - 1);
}

class RowCheck {
 public:
  explicit RowCheck(const VerifyTask& task)
      : claim_(task.claim),
        stored_(to_ball(claim_.z)),
        has_digits_(!claim_.re.empty() || !claim_.im.empty()),
        tolerance_(std::min(claim_.error, cap_at(claim_.z))) {
    const double finest_double = spacing(claim_.z, tolerance_);
    // The claimed error may be the exact distance, rounded up; the check must be finer than that.
    double finest =
        std::log2(std::max(std::min(tolerance_, finest_double), 1e-280)) - 3 * kPrintGuardBits;
    if (has_digits_) {
      digits_ = to_ball(claim_.re, claim_.im,
                        bits_for_digits(claim_.z, claim_.re.size() + claim_.im.size()));
      const long decimals = std::max(decimals_of(claim_.re), decimals_of(claim_.im));
      finest = std::min(finest, log2_unit(decimals) - kPrintGuardBits);
    }
    if (claim_.certified && !claim_.disc_radius.empty()) {
      disc_.emplace(claim_);
      // No disc can be smaller than the last place of its centre.
      const double least = log2_unit(std::ssize(claim_.disc_re) + std::ssize(claim_.disc_im));
      finest = std::min(finest, std::max(least, log2_of(disc_->reach)) - kPrintGuardBits);
    }
    guess = {claim_.z, std::log2(std::max(tolerance_, finest_double)), task.order, finest,
             disc_.has_value()};
  }

  /// Its z is finite if a root was found, whether or not the row is sound.
  Refinement run(RootRefiner& refiner) const {
    Refinement result;
    if (!refiner.refine_to(
            guess.log2_finest,
            std::max(kVerifyReach, kReachInTolerances * std::exp2(guess.log2_error)))) {
      result.failure = refiner.had_values() ? "no root of that multiplicity was found there"
                                            : undecided("the evaluator gives no values there");
      return result;
    }
    result.z = nearest_double(refiner.root(), std::exp2(guess.log2_finest + 4));
    result.error = distance(refiner.root(), stored_);
    // So that two rows of one cluster are not taken for the same root.
    if (has_digits_) {
      result.re = to_decimals(&refiner.root()->real, decimals_of(claim_.re));
      result.im = to_decimals(&refiner.root()->imag, decimals_of(claim_.im));
    }
    result.failure = fault(refiner, result.error);
    result.certified = claim_.certified && result.failure.empty();
    return result;
  }

  /// For one root of a cluster, which only its digits tell from the others. Empty without digits.
  std::optional<RootGuess> guess_from_digits() const {
    if (!has_digits_) return std::nullopt;
    RootGuess fine = guess;
    fine.start = centre_of(digits_);
    fine.log2_error = log2_unit(std::min(decimals_of(claim_.re), decimals_of(claim_.im)));
    return fine;
  }

  RootGuess guess;

 private:
  std::string fault(RootRefiner& refiner, double miss) const {
    if (miss > tolerance_ + 2 * std::exp2(guess.log2_finest) + 1e-8 * tolerance_)
      return fmt::format("it is {:.2g} from the true zero; {:.2g} is allowed", miss, tolerance_);
    const Ball wrong = difference(refiner.root(), digits_, 64);
    for (const auto& [text, part] :
         {std::pair{&claim_.re, real_part(wrong)}, {&claim_.im, imag_part(wrong)}}) {
      if (!has_digits_ || log2_of(upper_bound(part)) <= log2_unit(decimals_of(*text))) continue;
      return fmt::format("its {} decimals are wrong by more than one unit in the last place",
                         decimals_of(*text));
    }
    if (!claim_.certified) return "";
    if (!disc_) return "it is marked certified, but has no disc";
    const Bound off_centre = lower_bound(difference(refiner.root(), disc_->centre, 64));
    if (mag_get_d(disc_->farthest_from(stored_)) > claim_.error ||
        arb_is_positive(disc_->radius) == 0 ||
        disc_->reach + power_of_two(guess.log2_finest + 1) < off_centre)
      return "its certificate does not hold";
    if (has_digits_ && !disc_gives_digits(*disc_))
      return "its disc is too wide to prove its digits";
    return refiner.prove(disc_->centre, disc_->radius)
               ? ""
               : undecided("the zero is in its disc, but that it is the only one was not proved");
  }

  bool disc_gives_digits(const Disc& disc) const {
    const Ball offset = difference(disc.centre, digits_, 64);
    return log2_of(upper_bound(real_part(offset)) + disc.reach) <=
               log2_unit(decimals_of(claim_.re)) &&
           log2_of(upper_bound(imag_part(offset)) + disc.reach) <=
               log2_unit(decimals_of(claim_.im));
  }

  const Refinement& claim_;
  Ball stored_, digits_;
  bool has_digits_;
  double tolerance_;
  std::optional<Disc> disc_;
};

/// The roots of the row's sign that a search finds within `error` of it.
std::vector<Root> roots_at_row(const Problem& problem, const VerifyTask& task, double error) {
  const Complex z = task.claim.z;
  const double half = std::max({error, kLeastClusterBox * std::abs(z), 1e-100});
  std::vector<Root> roots =
      problem.part<Evaluators>().search({Box::around(z, half, half), {}, true}).findings.roots;
  std::erase_if(roots, [&](const Root& root) {
    return (root.order < 0) != (task.order < 0) || !(std::abs(root.z - z) <= error + root.error);
  });
  return roots;
}

/// A cluster claims only that so many roots lie within its error.
Refinement check_cluster(const Problem& problem, const VerifyTask& task) {
  const Refinement& claim = task.claim;
  Refinement result;
  std::int64_t order = 0;
  if (claim.error <= std::abs(task.order) * cap_at(claim.z) * kClusterAllowance) {
    for (const Root& root : roots_at_row(problem, task, claim.error)) order += root.order;
  }
  if (order != task.order) result.failure = "no cluster of that multiplicity was found there";
  std::tie(result.z, result.error) = std::tie(claim.z, claim.error);
  return result;
}

/// Whether a search finds the row's root, or a cluster that may hold it.
bool is_in_a_crowd(const Problem& problem, const VerifyTask& task) {
  const double error = std::min(task.claim.error, cap_at(task.claim.z));
  return std::ranges::any_of(roots_at_row(problem, task, error), [&](const Root& root) {
    return root.order == task.order ||
           (root.cluster && std::abs(root.order) > std::abs(task.order));
  });
}

Refinement check_value(const Problem& problem, const VerifyTask& task) {
  if (task.cluster && !task.claim.certified && task.claim.re.empty())
    return check_cluster(problem, task);
  const auto& rules = problem.part<ProofRules>();
  if (const std::string reason = task.claim.certified ? rules.why_unprovable() : "";
      !reason.empty()) {
    Refinement refused;
    refused.failure = "it is marked certified, but " + reason;
    return refused;
  }
  const RowCheck check(task);
  const auto run_with = [&](const Refiners::value_type& make) {
    Refinement tried;
    try {
      tried = check.run(*make());
    } catch (const InputError& error) {
      tried.failure = undecided(error.what());
    }
    return tried;
  };
  // A proof by any evaluator settles it. Otherwise, one that has found the root knows best.
  Refinement result;
  const auto knowledge = [](const Refinement& x) {
    return is_finite(x.z) ? 2 : !x.failure.empty() && !x.failure.starts_with(kUndecided) ? 1 : 0;
  };
  for (const auto& make : rules.refiners(check.guess, task.method)) {
    const Refinement tried = run_with(make);
    if (knowledge(tried) >= knowledge(result)) result = tried;
    if (is_finite(result.z) && !result.failure.starts_with(kUndecided)) break;
  }
  const auto fine = result.failure.empty() ? std::nullopt : check.guess_from_digits();
  if (result.failure.empty() || rules.for_clusters() == nullptr) return result;
  Refinement part = result;
  if (fine) {
    part = run_with(
        [&] { return refine_by_values(*rules.for_clusters(), *fine, outer_radius(*fine)); });
  }
  if (part.failure.empty()) return part;
  if (is_finite(part.z) || result.failure.starts_with(kUndecided) || !is_in_a_crowd(problem, task))
    return result;
  Refinement open;
  open.failure = undecided("there is such a root, but the steps cannot part it from another one");
  return open;
}

}  // namespace

Refinement verify(const Problem& problem, const VerifyTask& task) {
  const Refinement& claim = task.claim;
  Refinement result;
  if (!is_finite(claim.z) || !(claim.error >= 0) || task.order == 0) {
    result.failure = "its value, error or multiplicity is not valid";
    return result;
  }
  try {
    result = check_value(problem, task);
  } catch (const InputError& error) {
    result.failure = error.what();
  }
  if (task.name && (result.failure.empty() || result.failure.starts_with(kUndecided))) {
    const std::string wrong = problem.has<ClassicalNames>()
                                  ? problem.part<ClassicalNames>().check_name(*task.name, claim.z)
                                  : "its name is wrong: this function has no classical limits";
    if (!wrong.empty()) result.failure = wrong;
  }
  return result;
}

}  // namespace qzeros
