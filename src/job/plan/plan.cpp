#include "job/plan/plan.hpp"

#include <algorithm>

#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

// If two starts end on one zero, one has jumped to the other's path. Both are followed again with
// steps so many times shorter, and at most twice.
constexpr double kCautionGrowth = 6;
constexpr double kMostCaution = 36;
constexpr std::size_t kWaysBackInTask = 8;

}  // namespace

Plan::Plan(const Job& job, std::size_t target)
    : job_(job.window_of(target)),
      target_index_(target),
      target_(job.target(target)),
      problem_(make_problem(target_)) {
  Outline outline = outline_of(job, target, *problem_);
  starts_ = std::move(outline.starts);
  locating_ = std::move(outline.locating);
  survey_ = std::move(outline.survey);
  group_of_ = std::move(outline.group_of);
  names_late_ = outline.names_late;
  if (!problem_->out_of_reach(job_).empty()) {
    stage_ = Stage::kFinished;
    return;
  }
  if (survey_) queue_counts();
  queue_batches(starts_->first_batches(), 1);
}

// Tasks come in order of cost. They are dealt to the shards 1, 2, ..., N, N, ..., 2, 1, and so on,
// which evens out the sums.
bool Plan::in_shard(std::size_t place, std::size_t first_shard) const {
  if (!job_.shard) return true;
  const auto count = static_cast<std::size_t>(job_.shard->count);
  const std::size_t seat = (place / count) % 2 == 0 ? place % count : count - 1 - place % count;
  return (seat + first_shard) % count + 1 == static_cast<std::size_t>(job_.shard->index);
}

void Plan::queue_batches(std::vector<Batch> batches, double caution) {
  const std::size_t count = batches.size();
  queue_.push_back(
      {count, [this, caution, batches = std::move(batches)](std::size_t i) -> std::optional<Work> {
         if (!in_shard(i, locating_.first_shard)) return std::nullopt;
         LocateTask task = locating_.pattern;
         task.family = batches[i].family;
         task.indices = batches[i].indices;
         task.points = starts_->points_of(batches[i]);
         task.caution = caution;
         return task;
       }});
}

void Plan::queue_counts() {
  const std::vector<Box> boxes = survey_->uncounted();
  queue_.push_back({boxes.size(), [this, boxes](std::size_t i) -> std::optional<Work> {
                      return in_shard(i) ? std::optional<Work>(CountTask{boxes[i]}) : std::nullopt;
                    }});
}

bool Plan::queue_corrections() {
  if (!starts_->follow_paths()) return false;
  std::vector<Batch> again;
  for (const auto& group : ledger_.repeats()) {
    for (const std::size_t i : group) {
      const Entry& entry = ledger_.entries[i];
      again.push_back({entry.family, {entry.index, entry.index}});
    }
  }
  if (!again.empty() && caution_ < kMostCaution) {
    queue_batches(again, caution_ *= kCautionGrowth);
    return true;
  }
  if (!survey_) return false;
  Interval reached{kInfinity, -kInfinity};
  for (const Entry& entry : ledger_.entries) {
    if (!is_finite(entry.z)) continue;
    if (entry.z.imag() > survey_->grid().region().im_min)
      reached.low = std::min<double>(reached.low, entry.y);
    if (entry.z.imag() < survey_->grid().region().im_max)
      reached.high = std::max<double>(reached.high, entry.y);
  }
  std::vector<Batch> probes = starts_->more_probes(reached.low, reached.high);
  if (probes.empty()) return false;
  queue_batches(std::move(probes), 1);
  return true;
}

void Plan::queue_searches() {
  // A shard knows too few of the zeros to tell which are missing.
  if (!survey_ || (job_.shard && !starts_->empty())) return;
  for (auto& [place, search] :
       survey_->searches(ledger_, [this](std::size_t i) { return in_shard(i); })) {
    queue_.push_back({1, [task = std::move(search)](std::size_t) { return task; }});
  }
}

