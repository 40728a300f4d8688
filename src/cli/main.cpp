#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>

#include "cli/commands.hpp"
#include "cli/typing_mistakes.hpp"
#include "cluster/agreement.hpp"
#include "cluster/launch.hpp"
#include "qzeros/cluster/worker.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros::cli {
namespace {

constexpr std::array kStopSignals{SIGUSR1, SIGTERM, SIGINT};

/// A signal that is held waits. MPI's start and end do not all survive an interrupted system call.
void hold_stop_signals(bool on) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : kStopSignals) sigaddset(&signals, signal);
  sigprocmask(on ? SIG_BLOCK : SIG_UNBLOCK, &signals, nullptr);
}

// This runs before the libraries set themselves up, which takes long on a shared file system.
[[gnu::used, gnu::section(".preinit_array")]] void (*const hold_from_the_start)() = [] {
  hold_stop_signals(true);
};

bool is_work_for_ranks(const Words& words) {
  const auto has = [&](const char* word) { return std::ranges::count(words, word) > 0; };
  return !words.empty() && (words[0] == "run" || words[0] == "verify" || words[0] == "merge") &&
         !has("--help") && !has("-h") && !has("--dry-run");
}

/// Ranks may differ in their threads and in how much they log.
std::optional<std::string> compare_jobs(World& world, const Words& words) {
  if (world.size() == 1) return std::nullopt;
  Words job;
  std::string contents;
  for (std::size_t i = 0; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (word == "--threads") ++i;
    if (word.starts_with("--threads") || word == "-q" || word == "--quiet" || word == "-v" ||
        word == "--verbose")
      continue;
    job.push_back(word);
    try {
      if (is_job_file(word) && std::filesystem::is_regular_file(word))
        contents += read_text_file(word);
    } catch (const std::exception&) {
      continue;  // Only the master needs the file, and it reports the fault.
    }
  }
  return find_disagreement(world, fmt::to_string(fmt::join(job, " ")), contents);
}

/// Plain srun starts copies that know nothing of each other, and each would do the whole job.
void check_launcher(const World& world) {
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (!find_launch().present && !typed_in_step() && tasks != nullptr &&
      std::strtol(tasks, nullptr, 10) > 1) {
    log::warning(
        "srun started several tasks without MPI, so each runs alone; use srun --mpi=pmix, or "
        "mpirun");
  }
  if (!world.doubt().empty()) log::warning(world.doubt());
}

int status_of(const std::function<int()>& action) {
  const auto fail = [](int status, const std::exception& error) {
    std::fputs(fmt::format("qzeros: {}\n", error.what()).c_str(), stderr);
    return status;
  };
  try {
    const int status = action();
    if (std::fflush(stdout) != 0 || std::ferror(stdout) != 0) {
      throw std::system_error(errno, std::generic_category(), "cannot write to standard output");
    }
    return status;
  } catch (const InputError& error) {
    return fail(kBadInput, error);
  } catch (const Stopped& error) {
    return fail(kStoppedEarly, error);
  } catch (const std::system_error& error) {
    // Where SIGPIPE is ignored, a reader that has had enough shows as this error.
    return error.code() == std::errc::broken_pipe ? kDone : fail(kFailed, error);
  } catch (const std::exception& error) {
    return fail(kFailed, error);
  }
}

// Only the master reads the job, so bad input is reported once. Workers always exit with 0: a
// launcher passes on the master's status, and kills nobody before it has saved.
int take_part(World& world, const Words& words) {
  hold_stop_signals(false);
  const auto disagreement = compare_jobs(world, words);
  const Executor executor = [](std::string_view task) { return run_encoded_task(task); };
  int status = kDone;
  if (world.is_master()) {
    Master master(world, executor);
    status = status_of([&] {
      if (disagreement) throw InputError(*disagreement);
      check_launcher(world);
      return dispatch(master, words);
    });
  } else {
    work(world, executor);
  }
  hold_stop_signals(true);
  if (status != kDone && stop_requested()) insist_on_status(status);
  return status;
}

/// MPI is started only for work on several ranks. All else is done by the first rank alone.
int start(const Words& words) {
  const bool several = has_other_ranks();
  const bool wanted = several && is_work_for_ranks(words);
  const bool use_mpi = wanted && claim_mpi_start();
  if (several && !use_mpi && find_launch().rank != 0) return kDone;
  if (wanted && !use_mpi) {
    log::warning(
        "MPI can be started only once in a step of SLURM, so this command runs on the first task "
        "alone; give each command an srun of its own");
  }
  World world = use_mpi ? World() : World::alone();
  return take_part(world, words);
}

}  // namespace

void catch_stop_signals(bool on) {
  void (*const handler)(int) = [](int) { request_stop(); };
  for (const int signal : kStopSignals) std::signal(signal, on ? handler : SIG_DFL);
  if (!on && stop_requested()) throw Stopped();
}

}  // namespace qzeros::cli

int main(int argc, char** argv) {
  using namespace qzeros::cli;
  catch_stop_signals(true);
  std::signal(SIGXFSZ, SIG_IGN);  // A size limit then gives an error like a full disk's.
  std::signal(SIGPIPE, SIG_IGN);  // A closed pipe must not end a run.
  return status_of([&] { return start(mend_words({argv + 1, argv + argc})); });
}
