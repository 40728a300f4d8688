#include "base/child_process.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <poll.h>
#include <termios.h>
#include <unistd.h>

#include <array>
#include <chrono>
#include <stdexcept>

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

/// It is a terminal where the system has one to give, since C, Fortran and Python then send each
/// line at once, where a pipe would make them wait for more.
Channel open_output() {
  Descriptor ours(posix_openpt(O_RDWR | O_NOCTTY | O_CLOEXEC));
  std::array<char, 128> name{};
  if (ours.number() < 0 || grantpt(ours.number()) != 0 || unlockpt(ours.number()) != 0 ||
      ptsname_r(ours.number(), name.data(), name.size()) != 0)
    return open_pipe();
  Descriptor theirs(open(name.data(), O_RDWR | O_NOCTTY | O_CLOEXEC));
  termios modes{};
  if (tcgetattr(theirs.number(), &modes) != 0) return open_pipe();
  cfmakeraw(&modes);
  tcsetattr(theirs.number(), TCSANOW, &modes);
  return {std::move(ours), std::move(theirs)};
}

/// Some programs colour whatever goes to a terminal, though the environment asks them not to. A
/// sequence that moves the cursor stays, since the text on its two sides does not belong together.
void remove_colours(std::string& text) {
  for (std::size_t from = 0; (from = text.find("\033[", from)) != std::string::npos;) {
    const std::size_t last = text.find_first_not_of("0123456789;:", from + 2);
    if (last != std::string::npos && text[last] == 'm') {
      text.erase(from, last + 1 - from);
    } else {
      ++from;
    }
  }
}

}  // namespace

ChildProcess::ChildProcess(const std::string& command) : ChildProcess(command, open_output()) {}

ChildProcess::ChildProcess(const std::string& command, Channel output)
    : output_(std::move(output.reading)), shell_(command, output.writing) {}

ChildProcess::~ChildProcess() {
  shell_.close_input();
  if (!answering_) shell_.ending(kSecondsToEnd);
}

void ChildProcess::fail_ended() const {
  const auto ending = shell_.ending(kSecondsToEnd);
  if (!ending) throw std::runtime_error("the command closed its input or its output");
  throw_if_stopped();  // A scheduler's signal reaches the command too.
  throw std::runtime_error(fmt::format(
      "the command {} {} before it answered; it must read and answer lines until its input ends",
      ending->si_code == CLD_EXITED ? "ended with the status" : "was killed by the signal",
      ending->si_status));
}

bool ChildProcess::read_more(int milliseconds) {
  pollfd wanted{output_.number(), POLLIN, 0};
  if (poll(&wanted, 1, milliseconds) <= 0) return false;
  std::array<char, 4096> bytes{};
  const ssize_t count = read(output_.number(), bytes.data(), bytes.size());
  if (count < 0 && errno == EINTR) return false;
  if (count <= 0) fail_ended();
  unread_.append(bytes.data(), count);
  remove_colours(unread_);
  return true;
}

std::string ChildProcess::ask(const std::string& line, double seconds) {
  // A spare line would be taken for the value of the next point.
  read_more(0);
  if (!unread_.empty())
    throw std::runtime_error(
        "the command printed more than one line for a point; other output belongs on stderr");
  answering_ = true;
  if (!shell_.send(line)) fail_ended();
  for (const auto start = Clock::now();
       unread_.find('\n') == std::string::npos && unread_.size() < kLongestAnswer;) {
    throw_if_stopped();
    if (!read_more(kPollMilliseconds) && shell_.ending(0) && !read_more(0)) fail_ended();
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
