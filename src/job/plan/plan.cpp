#include "job/plan/plan.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kCautionGrowth = 6;  // For starts that end on one zero: one of them jumped.
constexpr double kMostCaution = 36;
constexpr std::size_t kMostPartsNamed = 8;

std::string describe_part(const Unresolved& part) {
  const Box& box = part.box;
  if (box.width() == 0) return part.obstruction.describe();
  return fmt::format("{} (not searched: Re {:.12g}:{:.12g}, Im {:.12g}:{:.12g})",
                     part.obstruction.describe(), box.re_min, box.re_max, box.im_min, box.im_max);
}

}  // namespace

Plan::Plan(const Job& job, std::size_t target)
    : job_(job),
      target_index_(target),
      target_(job.target(target)),
      problem_(make_problem(target_)),
      starts_(problem_->starts(job)) {
  if (problem_->has_census(job)) {
    census_ = problem_->census(job);
    closed_ = problem_->searches_closed_boxes(job);
    if (!closed_) queue_counts();
  }
  queue_batches(starts_->first_batches(), 1);
}

// Tasks come in order of cost, and are dealt to the shards there and back again.
bool Plan::in_shard(std::size_t place) const {
  if (!job_.shard) return true;
  const auto count = static_cast<std::size_t>(job_.shard->count);
  const std::size_t seat = (place / count) % 2 == 0 ? place % count : count - 1 - place % count;
  return (seat + target_index_) % count + 1 == static_cast<std::size_t>(job_.shard->index);
}

void Plan::queue_batches(std::vector<Batch> batches, double caution) {
  const std::size_t count = batches.size();
  queue_.push_back(
      {count, [this, caution, batches = std::move(batches)](std::size_t i) -> std::optional<Work> {
         if (!in_shard(i)) return std::nullopt;
         const auto [family, indices] = batches[i];
         return LocateTask{family,
                           indices,
                           starts_->points_of(batches[i]),
                           job_.start,
                           job_.procedure,
                           job_.variants,
                           job_.half_width,
                           caution,
                           {},
                           !job_.traces,
                           target_index_ > 0 && !job_.sweep_name.empty()
                               ? SweepStart{job_.sweep_name, job_.sweep_values[0]}
                               : SweepStart{}};
       }});
}

void Plan::queue_counts() {
  std::vector<Box> boxes = census_->boxes();
  std::erase_if(boxes, [&](const Box& box) { return census_->count(box).has_value(); });
  // By column, so that each shard gets its share of the costly ones.
  std::ranges::stable_sort(boxes, {}, &Box::re_min);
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
  if (!census_) return false;
  Interval reached{kInfinity, -kInfinity};
  for (const Entry& entry : ledger_.entries) {
    if (!is_finite(entry.z)) continue;
    if (entry.z.imag() > census_->region().im_min)
      reached.low = std::min<double>(reached.low, entry.y);
    if (entry.z.imag() < census_->region().im_max)
      reached.high = std::max<double>(reached.high, entry.y);
  }
  std::vector<Batch> probes = starts_->more_probes(reached.low, reached.high);
  if (probes.empty()) return false;
  queue_batches(std::move(probes), 1);
  return true;
}

void Plan::queue_searches() {
  // A shard knows too few of the zeros to tell which are missing.
  if (!census_ || (job_.shard && !starts_->empty())) return;
  const std::vector<CensusBox> boxes = tally();
  std::map<std::size_t, SearchTask> searches;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const auto& winding = boxes[i].winding;
    if (closed_ ? in_shard(i)
                : winding && (*winding != boxes[i].found || problem_->may_have_poles()))
      searches[i] = {boxes[i].box, {}, closed_};
  }
  for (const Entry& entry : ledger_.entries) {
    if (!entry.found()) continue;
    const Root root{entry.z, entry.error, entry.order, false, {}};
    if (const auto place = census_->box_of(entry.z); !closed_ && place && searches.contains(*place))
      searches[*place].known.push_back(root);
    for (std::size_t i = 0; closed_ && i < boxes.size(); ++i) {
      if (searches.contains(i) && depth_in(boxes[i].box, entry.z) >= -4 * entry.error)
        searches[i].known.push_back(root);
    }
  }
  for (auto& [place, search] : searches) {
    queue_.push_back({1, [task = std::move(search)](std::size_t) { return task; }});
  }
}

