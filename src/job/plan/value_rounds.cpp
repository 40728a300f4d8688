#include "job/plan/value_rounds.hpp"

#include "job/plan/value_remarks.hpp"
#include "job/problem/user_function.hpp"
#include "job/problem/value_function.hpp"
#include "job/work/work.hpp"

namespace qzeros {
namespace {

// A round is cut into about this many tasks at most. That is enough for as many cores, and spares a
// cheap function the cost of a task for each point.
constexpr std::size_t kTasksInRound = 256;
constexpr std::size_t kStartsAtOnce = 4096;  // The others wait, and take no memory.

bool runs_on_master(const Task& task) {
  if (const auto* starts = std::get_if<LocateTask>(&task.work))
    return starts->values && starts->sweep.name.empty();
  const auto* search = std::get_if<SearchTask>(&task.work);
  return search != nullptr && search->audited;
}

const ValueRules& rules_of(const Task& task) {
  const auto* starts = std::get_if<LocateTask>(&task.work);
  return starts != nullptr ? starts->values.value() : std::get<SearchTask>(task.work).values;
}

Steps<Result> search_steps(ValueTable& table, const SearchTask& task, bool slopes) {
  const Region region{task.box, task.sector};
  const ValueFindings found =
      co_await search_by_values(table, region, options_of(task.values, slopes));
  Result result = result_of(
      {without_known({found.roots, found.unresolved}, task), remarks_on(found, task.values)});
  result.summary.least_pair = found.least_pair;
  co_return result;
}

Steps<Result> start_steps(ValueTable& table, const LocateTask& task, std::size_t place) {
  const std::pair<Record, Trace> found = co_await locate_by_values(table, task, place);
  Result result;
  result.records.push_back(found.first);
  if (!task.drop_traces) result.records[0].trace = encode(found.second);
  co_return result;
}

}  // namespace

std::optional<PlannedTask> ValueRounds::next() {
  while (yielded_ == round_.size()) {
    if (std::optional<PlannedTask> planned = plan_.next()) {
      if (!runs_on_master(planned->task)) return planned;
      const Key key = key_of(encode(planned->task));
      if (store_.find(key)) return planned;
      open_.push_back({std::move(*planned), key});
    } else if (accepted_ < round_.size() || open_.empty()) {
      return std::nullopt;
    } else {
      begin_round();
    }
    throw_if_stopped();
  }
  Request& request = round_[yielded_];
  return PlannedTask{{*request.target, std::move(request.task)}, yielded_++};
}

void ValueRounds::accept(const PlannedTask& planned, const Key& key, const Result& result) {
  const auto* task = std::get_if<ValuesTask>(&planned.task.work);
  if (task == nullptr) return plan_.accept(planned, key, result);
  ++accepted_;
  Run& run = *round_.at(planned.subject).asker;
  run.keys.insert(key);
  for (std::size_t i = 0; i < task->points.size(); ++i)
    run.table.give(task->points[i], point_data(result, i, run.form.log));
}

void ValueRounds::begin(Open& open) {
  const Task& task = open.planned.task;
  const ValueForm form = value_form(kind_of(task.target)).value();
  if (const auto* search = std::get_if<SearchTask>(&task.work)) {
    Run& run =
        open.runs.emplace_back(Run{table_for(options_of(search->values, form.derivative)), form});
    run.steps = search_steps(run.table, *search, form.derivative);
    return;
  }
  const LocateTask& starts = std::get<LocateTask>(task.work);
  for (std::size_t i = 0; i < starts.points.size(); ++i) {
    Run& run = open.runs.emplace_back(Run{ValueTable(kMostStartValues), form});
    run.steps = start_steps(run.table, starts, i);
  }
}

void ValueRounds::add_requests(const Task& task, Run& run) {
  const std::vector<WantedPoint> wanted = run.table.take_wanted();
  run.evaluations += std::ssize(wanted);
  const std::int32_t batch = rules_of(task).batch;
  const std::size_t most = batch > 0 ? batch : 1 + wanted.size() / kTasksInRound;
  for (const bool derivatives : {true, false}) {
    ValuesTask* last = nullptr;
    for (const WantedPoint& point : wanted) {
      if (point.with_slope != derivatives) continue;
      if (last == nullptr || last->points.size() == most)
        last = &round_.emplace_back(Request{&task.target, &run, {{}, derivatives}}).task;
      last->points.push_back(point.z);
    }
  }
}

void ValueRounds::end(Open& open) {
  Result whole;
  for (Run& run : open.runs) {
    Result part = run.steps->take();
    if (whole.records.empty()) {
      whole = std::move(part);
    } else {
      whole.records.push_back(part.records.at(0));
    }
    whole.summary.evaluations += run.evaluations;
    for (const Key& key : run.keys) whole.summary.keys.push_back({key.low, key.high});
  }
  store_.add(open.key, encode(whole));
  plan_.accept(open.planned, open.key, whole);
}

void ValueRounds::begin_round() {
  round_.clear();
  yielded_ = accepted_ = 0;
  std::size_t running = 0;
  for (auto open = open_.begin(); open != open_.end() && running < kStartsAtOnce;) {
    if (open->runs.empty()) begin(*open);
    const std::size_t before = running;
    for (Run& run : open->runs) {
      if (run.steps->advance()) continue;
      add_requests(open->planned.task, run);
      ++running;
    }
    if (running > before) {
      ++open;
    } else {
      end(*open);
      open = open_.erase(open);
    }
  }
}

}  // namespace qzeros
