// A function in C++, from a program that links the library. Files know it only by its name.
#include "function/ball_arithmetic.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/proof/cover.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

constexpr const char* kAssumed =
    "the function is compiled code, so it was assumed to be analytic apart from poles, and to have "
    "no pole so close to zeros that they hide it";

class CompiledProblem final : public AnalyticProblem {
 public:
  CompiledProblem(const Target& target, const AnalyticFunction* f)
      : AnalyticProblem(target, Surveying::kCounted), f_(f) {}

  void require_function(const std::string& source) const override {
    if (f_ == nullptr)
      throw InputError(source + " names a C++ function, which this program does not have");
  }

  const AnalyticFunction& exact() const override {
    if (f_ == nullptr) throw InputError("its function was C++ code in another program");
    return *f_;
  }

  void check_job(Job& job) const override {
    if (job.sector)
      throw InputError(
          "a round region needs a formula or a callable; give an AnalyticFunction a box");
    if (!job.sweep_name.empty())
      throw InputError("a sweep needs a formula, whose parameter it sets");
  }

  Caveat caveat(const Job& /*job*/, const Box& /*region*/) const override { return {kAssumed}; }

  Refiners refiners(const RootGuess& guess, Method /*method*/) const override {
    return {[this, guess] { return refine_by_values(balls(), guess, outer_radius(guess)); }};
  }

  ProvedPath prove_part(const ProofTask& task) const override {
    if (task.factor != ProofTask::kInterior) return walk_along(balls(), task.from, task.to);
    return prove_everywhere(interior_of(task), [&](const Ball& z) {
      return is_finite(balls().enclose(z, kCoverBits));
    });
  }

  const BallFunction* for_clusters() const override {
    const auto* whole = dynamic_cast<const BallFunction*>(&exact());
    if (whole == nullptr) throw InputError("digits and certificates need a BallFunction");
    return whole;
  }

 private:
  const AnalyticFunction* f_;
};

}  // namespace

std::unique_ptr<Problem> make_compiled_problem(const Target& target, const AnalyticFunction* f) {
  return std::make_unique<CompiledProblem>(target, f);
}

}  // namespace qzeros
