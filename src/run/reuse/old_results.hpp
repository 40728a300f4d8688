// The work that older result files spare a new job.
#pragma once

#include <list>

#include "base/recent.hpp"
#include "qzeros/job/schedule.hpp"
#include "run/reuse/old_region.hpp"

namespace qzeros {

/// If the options have `from`: the job of those files, with the other options as changes to it.
Settings with_old_job(const Settings& settings);

/// Warns if a run that will replace this file has not finished.
void warn_if_superseded(const std::filesystem::path& path);

/// The tasks of a schedule that the files cannot answer. The answers go to the schedule like any
/// result, so a checkpoint holds them, and a resumed run does not depend on the old files.
class OldResults final : public TaskSource {
 public:
  OldResults(const std::vector<std::filesystem::path>& paths, const Job& job, Schedule& schedule,
             bool merging);

  std::optional<Assignment> next() override;
  void accept(std::uint64_t id, std::string_view result) override;

  /// That of the schedule, with the answered tasks as restored ones.
  Progress progress() const;
  /// What was reused, in words.
  std::string summary() const;

 private:
  static constexpr std::size_t kMostOpenFiles = 16;

  const ResultFile& open(const std::filesystem::path& path);
  void read(const std::filesystem::path& path, const Job& job);
  std::optional<Result> from_rows(const Task& task);
  bool take_known_roots(Assignment& assignment);
  std::optional<std::string> answer(const std::string& encoded_task);

  void end_trial(std::string_view result);

  /// A user's code may have changed since. So the first values that the files have are computed
  /// again, and the others are taken only if those agree.
  struct Trial {
    std::uint64_t id;
    std::string old_result;
  };
  std::optional<Trial> trial_;
  bool tried_ = false;
  ValueRules rules_;

  Schedule& schedule_;
  bool merging_;
  Recent<std::filesystem::path, std::shared_ptr<ResultFile>, kMostOpenFiles> open_;
  /// These stay open, since the rows of a running job would not be the same a second time.
  std::map<std::filesystem::path, std::shared_ptr<ResultFile>> unfinished_;
  std::map<std::string, std::list<OldRegion>> regions_;  ///< By their function.
  MemoryStore unlisted_;
  /// For each running task from which roots were taken out: the answers, with gaps for the others.
  std::map<std::uint64_t, std::vector<std::optional<Refinement>>> known_roots_;
  std::array<std::size_t, std::variant_size_v<decltype(Task::work)>>
      reused_{};  ///< By kind of task.
  std::int64_t answered_ = 0;
  double answered_cost_ = 0;
};

}  // namespace qzeros
