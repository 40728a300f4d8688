#include "solve/branch_rows.hpp"

#include <algorithm>
#include <array>
#include <utility>

namespace qzeros {

void annotate(const BranchPlan& plan, std::size_t target, RegionRow& region) {
  region.branch_note = plan.doubt_at(target);
  if (target + 1 < plan.value_count()) return;
  region.branch_remark = plan.remark();
  region.evaluations += plan.evaluations();
}

std::vector<EventRow> event_rows(const BranchPlan& plan) {
  static constexpr std::array kKinds{"enter", "leave", "meet", "near", "cross"};
  std::vector<EventRow> rows;
  if (!plan.finished()) return rows;
  for (const BranchEvent& event : plan.traced().events) {
    const double value = plan.value_at(event.t);
    EventRow& row = rows.emplace_back(
        EventRow{kKinds.at(static_cast<std::size_t>(event.kind)), value,
                 event.t_error * (plan.by_logarithm() ? value : 1), event.z, event.z_error,
                 plan.numbers()[event.stay],
                 event.other == BranchEvent::kNone ? 0 : plan.numbers()[event.other], event.gap});
    if (row.other_branch != 0 && row.other_branch < row.branch)
      std::swap(row.branch, row.other_branch);
  }
  std::ranges::stable_sort(rows, {}, [&](const EventRow& row) {
    return std::pair(plan.sign() * row.value, row.branch);
  });
  return rows;
}

void for_each_curve_row(const BranchPlan& plan, const std::function<void(const CurveRow&)>& visit) {
  std::vector<std::tuple<std::int64_t, double, const Stay*>> stays;
  for (std::size_t i = 0; i < plan.numbers().size(); ++i)
    stays.emplace_back(plan.numbers()[i], plan.traced().stays[i].points[0].t,
                       &plan.traced().stays[i]);
  std::ranges::sort(stays);
  std::pair<std::int64_t, double> last;
  for (const auto& [branch, begin, stay] : stays) {
    for (const CurvePoint& point : stay->points) {
      if (std::exchange(last, {branch, point.t}) != std::pair(branch, point.t))
        visit({branch, stay->order < 0 ? "pole" : "zero", plan.value_at(point.t), point.z,
               point.error});
    }
  }
}

}  // namespace qzeros
