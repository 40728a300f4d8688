// Another program, which answers each line of its input with one line.
#pragma once

#include <string>

#include "base/guarded_shell.hpp"

namespace qzeros {

class ChildProcess {
 public:
  /// Runs the command as a GuardedShell.
  explicit ChildProcess(const std::string& command);
  /// Closes its input, and after a moment ends what is left of it.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// The answer comes without colours. Throws if the program ends, stays silent for so many
  /// seconds, or says more than one line.
  std::string ask(const std::string& line, double seconds);

 private:
  ChildProcess(const std::string& command, Channel output);

  [[noreturn]] void fail_ended() const;
  /// False if nothing came within so many milliseconds.
  bool read_more(int milliseconds);

  Descriptor output_;
  GuardedShell shell_;
  std::string unread_;
  bool answering_ = false;
};

}  // namespace qzeros
