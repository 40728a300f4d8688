// The search of one box of a census.
#include "job/work/work.hpp"
#include "qzeros/job/encoding.hpp"

namespace qzeros {

Record record_of(const Root& root) {
  Record record;
  record.status = Status::kFound;
  record.grade = root.cluster ? Grade::kCluster : Grade::kVeryGood;
  record.order = root.order;
  record.z = root.z;
  record.error = root.error;
  if (root.on_cut) record.note = "on a branch cut";
  if (root.cluster)
    record.note = "a cluster that the function's accuracy cannot resolve; error is its radius";
  if (!root.steps.empty()) record.trace = encode(Trace{{}, root.steps});
  return record;
}

Result search(const Problem& problem, const SearchTask& task) {
  auto [findings, remark] = problem.search(task);
  Result result;
  result.remark = std::move(remark);
  result.unresolved = std::move(findings.unresolved);
  for (const Root& root : findings.roots) {
    Record& record = result.records.emplace_back(record_of(root));
    record.series_length = problem.series_length(root.z);
    if (root.order > 0 || problem.may_have_poles()) continue;
    record.status = Status::kUnresolved;
    record.note = "the census has fewer zeros here than were found";
  }
  return result;
}

}  // namespace qzeros
