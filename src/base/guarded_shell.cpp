#include "base/guarded_shell.hpp"

#include <fcntl.h>
#include <pthread.h>
#include <spawn.h>
#include <sys/wait.h>

#include <array>
#include <chrono>
#include <system_error>
#include <thread>
#include <vector>

#include "base/shell_environment.hpp"

namespace qzeros {
namespace {

// The guard reads the id of the command's shell, and waits for the end of its input. One process
// group would not do, since mpirun and timeout make groups of their own. So it ends every group of
// that shell's session, and of every session that a child of those processes has begun. TERM comes
// first, for a launcher to end its processes on other nodes. The last line serves where /proc or
// awk does not. It is a script, since a fork of this process would keep its memory, its locks and
// its name.
constexpr const char* kGuardScript = R"sh(
trap '' HUP INT QUIT TERM USR1 USR2
read -r shell && [ -n "$shell" ] || exit
read -r nothing
read -r own rest </proc/self/stat
sessions=$shell
for signal in TERM 0 0 0 0 0 0 0 0 0 KILL KILL KILL; do
  [ "$own" = $$ ] || break
  set -- $(cat /proc/[0-9]*/stat | awk -v known="$sessions" '
    /^[0-9]+ \(/ {
      id = $1
      sub(/.*\) /, "")
      if ($1 != "Z") { parent[id] = $2; group[id] = $3; session[id] = $4 }
    }
    END {
      for (i = split(known, list, ","); i > 0; i--) ours[list[i]] = 1
      do {
        more = 0
        for (id in parent) {
          if (!(parent[id] in session) || (session[id] in ours)) continue
          if (!(session[parent[id]] in ours)) continue
          ours[session[id]] = more = 1
          known = known "," session[id]
        }
      } while (more)
      print known
      for (id in session) if ((session[id] in ours) && !listed[group[id]]++) print "-" group[id]
    }')
  [ $# -gt 1 ] || break
  sessions=$1
  shift
  kill -$signal "$@"
  sleep 0.1
done
kill -KILL -$shell
)sh";

// The command begins only after an empty line, which is sent once the guard knows of it.
constexpr const char* kGateScript = R"sh(read -r _ && exec /bin/sh -c "$1" sh)sh";

[[noreturn]] void fail_to_start(int error) {
  throw std::system_error(error, std::generic_category(), "cannot start the command");
}

/// In a new session, with all signals as they are by default. Without an `output` it is silent.
pid_t start_script(const char* script, const std::string& argument, const Descriptor& input,
                   const Descriptor* output) {
  std::vector<std::string> entries = shell_environment();
  std::vector<char*> environment(entries.size() + 1, nullptr);
  for (std::size_t i = 0; i < entries.size(); ++i) environment[i] = entries[i].data();

  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_adddup2(&actions, input.number(), STDIN_FILENO);
  if (output != nullptr) {
    posix_spawn_file_actions_adddup2(&actions, output->number(), STDOUT_FILENO);
  } else {
    for (const int stream : {STDOUT_FILENO, STDERR_FILENO})
      posix_spawn_file_actions_addopen(&actions, stream, "/dev/null", O_WRONLY, 0);
  }
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t none, all;
  sigemptyset(&none);
  sigfillset(&all);
  posix_spawnattr_setsigmask(&attributes, &none);
  posix_spawnattr_setsigdefault(&attributes, &all);
  posix_spawnattr_setflags(&attributes,
                           POSIX_SPAWN_SETSID | POSIX_SPAWN_SETSIGMASK | POSIX_SPAWN_SETSIGDEF);
  std::array<const char*, 6> words{"sh", "-c", script, "sh", argument.c_str(), nullptr};
  pid_t pid = 0;
  const int error = posix_spawn(&pid, "/bin/sh", &actions, &attributes,
                                const_cast<char**>(words.data()), environment.data());
  posix_spawn_file_actions_destroy(&actions);
  posix_spawnattr_destroy(&attributes);
  if (error != 0) fail_to_start(error);
  return pid;
}

/// Without raising SIGPIPE, which a program that uses the library need not ignore.
bool write_to_pipe(const Descriptor& pipe, std::string_view text) {
  sigset_t broken, before;
  sigemptyset(&broken);
  sigaddset(&broken, SIGPIPE);
  pthread_sigmask(SIG_BLOCK, &broken, &before);
  const bool written =
      TEMP_FAILURE_RETRY(write(pipe.number(), text.data(), text.size())) == std::ssize(text);
  if (const timespec no_wait{}; !written) sigtimedwait(&broken, nullptr, &no_wait);
  pthread_sigmask(SIG_SETMASK, &before, nullptr);
  return written;
}

void reap(pid_t pid) { TEMP_FAILURE_RETRY(waitpid(pid, nullptr, 0)); }

}  // namespace

Channel open_pipe() {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_to_start(errno);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

GuardedShell::GuardedShell(const std::string& command, const Descriptor& output) {
  Channel lifeline = open_pipe(), input = open_pipe();
  lifeline_ = std::move(lifeline.writing);
  input_ = std::move(input.writing);
  guard_ = start_script(kGuardScript, "", lifeline.reading, nullptr);
  try {
    shell_ = start_script(kGateScript, command, input.reading, &output);
  } catch (...) {
    dismiss_guard();
    throw;
  }
  write_to_pipe(lifeline_, std::to_string(shell_) + "\n");
  send("\n");
}

GuardedShell::~GuardedShell() {
  dismiss_guard();
  kill(-shell_, SIGKILL);  // Somebody may have killed the guard.
  reap(shell_);
}

void GuardedShell::dismiss_guard() {
  write_to_pipe(lifeline_, "\n");  // A fork of this process may hold the pipe open.
  lifeline_ = Descriptor();
  reap(guard_);
}

bool GuardedShell::send(std::string_view text) const { return write_to_pipe(input_, text); }

std::optional<siginfo_t> GuardedShell::ending(double seconds) const {
  const auto deadline = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(2))) {
    siginfo_t info{};
    if (waitid(P_PID, shell_, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0)
      return info;
    if (std::chrono::steady_clock::now() >= deadline) return std::nullopt;
  }
}

}  // namespace qzeros