void Plan::queue_ways_back() {
  // A start that was withheld leaves its zero without a name.
  if (std::ranges::count_if(ledger_.entries, &Entry::nameless) <= std::ssize(job_.skip)) return;
  std::vector<LocateTask> tasks;
  for (const Entry& entry : ledger_.entries) {
    if (!names_late_ || !entry.nameless() || !starts_->may_have_start(entry.z)) continue;
    if (tasks.empty() || tasks.back().points.size() == kWaysBackInTask)
      tasks.emplace_back().family = Family::kOther;
    tasks.back().points.push_back(entry.z);
    ++tasks.back().indices.last;
  }
  const std::size_t count = tasks.size();
  queue_.push_back({count, [all = std::move(tasks)](std::size_t i) { return all[i]; }});
}

void Plan::queue_proposed_starts() {
  // A start that was followed already has led elsewhere.
  for (const Entry& entry : ledger_.entries) proposed_.erase({entry.family, entry.index});
  std::vector<Batch> batches;
  for (const auto& [family, index] : proposed_)
    cut_batches(job_, family, {index, index}, 1, batches);
  queue_batches(std::move(batches), 1);
}

void Plan::adopt_names() {
  if (stage_ != Stage::kName || proposed_.empty()) return;
  const std::set<Key> unused = ledger_.adopt_names([&](const Entry& entry) {
    return proposed_.contains({entry.family, entry.index});
  });
  unlisted_.insert(unlisted_.end(), unused.begin(), unused.end());
}

void Plan::queue_refinements() {
  if (job_.digits == 0 && !job_.certify) return;
  std::map<double, std::size_t> places;
  for (std::size_t i = ledger_.entries.size(); i-- > 0;) {
    const Entry& entry = ledger_.entries[i];
    if (!entry.found()) continue;
    const std::optional<double> name = group_of_(entry);
    const std::size_t group =
        name ? places.try_emplace(*name, refined_.size()).first->second : refined_.size();
    if (group == refined_.size()) refined_.emplace_back();
    refined_[group].push_back(static_cast<std::uint32_t>(i));
  }
  queue_.push_back({refined_.size(), [this](std::size_t i) -> std::optional<Work> {
                      const Entry& first = ledger_.entries[refined_[i][0]];
                      RefineTask task = refine_pattern(job_);
                      task.z = first.z;
                      task.error = first.error;
                      task.order = first.order;
                      task.any_order = job_.prove && first.order != 1;
                      for (std::size_t j = 1; j < refined_[i].size(); ++j) {
                        const Entry& entry = ledger_.entries[refined_[i][j]];
                        task.more.push_back({entry.z, entry.error, entry.order, false, {}});
                      }
                      return task;
                    }});
}

// A shard takes its part of the region as it first stands. If that widens, `merge` does the rest.
void Plan::queue_proof() {
  if (!job_.prove) return;
  const Box box = box_to_prove(job_, survey_->listed_region(true), ledger_.real_parts().low);
  const std::vector<ProofTask>& tasks =
      proof_.emplace(problem_->part<ProofRules>(), box, job_.method, job_.sector).tasks();
  queue_.push_back({tasks.size(), [this, &tasks](std::size_t i) {
                      return in_shard(i) ? std::optional<Work>(tasks[i]) : std::nullopt;
                    }});
}

/// Sets aside the zeros that are not in the region, and marks those on its edge.
void Plan::place_entries() {
  if (!survey_) return;
  const Region region{survey_->listed_region(!job_.shard && stage_ != Stage::kLocate), job_.sector};
  for (Entry& entry : ledger_.entries) {
    if (!entry.found()) continue;
    const double depth = region.depth(entry.z);
    entry.on_edge = std::abs(depth) <= entry.error + region.rounding(entry.z);
    if (depth < 0 && !entry.on_edge) entry.status = Status::kOutside;
    if (region.box.width() == 0 || region.box.height() == 0)
      entry.on_edge = false;  // A line is all edge.
  }
}

