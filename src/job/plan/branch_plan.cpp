#include "job/plan/branch_plan.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/number_text.hpp"
#include "job/work/branches.hpp"
#include "job/work/work.hpp"
#include "qzeros/function/decimal.hpp"
#include "solver/follow/branch_proof.hpp"
#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {
namespace {

// Each part costs a search, so costly values get fewer.
constexpr int kPartsOfSweep = 8;
constexpr int kPartsOfCostlySweep = 4;
constexpr double kCutOffset = 0.0731859265;  // Of a part. Roots like to meet at round values.
constexpr std::size_t kMostWatchedZeros = 24;
constexpr double kWatchedClearOfRows = 3;  // From the real axis, and from the poles on the top.
constexpr double kWidestUnproved = 0.01;   // Of the sweep.
constexpr std::size_t kSeedsInTask = 16;

}  // namespace

bool has_rows_of_branches(const Job& job, std::size_t target) {
  return job.branches && target > 0 && target + 1 < job.target_count() &&
         gives_values(kind_of(job));
}

BranchPlan::BranchPlan(const Job& job, ResultStore& store)
    : job_(job),
      store_(store),
      sweep_(swept_values(job)),
      by_logarithm_(has_log_places(job.target(0), sweep_.name)),
      by_values_(gives_values(kind_of(job))) {
  sign_ = to_double(sweep_.values.back()) > to_double(sweep_.values.front()) ? 1 : -1;
  bool complete = true;
  for (std::size_t i = 0; i < sweep_.values.size(); ++i) {
    const double number = to_double(sweep_.values[i]);
    Value& value = values_.emplace_back(Value{sign_ * (by_logarithm_ ? std::log(number) : number)});
    const Report report = report_target(job, i, store, [&](const Row& row) {
      const Record& r = row.record;
      if (r.status == Status::kFound) value.roots.push_back({r.z, r.error, r.order, row.on_edge});
    });
    value.box = report.region;
    complete = complete && report.finished;
  }
  if (!complete) return;
  re_ = watched_real_parts();
  if (re_) {
    queue_parts();
  } else {
    queue_unreached();
  }
}

std::optional<Interval> BranchPlan::watched_real_parts() const {
  if (job_.a.empty()) return job_.re;
  if (!job_.im || job_.im->low < kWatchedClearOfRows) return std::nullopt;
  Interval re{kInfinity, -kInfinity};
  for (std::size_t i = 0; i < values_.size(); ++i) {
    if (values_[i].roots.size() > kMostWatchedZeros ||
        job_.im->high > job_.target(i).shape().strip_top() - kWatchedClearOfRows)
      return std::nullopt;
    re = {std::min(re.low, values_[i].box.re_min), std::max(re.high, values_[i].box.re_max)};
  }
  return job_.re.value_or(re);
}

// The default region of minus cuts off a row of zeros on the left. The others hold all of theirs.
std::optional<Interval> BranchPlan::bounds_of_real_parts() const {
  if (job_.re || job_.target(0).shape().cutoff != kMinusCutoff) return job_.re;
  return Interval{
      std::ranges::min(values_, {}, [](const Value& x) { return x.box.re_min; }).box.re_min,
      kInfinity};
}

void BranchPlan::queue(double from, double to, std::vector<Root> seeds) {
  BranchTask task{sweep_.name,
                  sign_ * from,
                  sign_ * to,
                  values_.back().t - values_.front().t,
                  {sign_ * from, sign_ * to},
                  re_ ? re_ : bounds_of_real_parts(),
                  job_.im,
                  job_.sector,
                  job_.lines,
                  job_.values,
                  std::move(seeds),
                  job_.prove};
  for (const Value& value : values_) {
    if (value.t > std::min(from, to) && value.t < std::max(from, to))
      task.stops.push_back(sign_ * value.t);
  }
  round_.push_back(std::move(task));
}

// No part begins at an end of the sweep, where roots may be meeting.
void BranchPlan::queue_parts() {
  const int parts = by_values_ ? kPartsOfCostlySweep : kPartsOfSweep;
  const double first = values_.front().t, last = values_.back().t;
  for (int i = 1; i < parts; ++i) cuts_.push_back(std::lerp(first, last, (i + kCutOffset) / parts));
  queue(cuts_[0], first, {});
  for (std::size_t i = 0; i < cuts_.size(); ++i)
    queue(cuts_[i], i + 1 < cuts_.size() ? cuts_[i + 1] : last, {});
}

