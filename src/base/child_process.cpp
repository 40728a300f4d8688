#include "base/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <spawn.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <csignal>
#include <system_error>
#include <thread>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

using Clock = std::chrono::steady_clock;

constexpr int kPollMilliseconds = 50;  // So that a stop is seen while a value is awaited.
constexpr double kSecondsToEnd = 1;
constexpr std::size_t kLongestAnswer = 1 << 16;

double seconds_since(Clock::time_point start) {
  return std::chrono::duration<double>(Clock::now() - start).count();
}

void require(bool done) {
  if (!done) throw std::system_error(errno, std::generic_category(), "cannot start the command");
}

/// Our end and the child's. It is a terminal where the system has one to give, since C, Fortran and
/// Python then send each line at once, where a pipe would make them wait for more.
std::array<int, 2> open_output() {
  std::array<int, 2> ends{posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC), -1};
  std::array<char, 128> name{};
  if (ends[0] >= 0 && grantpt(ends[0]) == 0 && unlockpt(ends[0]) == 0 &&
      ptsname_r(ends[0], name.data(), name.size()) == 0)
    ends[1] = open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC);
  if (termios modes{}; ends[1] >= 0 && tcgetattr(ends[1], &modes) == 0) {
    cfmakeraw(&modes);
    tcsetattr(ends[1], TCSANOW, &modes);
    return ends;
  }
  for (const int end : ends) close(end);
  require(pipe2(ends.data(), O_CLOEXEC) == 0);
  return ends;
}

}  // namespace

ChildProcess::ChildProcess(const std::string& command) {
  // A socket, since a write to it can be told not to raise SIGPIPE.
  std::array<int, 2> input{};
  require(socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, input.data()) == 0);
  const std::array<int, 2> output = open_output();
  input_ = input[0];
  output_ = output[0];

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input[1], STDIN_FILENO);
  posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none, all;
  sigemptyset(&none);
  sigfillset(&all);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  std::array<const char*, 4> words{"sh", "-c", command.c_str(), nullptr};
  const int failure = posix_spawn(&pid_, "/bin/sh", &actions, &attributes,
                                  const_cast<char**>(words.data()), environ);
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  for (const int end : {input[1], output[1]}) close(end);
  if (failure == 0) return;
  for (const int end : {input_, output_}) close(end);
  errno = failure;
  require(false);
}

ChildProcess::~ChildProcess() {
  close(input_);
  if (!answering_) has_ended(kSecondsToEnd);
  kill(-pid_, SIGKILL);
  waitpid(pid_, nullptr, 0);
  close(output_);
}

bool ChildProcess::has_ended(double seconds) const {
  for (const auto start = Clock::now();;
       std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    siginfo_t info{};
    if (waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0)
      return true;
    if (seconds_since(start) >= seconds) return false;
  }
}

void ChildProcess::fail_ended() const {
  if (!has_ended(kSecondsToEnd))
    throw std::runtime_error("the command closed its input or its output");
  throw_if_stopped();  // A scheduler's signal reaches the command too.
  siginfo_t info{};
  waitid(P_PID, pid_, &info, WEXITED | WNOHANG | WNOWAIT);
  throw std::runtime_error(fmt::format(
      "the command {} {} before it answered; it must read and answer lines until its input ends",
      info.si_code == CLD_EXITED ? "ended with the status" : "was killed by the signal",
      info.si_status));
}

bool ChildProcess::read_more(int milliseconds) {
  pollfd wanted{output_, POLLIN, 0};
  if (poll(&wanted, 1, milliseconds) <= 0) return false;
  std::array<char, 4096> bytes{};
  const ssize_t count = read(output_, bytes.data(), bytes.size());
  if (count < 0 && errno == EINTR) return false;
  if (count <= 0) fail_ended();
  unread_.append(bytes.data(), count);
  return true;
}

std::string ChildProcess::ask(const std::string& line, double seconds) {
  // A spare line would be taken for the value of the next point.
  if (read_more(0) || !unread_.empty())
    throw std::runtime_error(
        "the command printed more than one line for a point; other output belongs on stderr");
  answering_ = true;
  if (send(input_, line.data(), line.size(), MSG_NOSIGNAL) != std::ssize(line)) fail_ended();
  for (const auto start = Clock::now();
       unread_.find('\n') == std::string::npos && unread_.size() < kLongestAnswer;) {
    throw_if_stopped();
    if (!read_more(kPollMilliseconds) && has_ended(0) && !read_more(0)) fail_ended();
    if (unread_.find('\n') == std::string::npos && seconds_since(start) > seconds) {
      throw std::runtime_error(
          fmt::format("the command gave no line within {:g} s, the --command-timeout; it must "
                      "flush its output after each",
                      seconds));
    }
  }
  answering_ = false;
  std::string answer = unread_.substr(0, unread_.find('\n'));
  unread_.erase(0, answer.size() + 1);
  return answer;
}

}  // namespace qzeros
