#include "job/problem/problem.hpp"

#include "job/problem/command.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("each kind of function answers for itself", "[job]") {
  const auto zeta = make_problem({"750", "2", "", {}});
  CHECK(zeta->facts().label == "a = 750, d = 2");
  CHECK((zeta->has<ClassicalNames>() && !zeta->facts().may_have_poles));

  const Target named{"", "", std::string(kCompiledPrefix) + "mine", {}};
  const Formula square("z^2");
  CHECK(make_problem(named, &square)->part<Evaluators>().exact().sample(3).value == 9.0);
  CHECK(mentions(input_error([&] { make_problem(named)->require_function("it"); }), "C++"));

  const auto formula = make_problem({"", "", "c*z", {{"c", "2"}}});
  CHECK(formula->part<Evaluators>().exact().sample(3).value == 6.0);
  CHECK((formula->facts().may_have_poles && std::isnan(formula->facts().shape.a)));
}

TEST_CASE("a kind is read from the spelling that files have", "[job]") {
  const auto kind = [](const char* function, const Parameters& parameters = {}) {
    return kind_of(Target{"", "", function, parameters});
  };
  CHECK(std::holds_alternative<ZetaKind>(kind_of(Target{"750", "2", "", {}})));
  CHECK(std::holds_alternative<FormulaKind>(kind("sin(z)")));
  CHECK(std::holds_alternative<CompiledKind>(kind("C++: mine")));
  const ValueForm form = std::get<CallableKind>(kind("values of: f", {{"--log", "true"}})).form;
  CHECK((form.log && !form.derivative));

  const Job job = resolve_job(
      {{"command", {"./f 1"}}, {"derivative", {"true"}}, {"re", {"0:1"}}, {"im", {"0:1"}}});
  CHECK(job.parameters == Parameters{{"--derivative", "true"}});
  const auto command = std::get<CommandKind>(kind_of(job));
  CHECK((command.text == "./f 1" && command.form.derivative && !command.form.log));
}

TEST_CASE("a task that needs a part which its function lacks is refused", "[job]") {
  const Target values{"", "", "values of: f", {}};
  const Box box{0, 1, 0, 1};
  CHECK(mentions(input_error([&] { run_task({values, CountTask{box}}); }), "has no evaluator"));
  CHECK(mentions(input_error([] {
                   run_task({{"", "", "z", {}}, ValuesTask{{1.0}}});
                 }),
                 "has no search by values"));
  VerifyTask row;
  row.claim.z = 1;
  row.claim.error = 1e-15;
  CHECK(mentions(run_task({values, row}).refinement.failure, "has no long digits"));
}

TEST_CASE("a command runs only with a permit", "[job]") {
  Task task{{"", "", "command: while read z; do echo 3 4; done", {}}, ValuesTask{{1.0}}};
  CHECK(mentions(input_error([&] { run_task(task); }), "only when it is given with --command"));
  RunOptions options;
  CHECK(!CommandPermit::of(options));
  options.command_timeout = 60;
  CommandPermit::of(options).value().grant(task);
  CHECK(run_task(task).values == std::vector<Complex>{{3, 4}});
}