void BranchPlan::queue_unreached() {
  for (; round_.empty() && next_value_ < values_.size(); ++next_value_) {
    Value& value = values_[next_value_];
    set_.match(value.t, value.roots, value.box);
    std::vector<std::vector<Root>> batches;
    // The highest are the costliest.
    for (auto root = value.roots.rbegin(); root != value.roots.rend(); ++root) {
      if (root->stay != BranchEvent::kNone) continue;
      if (batches.empty() || batches.back().size() == kSeedsInTask) batches.emplace_back();
      batches.back().push_back({root->z, root->error, root->order, false, {}});
    }
    for (const std::vector<Root>& seeds : batches) {
      for (const double end : {values_.front().t, values_.back().t}) {
        if (end != value.t) queue(value.t, end, seeds);
      }
    }
    cuts_ = {value.t};
  }
  if (round_.empty()) conclude();
}

std::optional<PlannedTask> BranchPlan::next() {
  if (yielded_ == round_.size()) return std::nullopt;
  const std::size_t place = yielded_++;
  return PlannedTask{{job_.target(0), round_[place]}, place};
}

void BranchPlan::accept(const PlannedTask& planned, const Result& result) {
  results_.resize(round_.size());
  results_.at(planned.subject) = decode_traced(result.traced);
  evaluations_ += result.summary.evaluations;
  if (++accepted_ == round_.size()) end_round();
}

void BranchPlan::end_round() {
  for (std::size_t i = 0; i < round_.size(); ++i)
    set_.add(std::move(results_[i]), sign_, sign_ * round_[i].to < sign_ * round_[i].from);
  for (const double t : cuts_) set_.join_at(t, re_.has_value());
  round_.clear();
  yielded_ = accepted_ = 0;
  if (re_) {
    conclude();
  } else {
    queue_unreached();
  }
}

double BranchPlan::value_at(double t) const {
  return by_logarithm_ ? std::exp(sign_ * t) : sign_ * t + 0.0;
}

void BranchPlan::conclude() {
  finished_ = true;
  for (const CrossLine line : job_.lines) set_.add_crossings_at_joins(line, cuts_);
  numbers_ = set_.numbers();
  const auto doubt = [](Value& value, const std::string& text) {
    if (value.doubt.empty()) value.doubt = text;
  };
  for (const Doubt& one : set_.all.doubts) {
    const auto value =
        std::ranges::lower_bound(values_.begin(), values_.end() - 1, one.t, {}, &Value::t);
    doubt(*value, fmt::format("at {} = {:.10g}, {}", sweep_.name, value_at(one.t), one.text));
  }
  for (std::size_t i = 0; i < values_.size(); ++i) {
    Value& value = values_[i];
    if (has_rows_of_branches(job_, i)) continue;
    for (const Complex z : set_.match(value.t, value.roots, value.box))
      doubt(value, "a branch comes to " + spell(z) + ", where the search finds no such root");
    for (const ListedRoot& root : value.roots) {
      if (root.stay == BranchEvent::kNone && !root.on_edge)
        doubt(value, "no branch comes to the root at " + spell(root.z));
    }
  }
  const auto count_of = [&](EventKind kind) {
    return std::ranges::count(set_.all.events, kind, &BranchEvent::kind);
  };
  std::set<std::int64_t> at_first, at_last;
  for (std::size_t i = 0; i < numbers_.size(); ++i) {
    if (set_.all.stays[i].points.front().t == values_.front().t) at_first.insert(numbers_[i]);
    if (set_.all.stays[i].points.back().t == values_.back().t) at_last.insert(numbers_[i]);
  }
  const auto entered = count_of(EventKind::kEnter), left = count_of(EventKind::kLeave);
  const bool balances = std::ssize(at_first) + entered - left == std::ssize(at_last);
  if (!balances) doubt(values_.back(), "the count of the branches does not balance");
  const double range = values_.back().t - values_.front().t;
  double gap = 0;
  for (const BranchEvent& event : set_.all.events)
    gap = std::max(gap, unproved_round(event, range));
  if (job_.prove && gap > kWidestUnproved * range)
    doubt(values_.back(),
          "an event's place is so vague that the proof leaves out much of the sweep");
  const bool sound =
      std::ranges::all_of(values_, [](const Value& value) { return value.doubt.empty(); });
  remark_ =
      fmt::format("{} in all; {} at the first value, {} entered, {} left, and {} at the last. {}. ",
                  numbers_.empty() ? 0 : std::ranges::max(numbers_), at_first.size(), entered, left,
                  at_last.size(),
                  sound ? "The count balances" : "They are IN DOUBT, and events may be missing");
  if (job_.prove && sound) {
    remark_ += fmt::format(
        "Proved: the links, and that the region holds no other root, for every {}{}", sweep_.name,
        gap > 0 ? fmt::format(" that is more than {} from each event of the kinds enter, leave and "
                              "meet. No link across those gaps is proved, for any branch",
                              rounded_up(gap))
                : " of the sweep");
    return;
  }
  remark_ +=
      re_ ? fmt::format(
                "The links are not proved. The edge was watched in steps of at most {:.2g} in "
                "{}{}. A visit can be missed if it leaves "
                "no trace there a step before, or if a zero and a pole make it close together. So "
                "can a turn or an exchange that is over within one step",
                set_.all.widest_step, by_logarithm_ ? "log " : "", sweep_.name)
          : "The links are not proved. Each zero was followed by itself, so close approaches are "
            "not listed, and "
            "a zero that is in the region at none of the values is not seen";
}

