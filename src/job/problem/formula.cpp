// A formula in z.
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"

namespace qzeros {
namespace {

class FormulaProblem final : public UserFunctionProblem {
 public:
  using UserFunctionProblem::UserFunctionProblem;

  void require_function(const std::string& /*source*/) const override { formula(); }
  const AnalyticFunction& exact() const override { return formula(); }
  const BallFunction& balls() const override { return formula(); }
  void check_job(const Job& /*job*/) const override { formula(); }

 private:
  /// Parsed when it is first needed: a label needs no parse.
  const Formula& formula() const {
    if (!formula_) formula_.emplace(target().formula, target().parameters);
    return *formula_;
  }

  mutable std::optional<Formula> formula_;
};

}  // namespace

std::unique_ptr<Problem> make_formula_problem(const Target& target) {
  return std::make_unique<FormulaProblem>(target);
}

}  // namespace qzeros
