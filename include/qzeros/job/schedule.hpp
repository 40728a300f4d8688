// A whole job as a source of tasks.
#pragma once

#include <memory>

#include "qzeros/job/encoding.hpp"
#include "qzeros/job/source.hpp"

namespace qzeros {

struct Progress {
  std::int64_t computed = 0;  ///< Tasks.
  std::int64_t restored = 0;  ///< Tasks whose results were in the store already.
  double computed_cost = 0;   ///< Their estimated seconds.
  double restored_cost = 0;
};

/// Takes the costliest targets first, and begins another only when the open ones have no task to
/// give. A finished target leaves nothing in memory.
class Schedule final : public TaskSource {
 public:
  Schedule(const Job& job, ResultStore& store);
  ~Schedule() override;
  Schedule(const Schedule&) = delete;
  Schedule& operator=(const Schedule&) = delete;

  std::optional<Assignment> next() override;
  void accept(std::uint64_t id, std::string_view result) override;

  const Progress& progress() const { return progress_; }

 private:
  struct State;
  const Job& job_;
  ResultStore& store_;
  Progress progress_;
  std::unique_ptr<State> state_;
};

}  // namespace qzeros
