// A checkpoint holds results by the keys of their tasks. To list an unfinished run of an older
// release, its tasks must be made again as that release made them. A run that resumes needs none of
// this: it takes today's plan, and computes whatever no longer matches.
#include "job/plan/outline.hpp"
#include "job/plan/task_patterns.hpp"
#include "job/problem/zeta/parts.hpp"
#include "zeta/left_rows.hpp"

namespace qzeros {
namespace {

/// Format 1 reported the boxes as they were counted, with their moved edges.
class SurveyOfFormat1 final : public CountedSurvey {
 public:
  SurveyOfFormat1(const Problem& problem, const Job& job, Census grid, bool zeta)
      : CountedSurvey(problem, job, std::move(grid)), zeta_(zeta) {}

  Box listed_region(bool settled) const override {
    return zeta_ && (job_.re || settled) ? grid_.region() : CountedSurvey::listed_region(settled);
  }
  Box keep_to_region(const Ledger& /*ledger*/, std::vector<CensusBox>& /*boxes*/) const override {
    return grid_.region();
  }

 private:
  bool zeta_;
};

/// It did not know where the rows on the left are, and began far out wherever a·d is small.
Census strip_of_format_1(const Job& job, const Shape& shape) {
  constexpr double kLeftRowBelow = 3.2;
  std::vector<double> lines;
  if (shape.a * shape.d < kLeftRowBelow) {
    for (double re = std::ceil(2 * shape.strip_top() + 6); re > 8; re = std::ceil(re / 2))
      lines.push_back(-re);
  }
  lines.insert(lines.end(), {-6, -2});
  return census_from(shape, job.re, job.im, lines, 0);
}

}  // namespace

void apply_old_plan(const Job& job, std::size_t index, const Problem& problem, Outline& outline) {
  const int format = job.as_format_1 ? 1 : job.planned_as_format;
  if (format == 0 || format > 4) return;
  outline.names_late = false;
  outline.locating.pattern.values.reset();
  outline.locating.pattern.sweep.graded = false;
  if (job.digits == 0) outline.locating.pattern.sweep.digits = 0;
  if (outline.survey) outline.survey->search_pattern.audited = false;
  if (format == 4) return;
  const Target target = job.target(index);
  // Each value of a sweep had tasks of its own.
  outline.locating = {target, locate_pattern(job), 0, index};
  if (follows_sweep(job, index))
    outline.locating.pattern.sweep = {job.sweep_name, job.sweep_values[0]};
  if (outline.survey) outline.survey->search_pattern = {};
  // For a proof, the zeros of one batch of starts were refined together.
  outline.group_of = [prove = job.prove](const Entry& entry) {
    return prove && entry.family <= Family::kEta ? std::optional<double>(entry.slot) : std::nullopt;
  };
  if (target.is_zeta()) {
    outline.starts = classical_starts(job.window_of(index), target.shape(),
                                      format == 1 ? ProbeFrom::kWindow : ProbeFrom::kLimitsOfWindow,
                                      Refined::kEachAlone);
  }
  if (format > 1 || !outline.survey) return;
  outline.survey = std::make_unique<SurveyOfFormat1>(
      problem, job, target.is_zeta() ? strip_of_format_1(job, target.shape()) : problem.census(job),
      target.is_zeta());
}

}  // namespace qzeros
