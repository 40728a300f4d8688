// A formula in z. It is searched, refined and proved through its factors.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "formula/search/follow_formula.hpp"
#include "formula/search/formula_search.hpp"
#include "formula/search/localise.hpp"
#include "formula/search/patches.hpp"
#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/proof/cover.hpp"
#include "solver/proof/sector_edge.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

constexpr double kJumpSteps = 16;  // On the longer side of a box.

class FormulaProblem final : public AnalyticProblem, public Following {
 public:
  explicit FormulaProblem(const Target& target) : AnalyticProblem(target, Surveying::kClosed) {}

  void require_function(const std::string& /*source*/) const override { formula(); }
  const AnalyticFunction& exact() const override { return formula(); }
  std::unique_ptr<AnalyticFunction> model_in(const Box& box) const override {
    const auto local = localised(formula().expression(), box);
    return patched(local ? Formula(*local) : formula(), box);
  }

  void check_job(Job& job) const override {
    factors();
    if (job.certify && !why_unprovable().empty()) throw InputError(why_unprovable());
    if (!job.sweep_name.empty()) check_sweep(job);
    for (const std::string& name : formula().expression().unused_parameters)
      job.warnings.push_back(
          fmt::format("the parameter {} has no effect: the formula does not use it", name));
    if (const std::string assumed = constants_on_cuts(); !assumed.empty())
      job.warnings.push_back(assumed);
  }

  std::string why_unprovable() const override {
    if (!formula().expression().put_on_cut.empty()) {
      return "nothing can be proved, since " + constants_on_cuts() +
             "; write that constant exactly, as in sqrt(-1)";
    }
    return formula().expression().has_series()
               ? "nothing can be proved of a sum or product up to inf, since its tail is estimated "
                 "and not bounded; --digits works, and a finite upper bound can be certified"
               : "";
  }

  Caveat caveat(const Job& /*job*/, const Box& /*region*/) const override {
    std::string remark = constants_on_cuts();
    if (formula().expression().has_series())
      remark += (remark.empty() ? "" : "; ") +
                std::string(
                    "the result is numerical, since the tail of an infinite sum or product is "
                    "estimated, and only its first few hundred terms are examined for poles");
    return {remark};
  }

  bool hides_roots() const override {
    return factors().size() != 1 || factors()[0].exponent != 1 ||
           !is_entire(factors()[0].formula.expression());
  }

  Searched search(const SearchTask& task) const override {
    if (!task.closed) return AnalyticProblem::search(task);
    FormulaFindings found =
        search_factors(factors_near(task.box), {task.box, task.sector}, task.digits);
    Findings all{{}, std::move(found.unresolved)};
    for (const FactorZero& zero : found.roots) all.roots.push_back(zero.root);
    Searched searched{without_known(with_derivatives(formula(), std::move(all), task.box), task),
                      ""};
    const int digits = std::max(task.digits, kComparedDigits);
    std::vector<std::string> remarks;
    if (found.cancelled)
      remarks.push_back(
          fmt::format("a zero and a pole that agree to {} digits were taken to cancel", digits));
    if (found.put_on_cut)
      remarks.push_back(
          fmt::format("a point within 1e-{} of a branch cut was taken to lie on it, where the "
                      "principal value holds",
                      digits));
    const double step = std::max(task.box.width(), task.box.height()) / kJumpSteps;
    if (found.met_cut && searched.findings.unresolved.empty() &&
        count_in_box(formula(), task.box, step).obstruction.obstacle == Obstacle::kJump)
      remarks.emplace_back("the function jumps across a branch cut, and both sides were searched");
    searched.remark = fmt::to_string(fmt::join(remarks, "; "));
    return searched;
  }

  std::vector<FollowedRoot> follow(const Root& root, const SweepStart& sweep,
                                   const ValueRules& /*rules*/) const override {
    return follow_formula(target().formula, target().parameters, sweep.name, root, sweep.values,
                          sweep.digits);
  }

  Refiners refiners(const RootGuess& guess, Method /*method*/) const override {
    return {[this, guess] {
      const double reach = outer_radius(guess) + std::exp2(guess.log2_error + 4);
      return refine_by_factors(factors_near(Box::around(guess.z, reach, reach)), guess);
    }};
  }

  const BallFunction* for_clusters() const override { return &formula(); }

  std::vector<std::int32_t> factor_exponents() const override {
    std::vector<std::int32_t> exponents;
    for (const Factor& factor : factors()) exponents.push_back(factor.exponent);
    return exponents;
  }

  ProvedPath prove_part(const ProofTask& task) const override {
    if (task.factor != ProofTask::kInterior) {
      const Formula& factor = factors().at(task.factor).formula;
      return task.sector ? walk_along_sector(factor, *task.sector, task.side, task.from.real(),
                                             task.to.real())
                         : walk_along(factor, task.from, task.to);
    }
    const Region region{interior_of(task), task.sector};
    return prove_everywhere(region.box, [&](const Ball& z) {
      if (!region.reaches(midpoint(z), 2 * mag_get_d(radius(z)))) return true;
      return std::ranges::all_of(factors(), [&](const Factor& factor) {
        return sheets_over(factor.formula, z, kCoverBits).sheets.size() == 1;
      });
    });
  }

 private:
  /// Parsed when it is first needed: a label needs no parse.
  const Formula& formula() const {
    if (!formula_) formula_ = Formula::with_parts(target().formula, target().parameters);
    return *formula_;
  }

  const std::vector<Factor>& factors() const {
    try {
      if (!factors_) factors_ = factors_of(formula().expression());
    } catch (const FormulaFault& fault) {
      throw InputError(fault.what());
    }
    return *factors_;
  }

  /// They last until the next call.
  const std::vector<Factor>& factors_near(const Box& box) const {
    const auto local = localised(formula().expression(), box);
    return local ? near_factors_ = factors_of(*local) : factors();
  }

  std::string constants_on_cuts() const {
    const std::set<std::string>& names = formula().expression().put_on_cut;
    if (names.empty()) return "";
    return fmt::format(
        "a constant argument of {} cannot be told from its branch cut, and is taken to lie on it, "
        "where the principal value holds",
        fmt::join(names, " and "));
  }

  /// A parameter that must be whole somewhere has no values between those of the sweep.
  void check_sweep(const Job& job) const {
    try {
      parse_expression(job.formula, target().parameters, true, job.sweep_name);
    } catch (const InputError& error) {
      if (!job.starts.empty() && job.sweep_values.size() > 1) {
        throw InputError(fmt::format(
            "--sweep: a start is followed through all values of {} between the given ones, which "
            "this formula does not allow; give a box in place of starts. {}",
            job.sweep_name, error.what()));
      }
      Parameters parameters = job.parameters;
      for (const std::string& value : job.sweep_values) {
        throw_if_stopped();
        parameters[job.sweep_name] = value;
        parse_expression(job.formula, parameters, true);
      }
    }
  }

  mutable std::optional<Formula> formula_;
  mutable std::optional<std::vector<Factor>> factors_;
  mutable std::vector<Factor> near_factors_;
};

}  // namespace

std::unique_ptr<Problem> make_formula_problem(const Target& target) {
  return std::make_unique<FormulaProblem>(target);
}

}  // namespace qzeros
