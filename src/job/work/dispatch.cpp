// From a task to the work of its kind.
#include <fmt/format.h>

#include "base/number_text.hpp"
#include "job/problem/command.hpp"
#include "job/work/branches.hpp"
#include "job/work/work.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/encoding.hpp"
#include "zeta/series/series_only.hpp"

namespace qzeros {
namespace {

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

class CountedValues final : public ValueFunction {
 public:
  explicit CountedValues(const ValueFunction& f) : f_(f) {}

  Result evaluate(const ValuesTask& task, const Parameters& parameters) const override {
    count += std::ssize(task.points);
    return f_.evaluate(task, parameters);
  }

  mutable std::int64_t count = 0;

 private:
  const ValueFunction& f_;
};

std::string spell_box(const Box& box) {
  return fmt::format("{:g}:{:g} x {:g}:{:g}", box.re_min, box.re_max, box.im_min, box.im_max);
}

Result run_with(const Task& task, OwnCode code) {
  const SeriesOnly series_only(task.series_only);
  const auto command = permitted_command(task);
  if (command) code = command.get();
  std::optional<CountedValues> counted;
  if (const auto* values = code_as<ValueFunction>(code);
      values != nullptr && (std::holds_alternative<LocateTask>(task.work) ||
                            std::holds_alternative<BranchTask>(task.work)))
    code = &counted.emplace(*values);
  const auto owner = make_problem(task.target, code);
  const Problem& problem = *owner;
  Result result;
  std::visit(
      Overloaded{
          [&](const LocateTask& x) {
            result.records =
                x.sweep.name.empty() ? locate(problem, x) : locate_swept(task.target, x, code);
          },
          [&](const CountTask& x) {
            const auto& f = problem.part<Evaluators>();
            result.count =
                count_in_box(task.series_only ? f.exact() : f.quick(), x.box, f.census_step(x.box));
          },
          [&](const SearchTask& x) { result = search(problem, x); },
          [&](const RefineTask& x) { result = refine(problem.part<ProofRules>(), x); },
          [&](const ValuesTask& x) { result = problem.part<GivenValues>().values(x); },
          [&](const BranchTask& x) { result.traced = encode(trace(task.target, x, code)); },
          [&](const VerifyTask& x) { result.refinement = verify(problem, x); },
          [&](const ProofTask& x) { result.path = problem.part<ProofRules>().prove_part(x); }},
      task.work);
  if (counted) result.summary.evaluations = counted->count;
  return result;
}

}  // namespace

std::string describe(const Task& task) {
  const std::string work = std::visit(
      Overloaded{[](const LocateTask& x) {
                   return fmt::format("locate {} {}:{}, variant {}", family_name(x.family),
                                      x.indices.first, x.indices.last,
                                      x.previous ? x.previous->variant + 1 : 1);
                 },
                 [](const CountTask& x) { return "count the zeros in " + spell_box(x.box); },
                 [](const SearchTask& x) { return "search " + spell_box(x.box); },
                 [](const RefineTask& x) { return "refine the zero at " + spell(x.z); },
                 [](const ValuesTask& x) { return "evaluate at " + spell(x.points.at(0)); },
                 [](const BranchTask& x) { return "follow the branches over " + x.name; },
                 [](const VerifyTask& x) { return "verify the zero at " + spell(x.claim.z); },
                 [](const ProofTask& x) {
                   return "prove the count, from " + spell(x.from) + " to " + spell(x.to);
                 }},
      task.work);
  return fmt::format("{} ({})", work, task.target.describe());
}

Executor executor_for(OwnCode code) {
  return [code](std::string_view task) {
    const Task decoded = decode_task(task);
    try {
      return encode(run_with(decoded, code));
    } catch (const Stopped&) {
      throw;
    } catch (const std::exception& error) {
      throw std::runtime_error(
          fmt::format("the task '{}' failed: {}", describe(decoded), error.what()));
    }
  };
}

Result run_task(const Task& task, const AnalyticFunction* compiled) {
  return run_with(task, compiled);
}

std::string run_encoded_task(std::string_view task, const AnalyticFunction* compiled) {
  return executor_for(compiled)(task);
}

}  // namespace qzeros
