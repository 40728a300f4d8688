// What the master needs of a job: tasks as bytes, and a place for their results.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>

namespace qzeros {

struct Assignment {
  std::uint64_t id = 0;
  std::string task;
  /// Short enough to wait in a worker's queue, which hides the time that messages take.
  bool brief = false;
};

class TaskSource {
 public:
  virtual ~TaskSource() = default;
  /// Empty if nothing can begin before more results come. With none awaited, that is the end.
  virtual std::optional<Assignment> next() = 0;
  virtual void accept(std::uint64_t id, std::string_view result) = 0;
};

/// From a task to its result. Called from several threads.
using Executor = std::function<std::string(std::string_view)>;

}  // namespace qzeros
