#include "job/plan/value_survey.hpp"

#include <fmt/format.h>

#include "base/number_text.hpp"
#include "job/problem/user_function.hpp"
#include "job/problem/value_function.hpp"
#include "job/work/work.hpp"

namespace qzeros {
namespace {

// A round is cut into about this many tasks at most. That is enough for as many cores, and spares a
// cheap function the cost of a task for each point.
constexpr std::size_t kTasksInRound = 256;
constexpr double kNoiseWorthTelling = 1e-9;

}  // namespace

ValueRounds::ValueRounds(const Target& target)
    : logarithms_(target.parameters.contains(kLogParameter)),
      derivative_(target.parameters.contains(kDerivativeParameter)) {}

void ValueRounds::begin(const SearchTask& task) {
  task_ = task;
  const ValueRules& rules = task.values;
  search_ = std::make_unique<ValueSearch>(
      Region{task.box, task.sector},
      ValueSearchOptions{rules.noise, rules.poles.value_or(std::vector<Complex>{}),
                         rules.max_evaluations, derivative_});
}

std::vector<ValuesTask> ValueRounds::next_round() {
  const std::vector<WantedPoint> wanted = search_->next_round();
  ended_ = wanted.empty();
  const std::size_t most =
      task_.values.batch > 0 ? task_.values.batch : 1 + wanted.size() / kTasksInRound;
  std::vector<ValuesTask> tasks;
  for (const bool derivatives : {true, false}) {
    const std::size_t first = tasks.size();
    for (const WantedPoint& point : wanted) {
      if (point.with_slope != derivatives) continue;
      if (tasks.size() == first || tasks.back().points.size() == most)
        tasks.push_back({{}, derivatives});
      tasks.back().points.push_back(point.z);
    }
  }
  return tasks;
}

void ValueRounds::record(const ValuesTask& task, const Key& key, const Result& result) {
  keys_.insert(key);
  for (std::size_t i = 0; i < task.points.size(); ++i)
    search_->give(task.points[i], point_data(result, i, logarithms_));
}

std::string ValueRounds::remark() const {
  const CellFindings& found = search_->findings();
  const auto& named = task_.values.poles;
  const bool other_poles = named && std::ranges::any_of(found.roots, [&](const Root& x) {
                             return x.order < 0 && std::ranges::count(*named, x.z) == 0;
                           });
  std::string text = "the function was assumed to be analytic apart from poles";
  if (named && !other_poles) {
    text = named->empty() ? "the function was assumed to be analytic, with no poles"
                          : "the function was assumed to be analytic apart from the named poles";
  } else if (found.least_pair > 0) {
    if (other_poles) text += ", and has some that were not named";
    text += fmt::format(", and a zero and a pole that are closer than {} may have been missed",
                        rounded_up(found.least_pair));
  }
  if (found.noise > kNoiseWorthTelling && task_.values.noise == 0)
    text += fmt::format("; the values have a relative noise of up to {}", rounded_up(found.noise));
  for (const Complex z : search_->cancelled_poles())
    text +=
        fmt::format("; a zero cancels the named pole at {}, as far as the values tell", spell(z));
  return text;
}

Result ValueRounds::outcome() const {
  const CellFindings& found = search_->findings();
  Result result = result_of({without_known({found.roots, found.unresolved}, task_), remark()});
  result.summary = {search_->evaluations(), found.least_pair};
  for (const Key& key : keys_) result.summary.keys.push_back({key.low, key.high});
  return result;
}

}  // namespace qzeros
