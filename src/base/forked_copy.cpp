#include "base/forked_copy.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <chrono>
#include <climits>
#include <csignal>

#include "base/run_context.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

ForkedAnswer in_forked_copy(const std::function<std::string()>& work, double seconds) {
  constexpr int kLookMilliseconds = 50;
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) return {};
  const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  const pid_t child = fork();
  if (child == 0) {
    const RunContext::Entry without_host(nullptr);
    std::signal(SIGALRM, SIG_DFL);
    alarm(static_cast<unsigned>(seconds) + 2);  // It ends even if its parent is killed.
    try {
      const std::string bytes = work();
      _exit(write(ends[1], bytes.data(), bytes.size()) < 0 ? 1 : 0);
    } catch (const std::exception&) {
      _exit(1);
    }
  }
  close(ends[1]);
  ForkedAnswer answer;
  pollfd reply{ends[0], POLLIN, 0};
  while (!answer.late && !stop_requested()) {
    if (poll(&reply, 1, kLookMilliseconds) > 0) {
      answer.bytes.resize(PIPE_BUF);
      answer.bytes.resize(std::max<ssize_t>(0, read(ends[0], answer.bytes.data(), PIPE_BUF)));
      break;
    }
    answer.late = std::chrono::steady_clock::now() > end;
  }
  close(ends[0]);
  if (child > 0 && kill(child, SIGKILL) == 0) waitpid(child, nullptr, 0);
  throw_if_stopped();
  return answer;
}

}  // namespace qzeros
