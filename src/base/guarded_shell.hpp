// A shell command that cannot outlive this process, and nor can the processes that it starts.
//
// No handler runs on KILL, and the kernel's signal at a parent's death reaches only one child. So a
// second process, the guard, waits on a pipe from this one. However that pipe comes to be closed,
// the guard then ends the command.
#pragma once

#include <sys/types.h>
#include <unistd.h>

#include <csignal>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace qzeros {

/// Closes its file descriptor.
class Descriptor {
 public:
  explicit Descriptor(int number = -1) : number_(number) {}
  Descriptor(Descriptor&& other) noexcept : number_(std::exchange(other.number_, -1)) {}
  Descriptor& operator=(Descriptor&& other) noexcept {
    std::swap(number_, other.number_);
    return *this;
  }
  ~Descriptor() {
    if (number_ >= 0) close(number_);
  }
  int number() const { return number_; }

 private:
  int number_;
};

struct Channel {
  Descriptor reading, writing;
};

Channel open_pipe();

class GuardedShell {
 public:
  /// Runs the command by /bin/sh, in a session of its own and with the shell_environment(). Its
  /// stdin is a pipe, and its stderr is ours.
  GuardedShell(const std::string& command, const Descriptor& output);
  /// What is left of the command gets TERM, and after a second KILL.
  ~GuardedShell();
  GuardedShell(const GuardedShell&) = delete;
  GuardedShell& operator=(const GuardedShell&) = delete;

  /// False if nobody reads its input any more.
  bool send(std::string_view text) const;
  void close_input() { input_ = Descriptor(); }

  /// How it ended, if it does within so many seconds. It is not reaped, so its id stays ours.
  std::optional<siginfo_t> ending(double seconds) const;

 private:
  void dismiss_guard();

  pid_t guard_ = 0, shell_ = 0;
  Descriptor lifeline_, input_;
};

}  // namespace qzeros
