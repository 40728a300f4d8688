#include "job/problem/problem.hpp"

#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("each kind of function answers for itself", "[job]") {
  const auto zeta = make_problem({"750", "2", "", {}});
  CHECK(zeta->label() == "a = 750, d = 2");
  CHECK((zeta->has_limits() && !zeta->may_have_poles()));

  const Target named{"", "", std::string(kCompiledPrefix) + "mine", {}};
  const Formula square("z^2");
  CHECK(make_problem(named, &square)->exact().sample(3).value == 9.0);
  CHECK(mentions(input_error([&] { make_problem(named)->require_function("it"); }), "C++"));

  const auto formula = make_problem({"", "", "c*z", {{"c", "2"}}});
  CHECK(formula->exact().sample(3).value == 6.0);
  CHECK((formula->may_have_poles() && std::isnan(formula->shape().a)));
}
