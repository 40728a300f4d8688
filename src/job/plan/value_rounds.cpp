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

std::int64_t name_of(const ValueRounds::Work& work) {
  const auto* starts = std::get_if<LocateTask>(&work);
  return starts != nullptr ? starts->indices.first : 0;
}

const ValueRules& rules_of(const ValueRounds::Work& work) {
  const auto* starts = std::get_if<LocateTask>(&work);
  return starts != nullptr ? starts->values.value() : std::get<SearchTask>(work).values;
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

ValueRounds::ValueRounds(const Target& target)
    : form_(value_form(kind_of(target)).value_or(ValueForm{})) {}

bool ValueRounds::runs(const Work& work) {
  if (const auto* starts = std::get_if<LocateTask>(&work))
    return starts->values && starts->sweep.name.empty();
  const auto* search = std::get_if<SearchTask>(&work);
  return search != nullptr && search->audited;
}

std::optional<Result> ValueRounds::work_out(const Work& work) {
  if (auto ended = ended_.extract(name_of(work))) return std::move(ended.mapped());
  open_.push_back({work});
  return std::nullopt;
}

void ValueRounds::begin(Open& open, bool slopes) {
  if (const auto* search = std::get_if<SearchTask>(&open.work)) {
    Run& run = open.runs.emplace_back(Run{table_for(options_of(search->values, slopes))});
    run.steps = search_steps(run.table, *search, slopes);
    return;
  }
  const LocateTask& starts = std::get<LocateTask>(open.work);
  for (std::size_t i = 0; i < starts.points.size(); ++i) {
    Run& run = open.runs.emplace_back(Run{ValueTable(kMostStartValues)});
    run.steps = start_steps(run.table, starts, i);
  }
}

void ValueRounds::add_tasks(Run& run, const ValueRules& rules, std::vector<Work>& round) {
  const std::vector<WantedPoint> wanted = run.table.take_wanted();
  run.evaluations += std::ssize(wanted);
  const std::size_t most = rules.batch > 0 ? rules.batch : 1 + wanted.size() / kTasksInRound;
  for (const bool derivatives : {true, false}) {
    ValuesTask* task = nullptr;
    for (const WantedPoint& point : wanted) {
      if (point.with_slope != derivatives) continue;
      if (task == nullptr || task->points.size() == most)
        task = &std::get<ValuesTask>(round.emplace_back(ValuesTask{{}, derivatives}));
      task->points.push_back(point.z);
    }
  }
  askers_.resize(round.size(), &run);
}

std::vector<ValueRounds::Work> ValueRounds::next_round() {
  std::vector<Work> round;
  askers_.clear();
  std::size_t running = 0;
  for (auto open = open_.begin(); open != open_.end() && running < kStartsAtOnce;) {
    if (open->runs.empty()) begin(*open, form_.derivative);
    bool ended = true;
    for (Run& run : open->runs) {
      if (run.steps->advance()) continue;
      add_tasks(run, rules_of(open->work), round);
      ended = false;
      ++running;
    }
    if (!ended) {
      ++open;
      continue;
    }
    Result& whole = ended_[name_of(open->work)];
    for (Run& run : open->runs) {
      Result part = run.steps->take();
      if (whole.records.empty()) {
        whole = std::move(part);
      } else {
        whole.records.push_back(part.records.at(0));
      }
      whole.summary.evaluations += run.evaluations;
      for (const Key& key : run.keys) whole.summary.keys.push_back({key.low, key.high});
    }
    round.push_back(open->work);
    askers_.push_back(nullptr);
    open = open_.erase(open);
  }
  return round;
}

void ValueRounds::record(std::size_t place, const ValuesTask& task, const Key& key,
                         const Result& result) {
  Run& run = *askers_.at(place);
  run.keys.insert(key);
  for (std::size_t i = 0; i < task.points.size(); ++i)
    run.table.give(task.points[i], point_data(result, i, form_.log));
}

}  // namespace qzeros
