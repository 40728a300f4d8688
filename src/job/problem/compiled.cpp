// A function in C++, from a program that links the library. Files know it only by its name.
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

class CompiledProblem final : public UserFunctionProblem {
 public:
  CompiledProblem(const Target& target, const AnalyticFunction* f)
      : UserFunctionProblem(target), f_(f) {}

  void require_function(const std::string& source) const override {
    if (f_ == nullptr)
      throw InputError(source + " names a C++ function, which this program does not have");
  }

  const AnalyticFunction& exact() const override {
    if (f_ == nullptr) throw InputError("its function was C++ code in another program");
    return *f_;
  }

  const BallFunction& balls() const override {
    const auto* balls = dynamic_cast<const BallFunction*>(&exact());
    if (balls == nullptr) throw InputError("digits and certificates need a BallFunction");
    return *balls;
  }

 private:
  const AnalyticFunction* f_;
};

}  // namespace

std::unique_ptr<Problem> make_compiled_problem(const Target& target, const AnalyticFunction* f) {
  return std::make_unique<CompiledProblem>(target, f);
}

}  // namespace qzeros
