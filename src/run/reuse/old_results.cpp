#include "run/reuse/old_results.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "job/input/joined_job.hpp"
#include "job/input/option_values.hpp"
#include "job/plan/task_patterns.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/store/checkpoint.hpp"
#include "solve/flat_row.hpp"

namespace qzeros {
namespace {

namespace fs = std::filesystem;

constexpr int kFirstThatComparesFinely = 4;  // A format.
constexpr int kFirstAudited = 5;
// Processors of two kinds may round differently, and near a zero that shows more.
constexpr double kSameOldValue = 1e-12, kSameSmallValue = 1e-6;
constexpr double kLogFarSmaller = 7;  // A factor of 1,000.

/// One text for one function, however its parameters were spelt.
std::string identity(const Target& target) {
  Task task{{target.a, target.d, target.formula, {}}, CountTask{}};
  for (const auto& [name, value] : target.parameters) {
    if (name != kSamplesParameter)
      task.target.parameters[name] = canonical_decimal(value).value_or(value);
  }
  return encode(task);
}

Trace read_trace(const ResultFile& file, const ZeroRow& row) {
  Trace trace;
  for (const IntegrationRow& step : file.integrations(row)) {
    RectangleIntegral integral{{}, 1 - step.character, step.fo, step.z};
    for (const AngleRow& angle : file.angles(step))
      integral.angles.push_back({angle.point, angle.part, angle.angle});
    trace.integrations.push_back({step.variant, step.attempt, step.c, step.zna, step.zn, step.rd,
                                  std::move(integral), step.vv, step.de, grade_named(step.grade)});
  }
  for (const NewtonRow& step : file.newton_steps(row))
    trace.newton.push_back({step.z, step.log_abs, step.step});
  return trace;
}

}  // namespace

Settings with_old_job(const Settings& settings) {
  if (!settings.contains("from")) return settings;
  std::vector<NamedJob> jobs;
  for (const std::string& path : settings.at("from"))
    jobs.push_back({path, ResultFile::open_any(path).job()});
  const Settings old = join_jobs(jobs);
  if (old.contains("command") && !settings.contains("command") && !settings.contains("function")) {
    throw InputError(
        fmt::format("--from: the old job ran the command '{:.200}'. A stored command is never run; "
                    "to use it, give it again with --command",
                    old.at("command").at(0)));
  }
  const std::string* function = value_of(settings, "function");
  if (flag_of(old, "log") && function != nullptr && old.contains("function") &&
      *function == old.at("function").at(0) && !settings.contains("log"))
    throw InputError(
        "--from: the old function gave logarithms. Say whether this one does, by log=True or "
        "log=False");
  for (const std::string& key : options_with(kExtent)) {
    if (!settings.contains(key) || !old.contains(key)) continue;
    log::info(
        fmt::format("--{} replaces the old job's {:.80}; the new file holds only what it asks for",
                    key, fmt::to_string(fmt::join(old.at(key), " "))));
  }
  Settings amended = amend_job(old, settings);
  const std::string was = where_starts_belong(old);
  const std::string is = where_starts_belong(amended);
  if (!was.empty() && was != is && !settings.contains("starts") &&
      !settings.contains("start-points")) {
    log::warning(
        fmt::format("the starts were given at {}, and are now taken {}, as a fresh run would take "
                    "them. To keep their branches, begin the sweep with the old first value",
                    was, is.empty() ? "at the new value" : "at " + is));
  }
  if (settings.contains("certify") && !flag_of(settings, "certify") && flag_of(amended, "prove"))
    throw InputError(
        "--certify=false: the old job has --prove, which certifies; give --prove=false too");
  return amended;
}

void warn_if_superseded(const fs::path& path) {
  std::error_code ignored;
  if (!fs::exists(path, ignored) || !Checkpoint::recognises(checkpoint_path(path))) return;
  log::warning(fmt::format(
      "{} is the OLD result: a run that replaces it is unfinished. qzeros show {} lists what that "
      "run has so far, and --resume --force continues it",
      path.string(), checkpoint_path(path).string()));
}

OldResults::OldResults(const std::vector<fs::path>& paths, const Job& job, Schedule& schedule,
                       bool merging)
    : gives_values_(gives_values(kind_of(job))),
      rules_(job.values),
      schedule_(schedule),
      merging_(merging) {
  for (const fs::path& path : paths) read(path, job);
}

const ResultFile& OldResults::open(const fs::path& path) {
  if (const auto held = unfinished_.find(path); held != unfinished_.end()) return *held->second;
  const auto& file =
      open_.get(path, [&] { return std::make_shared<ResultFile>(ResultFile::open_any(path)); });
  if (!file->complete()) unfinished_[path] = file;
  return *file;
}

void OldResults::read(const fs::path& path, const Job& job) {
  warn_if_superseded(path);
  const ResultFile& file = open(path);
  const Job old = resolve_job(file.job());
  const auto problem = make_problem(old.target(0));
  if (file.format_version() == 1 && !problem->has<ClassicalNames>()) {
    return log::warning(
        path.string() +
        " is from qzeros 1.0, which could miss zeros of a formula; its work is redone");
  }
  if (file.format_version() < kFirstThatComparesFinely && problem->has<Evaluators>() &&
      problem->part<Evaluators>().hides_roots()) {
    return log::info(path.string() +
                     " is from qzeros 1.1, which could misjudge a root very near a cut or another "
                     "root; its work is redone");
  }
  if (file.format_version() < kFirstAudited && problem->has<GivenValues>()) {
    log::info(path.string() +
              " is from qzeros 1.2, whose search by values could lose zeros; its work is redone");
    return;
  }
  if (old.branches && problem->has<GivenValues>()) {
    log::info(path.string() + " has branches, whose values are not kept; its work is redone");
    return;
  }
  const auto same_option = [&](const char* key) {
    return old.resolved.contains(key) && job.resolved.contains(key) &&
           old.resolved.at(key) == job.resolved.at(key);
  };
  OldTasks tasks{locate_pattern(old), search_pattern(old), refine_pattern(old), false,
                 !job.listed.empty() || (same_option("re") && same_option("im"))};
  const auto fetch = [this, path](ZeroTable table, std::size_t place, bool with_trace) {
    const ResultFile& source = open(path);
    const ZeroRow row = source.rows(table, place, 1).at(0);
    return std::pair(row, with_trace ? read_trace(source, row) : Trace{});
  };
  std::vector<OldRegion*> regions;
  for (const RegionRow& region : file.regions()) {
    tasks.followed = follows_sweep(old, regions.size());
    regions.push_back(
        &regions_[identity(function_of(region))].emplace_back(region, tasks, job.traces, fetch));
  }
  for (const ZeroTable table : {ZeroTable::kZeros, ZeroTable::kSetAside}) {
    std::size_t place = 0;
    file.for_each(table,
                  [&](const ZeroRow& row) { regions[row.region]->add(table, place++, row); });
    throw_if_stopped();
  }
  for (OldRegion* region : regions) region->close();
  // A merge has put the results of its shards into its checkpoint, and they are too many for
  // memory.
  if (!old.shard || !merging_) file.copy_task_results(unlisted_.emplace_back());
}

std::optional<Result> OldResults::from_rows(const Task& task) {
  std::list<OldRegion>& regions = regions_[identity(task.target)];
  for (auto region = regions.begin(); region != regions.end(); ++region) {
    auto result = region->answer(task);
    if (!result) continue;
    regions.splice(regions.begin(), regions, region);  // It is likely to answer the next task too.
    return result;
  }
  // The starts of one batch may be in different files.
  const auto* batch = std::get_if<LocateTask>(&task.work);
  if (batch == nullptr || batch->indices.size() < 2 || regions.size() < 2) return std::nullopt;
  Result result;
  for (std::int64_t i = 0; i < batch->indices.size(); ++i) {
    LocateTask one = *batch;
    one.indices = {batch->indices.first + i, batch->indices.first + i};
    if (!one.points.empty()) one.points = {batch->points.at(i)};
    const auto part = from_rows({task.target, one});
    if (!part) return std::nullopt;
    result.records.push_back(part->records.at(0));
  }
  return result;
}

/// Takes out of a task that refines several roots those which the files have. True if none is left.
bool OldResults::take_known_roots(Assignment& assignment) {
  Task task = decode_task(assignment.task);
  auto* group = std::get_if<RefineTask>(&task.work);
  if (group == nullptr || group->more.empty()) return false;
  std::vector<Root> roots = std::exchange(group->more, {}), missing;
  roots.insert(roots.begin(), {group->z, group->error, group->order, false, {}});
  const auto begin_with = [&](const Root& root) {
    std::tie(group->z, group->error, group->order) = std::tie(root.z, root.error, root.order);
  };
  std::vector<std::optional<Refinement>> known;
  for (const Root& root : roots) {
    begin_with(root);
    const auto result = from_rows(task);
    known.push_back(result ? std::optional(result->refinement) : std::nullopt);
    if (!result) missing.push_back(root);
  }
  if (missing.size() == roots.size()) return false;
  reused_[task.work.index()] += roots.size() - missing.size();
  known_roots_[assignment.id] = std::move(known);
  if (missing.empty()) return true;
  begin_with(missing[0]);
  group->more.assign(missing.begin() + 1, missing.end());
  assignment.task = encode(task);
  return false;
}

bool OldResults::begin_trial(const Assignment& assignment) {
  const Task task = decode_task(assignment.task);
  const auto form = value_form(kind_of(task.target));
  if (!form || !std::holds_alternative<ValuesTask>(task.work)) return false;
  for (MemoryStore& file : unlisted_) {
    const auto old = file.find(key_of(assignment.task));
    if (!old) continue;
    std::vector<Complex> values = decode_result(*old).values;
    double least = kInfinity;
    for (const Complex value : values)
      least = std::min(least, form->log ? value.real() : std::log(std::abs(value)));
    const auto [tried, first] = tried_.try_emplace({&file, identity(task.target)}, least);
    if (!first && !(least < tried->second - kLogFarSmaller)) return false;
    tried->second = least;
    trial_ = {assignment.id, std::move(values), form->log};
    return true;
  }
  return false;
}

void OldResults::end_trial(std::string_view result) {
  const Trial trial = std::exchange(trial_, std::nullopt).value();
  const double relative = (answered_ == 0 ? kSameOldValue : kSameSmallValue) + 4 * rules_.noise;
  if (std::ranges::equal(decode_result(result).values, trial.old_values, [&](Complex x, Complex y) {
        const double allowed = trial.logarithms
                                   ? relative + kSameOldValue * std::abs(y) +
                                         4 * rules_.absolute_noise / std::exp(y.real())
                                   : relative * std::abs(y) + 4 * rules_.absolute_noise;
        return is_finite(x) == is_finite(y) && !(std::abs(x - y) > allowed);
      }))
    return;
  if (answered_ > 0)
    throw StaleValues(
        "--from: the function gives some of the old values, but not all, so it has changed. Run it "
        "without --from");
  log::warning("--from: the function does not give the old values, so none of them is used");
  regions_.clear();
}

void OldResults::accept(std::uint64_t id, std::string_view result) {
  if (trial_ && trial_->id == id) end_trial(result);
  const auto known = known_roots_.extract(id);
  if (known.empty()) return schedule_.accept(id, result);
  Result computed = decode_result(result), whole;
  computed.more.insert(computed.more.begin(), computed.refinement);
  auto next = computed.more.begin();
  for (const auto& old : known.mapped()) whole.more.push_back(old ? *old : *next++);
  whole.refinement = whole.more.front();
  whole.more.erase(whole.more.begin());
  schedule_.accept(id, encode(whole));
}

std::optional<std::string> OldResults::answer(const std::string& encoded_task) {
  const Task task = decode_task(encoded_task);
  const auto* starts = std::get_if<LocateTask>(&task.work);
  // The values along a path are not kept, so nothing could show that its function is the same.
  if (!merging_ && starts != nullptr && starts->values) return std::nullopt;
  std::optional<std::string> bytes;
  for (auto file = unlisted_.begin(); file != unlisted_.end() && !bytes; ++file)
    bytes = file->find(key_of(encoded_task));
  if (const auto result = bytes ? std::nullopt : from_rows(task)) bytes = encode(*result);
  if (!bytes) return std::nullopt;
  const auto* roots = std::get_if<RefineTask>(&task.work);
  if (const auto* values = std::get_if<ValuesTask>(&task.work))
    reused_[task.work.index()] += values->points.size() - 1;
  reused_[task.work.index()] +=
      starts != nullptr ? starts->indices.size() : 1 + (roots != nullptr ? roots->more.size() : 0);
  return bytes;
}

std::optional<Assignment> OldResults::next() {
  if (trial_) return std::nullopt;
  while (auto assignment = schedule_.next()) {
    if (regions_.empty()) return assignment;
    if (!merging_ && gives_values_ && begin_trial(*assignment)) return assignment;
    const auto result = answer(assignment->task);
    if (!result && !take_known_roots(*assignment)) return assignment;
    const double cost_before = schedule_.progress().computed_cost;
    accept(assignment->id, result ? *result : encode(Result{}));
    ++answered_;
    answered_cost_ += schedule_.progress().computed_cost - cost_before;
  }
  return std::nullopt;
}

Progress OldResults::progress() const {
  const Progress& all = schedule_.progress();
  return {all.computed - answered_, all.restored + answered_, all.computed_cost - answered_cost_,
          all.restored_cost + answered_cost_};
}

std::string OldResults::summary() const {
  static constexpr std::array<const char*, std::tuple_size_v<decltype(reused_)>> kKinds{
      "located zeros",
      "counts of boxes",
      "searches of boxes",
      "refined or certified zeros",
      "verifications",
      "parts of the proof of the count",
      "values",
      "parts of branches"};
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < reused_.size(); ++i) {
    if (reused_[i] > 0) parts.push_back(fmt::format("{} {}", reused_[i], kKinds[i]));
  }
  return parts.empty() ? "nothing" : fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace qzeros
