// The search of one box of a census.
#include "job/work/work.hpp"
#include "qzeros/job/encoding.hpp"

namespace qzeros {

Record record_of(const Root& root) {
  Record record;
  take_root(root, record);
  if (!root.steps.empty()) record.trace = encode(Trace{{}, root.steps});
  return record;
}

Result result_of(Searched searched) {
  Result result;
  result.remark = std::move(searched.remark);
  result.unresolved = std::move(searched.findings.unresolved);
  for (const Root& root : searched.findings.roots) result.records.push_back(record_of(root));
  return result;
}

Result search(const Problem& problem, const SearchTask& task) {
  const auto& evaluators = problem.part<Evaluators>();
  Result result = result_of(evaluators.search(task));
  for (Record& record : result.records) {
    record.series_length = evaluators.series_length(record.z);
    if (record.order > 0 || problem.facts().may_have_poles) continue;
    record.status = Status::kUnresolved;
    record.note = "the census has fewer zeros here than were found";
  }
  return result;
}

}  // namespace qzeros