// For a proof, the zeros of one batch of starts stay together. That spares the master, and a shard
// makes the same tasks as the whole job does.
void Plan::queue_refinements() {
  if (job_.digits == 0 && !job_.certify) return;
  std::map<std::uint32_t, std::size_t> by_slot;
  for (std::size_t i = ledger_.entries.size(); i-- > 0;) {
    const Entry& entry = ledger_.entries[i];
    if (!entry.found()) continue;
    const bool together = job_.prove && entry.family <= Family::kEta;
    const std::size_t group =
        together ? by_slot.try_emplace(entry.slot, refined_.size()).first->second : refined_.size();
    if (group == refined_.size()) refined_.emplace_back();
    refined_[group].push_back(static_cast<std::uint32_t>(i));
  }
  queue_.push_back({refined_.size(), [this](std::size_t i) -> std::optional<Work> {
                      const Entry& first = ledger_.entries[refined_[i][0]];
                      RefineTask task{first.z,
                                      first.error,
                                      first.order,
                                      job_.digits,
                                      job_.certify,
                                      job_.method,
                                      job_.prove && first.order != 1};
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
  const std::vector<ProofTask>& tasks = proof_.emplace(*problem_, region(), job_.method).tasks();
  queue_.push_back({tasks.size(), [this, &tasks](std::size_t i) {
                      return in_shard(i) ? std::optional<Work>(tasks[i]) : std::nullopt;
                    }});
}

Box Plan::region() const { return problem_->listed_region(job_, *census_, true); }

/// Sets aside the zeros that are not in the region, and marks those on its edge.
void Plan::place_entries() {
  if (!census_) return;
  const Box region =
      problem_->listed_region(job_, *census_, !job_.shard && stage_ != Stage::kLocate);
  for (Entry& entry : ledger_.entries) {
    if (!entry.found()) continue;
    const double depth = depth_in(region, entry.z);
    entry.on_edge = std::abs(depth) <= entry.error + kEpsilon * std::abs(entry.z);
    if (depth < 0 && !entry.on_edge) entry.status = Status::kOutside;
    if (region.width() == 0 || region.height() == 0) entry.on_edge = false;  // A line is all edge.
  }
}

void Plan::advance() {
  if (stage_ == Stage::kRefine) {
    stage_ = Stage::kFinished;
    return;
  }
  ledger_.settle();
  if (stage_ == Stage::kSearch) {
    if (closed_) ledger_.drop_twins();
    place_entries();
    stage_ = Stage::kRefine;
    queue_proof();
    return queue_refinements();
  }
  if (!job_.shard) {
    if (queue_corrections()) return;
    Interval re{kInfinity, -kInfinity};
    for (const Entry& entry : ledger_.entries) {
      if (entry.found()) re = {std::min(re.low, entry.z.real()), std::max(re.high, entry.z.real())};
    }
    if (census_ && !closed_ && census_->adjust(re.low, re.high)) return queue_counts();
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
      return PlannedTask{{target_, std::move(*work)}, series.next - 1};
    }
  }
  return std::nullopt;
}

void Plan::accept(const PlannedTask& planned, const Key& key, Result result) {
  --awaited_;
  const Work& work = planned.task.work;
  if (const auto* count = std::get_if<CountTask>(&work))
    return census_->record(count->box, result.count);
  if (std::holds_alternative<ProofTask>(work)) return proof_->accept(planned.subject, result.path);
  if (std::holds_alternative<RefineTask>(work)) {
    const std::uint32_t slot = ledger_.add_key(key);
    std::uint16_t place = 0;
    for (const std::uint32_t i : refined_[planned.subject]) {
      Entry& entry = ledger_.entries[i];
      const Refinement& refined = place == 0 ? result.refinement : result.more.at(place - 1);
      if (proof_) proof_->add_root(refined.z, refined.error, entry.order, refined.certified);
      entry.refinement = slot;
      entry.refinement_place = place++;
    }
    return;
  }
  ledger_.add(key, result.records);
  if (const auto* search = std::get_if<SearchTask>(&work)) {
    const std::size_t place = box_of({search->box.centre()}).value();
    searched_.insert(place);
    for (const Unresolved& part : result.unresolved) unresolved_.emplace_back(place, part);
    if (!result.remark.empty()) remarks_.insert(result.remark);
    return;
  }
  for (Record& record : result.records) {
    if (record.status != Status::kRetry) continue;
    LocateTask again = std::get<LocateTask>(work);
    again.indices = {record.index, record.index};
    again.points.clear();
    again.previous = std::move(record);
    // At the front, so that traces do not pile up on the master.
    queue_.push_front({1, [task = std::move(again)](std::size_t) { return task; }});
  }
}

/// The boxes of a closed search hold their edges.
std::optional<std::size_t> Plan::box_of(const Entry& entry) const {
  if (!closed_) return census_->box_of(entry.z);
  const std::vector<Box> boxes = census_->boxes();
  const auto depth = [&](const Box& box) { return depth_in(box, entry.z); };
  const auto deepest = std::ranges::max_element(boxes, {}, depth);
  if (depth(*deepest) < -(entry.error + kEpsilon * std::abs(entry.z))) return std::nullopt;
  return deepest - boxes.begin();
}

std::vector<CensusBox> Plan::tally() const {
  std::vector<CensusBox> boxes;
  for (const Box& box : census_->boxes()) {
    const auto count = census_->count(box);
    const bool counted = count && count->obstruction.obstacle == Obstacle::kNone;
    boxes.push_back({box, counted ? std::optional(count->winding) : std::nullopt, 0,
                     count ? count->obstruction.describe() : ""});
  }
  for (const Entry& entry : ledger_.entries) {
    // An edge that moved may have taken in a zero that the user's box does not hold.
    const bool counted = entry.found() || entry.status == Status::kOutside;
    if (const auto place = counted ? box_of(entry) : std::nullopt)
      boxes[*place].found += entry.order;
  }
  std::map<std::size_t, std::size_t> parts;
  for (const auto& [place, part] : unresolved_) {
    std::string& problem = boxes[place].problem;
    if (++parts[place] == kMostPartsNamed + 1) problem += "; and more such places";
    if (parts[place] <= kMostPartsNamed)
      problem += (problem.empty() ? "" : "; ") + describe_part(part);
  }
  for (const std::size_t place : closed_ ? searched_ : std::set<std::size_t>{})
    boxes[place].winding = boxes[place].found;
  return boxes;
}

/// Takes back the moves of the outer lines, and the zeros that they took in.
void Plan::keep_to_region(std::vector<CensusBox>& boxes) const {
  for (const Entry& entry : ledger_.entries) {
    const auto place = entry.status == Status::kOutside ? box_of(entry) : std::nullopt;
    if (!place) continue;
    boxes[*place].found -= entry.order;
    if (auto& winding = boxes[*place].winding) *winding -= entry.order;
  }
  const Box asked = region();
  for (CensusBox& counted : boxes) {
    Box& box = counted.box;
    box = {std::max(box.re_min, asked.re_min), std::min(box.re_max, asked.re_max),
           std::max(box.im_min, asked.im_min), std::min(box.im_max, asked.im_max)};
  }
}

Verdict Plan::verdict(const std::vector<CensusBox>& boxes) const {
  if (!finished() || job_.shard) return Verdict::kPartial;
  if (std::ranges::any_of(boxes, [](const CensusBox& box) { return !box.problem.empty(); }))
    return Verdict::kFailed;
  if (std::ranges::any_of(boxes, [](const CensusBox& box) { return box.winding != box.found; }))
    return Verdict::kDisagree;
  return census_->too_narrow() ? Verdict::kTooWide : Verdict::kAgree;
}

Report Plan::report(ResultStore& store, const RowVisitor& visit) {
  if (stage_ < Stage::kRefine) {
    ledger_.settle();
    ledger_.mark_repeats();
    if (closed_) ledger_.drop_twins();
    place_entries();
  }
  ledger_.visit_rows(
      store,
      [&](const Entry& entry) {
        return entry.status != Status::kRetry &&
               (entry.found() || starts_->is_own(entry.family, entry.index));
      },
      visit);
  Report report{target_, finished(), Verdict::kNoCensus, {kNaN, kNaN, kNaN, kNaN}, {}};
  if (!census_) return report;
  report.region = job_.as_format_1 ? census_->region() : region();
  report.census = tally();
  report.verdict = verdict(report.census);
  if (!job_.as_format_1) keep_to_region(report.census);
  const Caveat caveat = problem_->caveat(job_, report.region);
  if (caveat.too_wide && report.verdict == Verdict::kAgree) report.verdict = Verdict::kTooWide;
  if (!caveat.remark.empty()) remarks_.insert(caveat.remark);
  report.remark = fmt::format("{}", fmt::join(remarks_, "; "));
  if (proof_ && report.verdict != Verdict::kPartial) {
    report.proof_failure = proof_->failure();
    report.count_proved = report.proof_failure.empty();
  }
  return report;
}

const char* verdict_name(Verdict verdict) {
  static constexpr std::array kNames{"none", "partial", "agree", "disagree", "failed", "too wide"};
  return kNames.at(static_cast<std::size_t>(verdict));
}

Report report_target(const Job& job, std::size_t target, ResultStore& store,
                     const RowVisitor& visit) {
  Plan plan(job, target);
  while (const auto planned = plan.next()) {
    const Key key = key_of(encode(planned->task));
    if (const auto result = store.find(key)) plan.accept(*planned, key, decode_result(*result));
  }
  return plan.report(store, visit);
}

}  // namespace qzeros
