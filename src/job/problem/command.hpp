// An outside program as a function. It reads a line "re im" for each point, and writes such a line
// back.
#pragma once

#include <memory>

#include "job/problem/value_function.hpp"

namespace qzeros {

/// The permission to run the command of a job. A file may name a command, but only the user who
/// starts a run can allow it. RunOptions and Task spell this as a `command_timeout` above 0.
class CommandPermit {
 public:
  /// Empty if no command may run.
  static std::optional<CommandPermit> of(const RunOptions& options) {
    return with_timeout(options.command_timeout);
  }
  static std::optional<CommandPermit> of(const Task& task) {
    return with_timeout(task.command_timeout);
  }

  /// For a task on its way to a worker, after its key was taken.
  void grant(Task& task) const { task.command_timeout = timeout_; }
  /// The seconds that a value may take.
  double timeout() const { return timeout_; }

 private:
  explicit CommandPermit(double timeout) : timeout_(timeout) {}
  static std::optional<CommandPermit> with_timeout(double seconds) {
    return seconds > 0 ? std::optional(CommandPermit(seconds)) : std::nullopt;
  }

  double timeout_;
};

/// Null unless the task's function is a command, and the task has the permit to run it.
std::unique_ptr<ValueFunction> permitted_command(const Task& task);

}  // namespace qzeros
