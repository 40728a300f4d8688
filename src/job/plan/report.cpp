// What a plan has found: its boxes with their counts, its verdict, and its rows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "job/plan/plan.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostPartsNamed = 8;

std::string describe_part(const Unresolved& part) {
  const Box& box = part.box;
  if (box.width() == 0) return part.obstruction.describe();
  return fmt::format("{} (not searched: Re {:.12g}:{:.12g}, Im {:.12g}:{:.12g})",
                     part.obstruction.describe(), box.re_min, box.re_max, box.im_min, box.im_max);
}

}  // namespace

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
  const std::set<Key> unlisted = ledger_.visit_rows(
      store,
      [&](const Entry& entry) {
        return entry.status != Status::kRetry &&
               (entry.found() || starts_->is_own(entry.family, entry.index));
      },
      visit);
  Report report{target_, finished(), Verdict::kNoCensus, {kNaN, kNaN, kNaN, kNaN}, {}};
  report.unlisted = proof_keys_;
  report.unlisted.insert(report.unlisted.end(), unlisted.begin(), unlisted.end());
  report.remark = problem_->out_of_reach(job_);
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
    report.proved = proof_->box();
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
