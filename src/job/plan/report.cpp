// What a plan has found: its boxes with their counts, its verdict, and its rows.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "job/plan/plan.hpp"

namespace qzeros {
Verdict Plan::verdict(const std::vector<CensusBox>& boxes) const {
  if (!finished() || job_.shard) return Verdict::kPartial;
  if (std::ranges::any_of(boxes, [](const CensusBox& box) { return !box.problem.empty(); }))
    return Verdict::kFailed;
  if (std::ranges::any_of(boxes, [](const CensusBox& box) { return box.winding != box.found; }))
    return Verdict::kDisagree;
  return survey_->grid().too_narrow() ? Verdict::kTooWide : Verdict::kAgree;
}

Report Plan::report(ResultStore& store, const RowVisitor& visit) {
  if (stage_ < Stage::kRefine) {
    ledger_.settle();
    adopt_names();
    ledger_.mark_repeats();
    if (survey_) survey_->drop_twins(ledger_);
    place_entries();
  }
  const std::set<Key> unlisted = ledger_.visit_rows(
      store,
      [&](const Entry& entry) {
        return entry.status != Status::kRetry &&
               (entry.found() || starts_->is_own(entry.family, entry.index));
      },
      visit);
  Report report;
  report.target = target_;
  report.finished = finished();
  report.unlisted = unlisted_;
  report.unlisted.insert(report.unlisted.end(), unlisted.begin(), unlisted.end());
  for (const auto& [low, high] : values_.keys) {
    // A damaged checkpoint may have lost values whose search had ended.
    if (store.find({low, high})) report.unlisted.push_back({low, high});
  }
  report.evaluations = values_.evaluations;
  if (values_.evaluations > 0 && survey_) report.least_pair = values_.least_pair;
  report.remark = problem_->out_of_reach(job_);
  if (!survey_) return report;
  report.census = survey_->tally(ledger_);
  report.verdict = verdict(report.census);
  report.region = survey_->keep_to_region(ledger_, report.census);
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
