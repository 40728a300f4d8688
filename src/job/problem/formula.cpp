// A formula in z. It is searched, refined and proved through its factors.
#include <algorithm>

#include "formula/search/formula_search.hpp"
#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "solver/find/same_root.hpp"
#include "solver/proof/cover.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

constexpr double kJumpSteps = 16;  // On the longer side of a box.

class FormulaProblem final : public UserFunctionProblem {
 public:
  using UserFunctionProblem::UserFunctionProblem;

  void require_function(const std::string& /*source*/) const override { formula(); }
  const AnalyticFunction& exact() const override { return formula(); }
  void check_job(const Job& /*job*/) const override { formula(); }

  bool hides_roots() const override {
    return factors().size() != 1 || factors()[0].exponent != 1 ||
           !is_entire(factors()[0].formula.expression());
  }
  bool searches_closed_boxes() const override { return true; }

  Searched search(const SearchTask& task) const override {
    if (!task.closed) return UserFunctionProblem::search(task);
    FormulaFindings found = search_factors(factors(), task.box);
    Searched searched{{{}, std::move(found.unresolved)}, ""};
    std::vector<Root> known = task.known;
    for (const FactorZero& zero : found.roots) {
      const auto same = std::ranges::find_if(known, [&](const Root& other) {
        return other.order == zero.root.order && same_root(other, zero.root);
      });
      if (same == known.end()) {
        searched.findings.roots.push_back(zero.root);
      } else {
        known.erase(same);
      }
    }
    // What is left of the known roots is not what the search found there.
    std::vector<Unresolved>& unresolved = searched.findings.unresolved;
    for (const Root& root : known) {
      if (unresolved.empty() && depth_in(task.box, root.z) > kErrorMargin * root.error)
        unresolved.push_back({Box::around(root.z, 0, 0), {Obstacle::kMiscount, root.z}});
    }
    if (found.cancelled)
      searched.remark = "a zero and a pole that agree to 600 digits were taken to cancel";
    const double step = std::max(task.box.width(), task.box.height()) / kJumpSteps;
    if (found.met_cut && searched.findings.unresolved.empty() &&
        count_in_box(formula(), task.box, step).obstruction.obstacle == Obstacle::kJump)
      searched.remark = "the function jumps across a branch cut, and both sides were searched";
    return searched;
  }

  Refiners refiners(const RootGuess& guess, Method /*method*/) const override {
    return {[this, guess] { return refine_by_factors(factors(), guess); }};
  }

  std::vector<std::int32_t> factor_exponents() const override {
    std::vector<std::int32_t> exponents;
    for (const Factor& factor : factors()) exponents.push_back(factor.exponent);
    return exponents;
  }

  ProvedPath prove_part(const ProofTask& task) const override {
    if (task.factor != ProofTask::kInterior)
      return walk_along(factors().at(task.factor).formula, task.from, task.to);
    return prove_everywhere(interior_of(task), [&](const Ball& z) {
      return std::ranges::all_of(factors(), [&](const Factor& factor) {
        return sheets_over(factor.formula, z, kCoverBits).sheets.size() == 1;
      });
    });
  }

 private:
  const BallFunction& balls() const override { return formula(); }

  /// Parsed when it is first needed: a label needs no parse.
  const Formula& formula() const {
    if (!formula_) formula_ = Formula::with_parts(target().formula, target().parameters);
    return *formula_;
  }

  const std::vector<Factor>& factors() const {
    if (!factors_) factors_ = factors_of(formula().expression());
    return *factors_;
  }

  mutable std::optional<Formula> formula_;
  mutable std::optional<std::vector<Factor>> factors_;
};

}  // namespace

std::unique_ptr<Problem> make_formula_problem(const Target& target) {
  return std::make_unique<FormulaProblem>(target);
}

}  // namespace qzeros