void Plan::advance() {
  if (stage_ == Stage::kRefine) {
    stage_ = Stage::kFinished;
    return;
  }
  ledger_.settle();
  if (stage_ == Stage::kSearch) {
    if (survey_) survey_->drop_twins(ledger_);
    stage_ = Stage::kFollowBack;
    return queue_ways_back();
  }
  if (stage_ == Stage::kFollowBack) {
    stage_ = Stage::kName;
    return queue_proposed_starts();
  }
  if (stage_ == Stage::kName) {
    adopt_names();
    place_entries();
    stage_ = Stage::kRefine;
    queue_proof();
    return queue_refinements();
  }
  if (!job_.shard) {
    if (queue_corrections()) return;
    if (survey_ && survey_->adjust(ledger_)) return queue_counts();
  }
  ledger_.mark_repeats();
  stage_ = Stage::kSearch;
  queue_searches();
}

std::optional<PlannedTask> Plan::next() {
  while (!finished()) {
    if (queue_.empty()) {
      if (awaited_ > 0) break;
      advance();
    } else if (Series& series = queue_.front(); series.next == series.count) {
      queue_.pop_front();
    } else if (auto work = series.make(series.next++)) {
      ++awaited_;
      const Target& target = std::holds_alternative<LocateTask>(*work) ? locating_.target : target_;
      return PlannedTask{{target, std::move(*work)}, series.next - 1};
    }
  }
  return std::nullopt;
}

void Plan::accept(const PlannedTask& planned, const Key& key, const Result& result) {
  --awaited_;
  const Work& work = planned.task.work;
  if (const auto* count = std::get_if<CountTask>(&work))
    return survey_->record(*count, result.count);
  // The values of a task that serves several values of a sweep count for the first of them.
  if (locating_.value == 0 || std::holds_alternative<SearchTask>(work)) {
    values_.evaluations += result.summary.evaluations;
    values_.least_pair = std::max(values_.least_pair, result.summary.least_pair);
    values_.keys.insert(values_.keys.end(), result.summary.keys.begin(), result.summary.keys.end());
  }
  if (std::holds_alternative<ProofTask>(work)) {
    unlisted_.push_back(key);
    return proof_->accept(planned.subject, result.path);
  }
  if (std::holds_alternative<RefineTask>(work)) {
    const std::uint32_t slot = ledger_.add_key(key);
    std::uint16_t place = 0;
    for (const std::uint32_t i : refined_[planned.subject]) {
      Entry& entry = ledger_.entries[i];
      const Refinement& refined = place == 0 ? result.refinement : result.more.at(place - 1);
      for (const auto& [part, order] : proof_ ? result.parts : std::vector<ClusterPart>{})
        proof_->add_root(part.z, part.error, order, part.certified);
      if (proof_ && result.parts.empty())
        proof_->add_root(refined.z, refined.error, entry.order, refined.certified);
      entry.refinement = slot;
      entry.refinement_place = place++;
    }
    return;
  }
  const auto* locate = std::get_if<LocateTask>(&work);
  if (locate != nullptr && locate->family == Family::kOther) {
    unlisted_.push_back(key);
    for (const Record& record : result.records) proposed_.emplace(record.family, record.index);
    return;
  }
  if (locate != nullptr && !locate->sweep.name.empty()) {
    unlisted_.push_back(key);  // No one region has all its rows.
    const auto starts = static_cast<std::size_t>(locate->indices.size());
    return ledger_.add(key, std::span(result.records).subspan(locating_.value * starts, starts),
                       locating_.value * starts);
  }
  ledger_.add(key, result.records);
  if (const auto* search = std::get_if<SearchTask>(&work)) {
    survey_->record(*search, result.unresolved);
    for (const std::string_view remark : split(result.remark, ';')) {
      if (!remark.empty()) remarks_.emplace(trim(remark));
    }
    return;
  }
  for (const Record& record : result.records) {
    if (record.status != Status::kRetry) continue;
    LocateTask again = std::get<LocateTask>(work);
    again.indices = {record.index, record.index};
    again.points.clear();
    again.previous = record;
    // At the front, so that traces do not pile up on the master.
    queue_.push_front({1, [task = std::move(again)](std::size_t) { return task; }});
  }
}

}  // namespace qzeros
