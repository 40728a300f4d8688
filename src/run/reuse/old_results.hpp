// The work that older result files spare a new job.
#pragma once

#include <list>

#include "base/recent.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/schedule.hpp"
#include "run/reuse/old_region.hpp"

namespace qzeros {

/// If the options have `from`: the job of those files, with the other options as changes to it.
Settings with_old_job(const Settings& settings);

/// Warns if a run that will replace this file has not finished.
void warn_if_superseded(const std::filesystem::path& path);

/// The function has changed, and values of the old one have already been taken.
struct StaleValues : InputError {
  using InputError::InputError;
};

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

  /// Whether the old result of this task is to be computed again and compared.
  bool begin_trial(const Assignment& assignment);
  void end_trial(std::string_view result);

  /// A user's code may have changed since. So of each file and each function, the first values are
  /// computed again, and so is each that is far smaller than all before it: a change shows best
  /// near a zero.
  struct Trial {
    std::uint64_t id;
    std::vector<Complex> old_values;
    bool logarithms;
  };
  std::optional<Trial> trial_;
  /// The log of the least size that was tried.
  std::map<std::pair<const MemoryStore*, std::string>, double> tried_;
  bool gives_values_;
  ValueRules rules_;

  Schedule& schedule_;
  bool merging_;
  Recent<std::filesystem::path, std::shared_ptr<ResultFile>, kMostOpenFiles> open_;
  /// These stay open, since the rows of a running job would not be the same a second time.
  std::map<std::filesystem::path, std::shared_ptr<ResultFile>> unfinished_;
  std::map<std::string, std::list<OldRegion>> regions_;  ///< By their function.
  std::list<MemoryStore> unlisted_;                      ///< One for each file.
  /// For each running task from which roots were taken out: the answers, with gaps for the others.
  std::map<std::uint64_t, std::vector<std::optional<Refinement>>> known_roots_;
  std::array<std::size_t, std::variant_size_v<decltype(Task::work)>>
      reused_{};  ///< By kind of task.
  std::int64_t answered_ = 0;
  double answered_cost_ = 0;
};

}  // namespace qzeros
