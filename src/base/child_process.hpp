// Another program, which answers each line of its input with one line.
#pragma once

#include <sys/types.h>

#include <string>

namespace qzeros {

class ChildProcess {
 public:
  /// Runs the command by /bin/sh, in a process group of its own. Its stderr is ours.
  explicit ChildProcess(const std::string& command);
  /// Closes its input, and after a moment kills what is left of that group.
  ~ChildProcess();
  ChildProcess(const ChildProcess&) = delete;
  ChildProcess& operator=(const ChildProcess&) = delete;

  /// Throws if it ends, stays silent for so many seconds, or says more than one line.
  std::string ask(const std::string& line, double seconds);

 private:
  /// Whether it has ended within so many seconds. It is not reaped, so its id stays ours.
  bool has_ended(double seconds) const;
  [[noreturn]] void fail_ended() const;
  /// False if nothing came within so many milliseconds.
  bool read_more(int milliseconds);

  pid_t pid_ = 0;
  int input_ = -1, output_ = -1;
  std::string unread_;
  bool answering_ = false;
};

}  // namespace qzeros