Report BranchPlan::report(std::size_t target,
                          const std::function<void(const Row&, std::int64_t)>& visit) const {
  if (has_rows_of_branches(job_, target)) return report_followed(target, visit);
  std::size_t place = 0;
  return report_target(job_, target, store_, [&](const Row& row) {
    const bool listed = finished_ && row.record.status == Status::kFound;
    const std::int64_t stay = listed ? values_[target].roots.at(place++).stay : BranchEvent::kNone;
    visit(row, stay == BranchEvent::kNone ? 0 : numbers_[stay]);
  });
}

Report BranchPlan::report_followed(
    std::size_t target, const std::function<void(const Row&, std::int64_t)>& visit) const {
  Report report{job_.target(target), finished_, Verdict::kPartial, values_[0].box, {}};
  if (!finished_) return report;
  std::vector<std::pair<Row, std::int64_t>> rows;
  for (const auto& [stay, passage] : set_.passages_at(values_[target].t)) {
    const Root root{passage->z, passage->error, set_.all.stays[stay].order, passage->met,
                    {},         false,          passage->derivative};
    const auto partner = std::ranges::find_if(rows, [&](const auto& row) {
      const Record& other = row.first.record;
      return root.cluster && other.grade == Grade::kCluster &&
             std::abs(other.z - root.z) <= other.error + root.error;
    });
    if (partner == rows.end()) {
      rows.emplace_back(Row{record_of(root), {}, passage->on_edge}, numbers_[stay]);
      continue;
    }
    Record& both = partner->first.record;
    both.order += root.order;
    both.error = std::max(both.error, std::abs(both.z - root.z) + root.error);
  }
  std::erase_if(rows, [](const auto& row) { return row.first.record.order == 0; });
  std::ranges::stable_sort(rows, {}, [](const auto& row) {
    return std::pair(row.first.record.z.imag(), row.first.record.z.real());
  });
  std::int64_t index = 0, found = 0;
  for (auto& [row, branch] : rows) {
    row.record.index = ++index;
    found += row.record.order;
    visit(row, branch);
  }
  // A doubt anywhere in its part may have cost this value a root.
  const auto part_of = [&](double t) { return std::ranges::lower_bound(cuts_, t) - cuts_.begin(); };
  const bool sound = std::ranges::none_of(set_.all.doubts, [&](const Doubt& doubt) {
    const auto part = part_of(values_[target].t);
    return part_of(doubt.t) == part || (part > 0 && doubt.t == cuts_[part - 1]);
  });
  report.verdict = sound ? Verdict::kAgree : Verdict::kFailed;
  report.census = {{report.region, sound ? std::optional(found) : std::nullopt, found,
                    sound ? ""
                          : "its roots come from the branches, which are in doubt; a sweep without "
                            "--branches searches each value"}};
  return report;
}

}  // namespace qzeros
