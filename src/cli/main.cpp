#include <fmt/core.h>

#include <csignal>
#include <cstdlib>

#include "cli/commands.hpp"
#include "qzeros/cluster/worker.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros::cli {

void catch_stop_signals(bool on) {
  void (*const handler)(int) = [](int) { request_stop(); };
  for (const int signal : {SIGUSR1, SIGTERM, SIGINT}) std::signal(signal, on ? handler : SIG_DFL);
}

namespace {

/// Plain srun starts copies that know nothing of each other, and each would do the whole job.
void check_launcher(const World& world) {
  const char* tasks = std::getenv("SLURM_STEP_NUM_TASKS");
  if (world.size() == 1 && tasks != nullptr && std::strtol(tasks, nullptr, 10) > 1) {
    log::warning(
        "srun started several tasks without MPI, so each runs alone; use srun --mpi=pmix, or "
        "mpirun");
  }
}

int fail(int status, const std::exception& error) {
  std::fputs(fmt::format("qzeros: {}\n", error.what()).c_str(), stderr);
  return status;
}

int lead(World& world, const Executor& executor, int argc, char** argv) {
  Master master(world, executor);
  try {
    check_launcher(world);
    const int status = dispatch(master, argc, argv);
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

}  // namespace
}  // namespace qzeros::cli

// Only the master reads arguments and files, so bad input is reported once. Workers always exit
// with 0: a launcher passes on the master's status, and kills nobody before it has saved.
int main(int argc, char** argv) {
  using namespace qzeros;
  cli::catch_stop_signals(true);
  std::signal(SIGXFSZ, SIG_IGN);  // A size limit then gives an error like a full disk's.
  std::signal(SIGPIPE, SIG_IGN);  // A closed pipe must not end a run.
  World world;
  const Executor executor = [](std::string_view task) { return run_encoded_task(task); };
  if (world.is_master()) return cli::lead(world, executor, argc, argv);
  work(world, executor);
  return kDone;
}
