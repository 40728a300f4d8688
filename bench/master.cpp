// How many tasks a second the master can serve: mpirun -n 2 bench_master CHECKPOINT A [DIGITS].
//
// Each rank first computes the whole job alone. Then it answers the master's tasks from memory, so
// that the master's real loop runs flat out: planning, MPI, checksums and the checkpoint. What is
// measured is the processor time of the master's own thread.
#include "qzeros/cluster/master.hpp"

#include <cstdio>
#include <ctime>
#include <thread>

#include "qzeros/cluster/worker.hpp"
#include "qzeros/job/schedule.hpp"
#include "qzeros/store/checkpoint.hpp"

namespace {

using namespace qzeros;

constexpr int kThreads = 24;  // Stands in for many workers, by the tasks that it keeps in flight.

double thread_seconds() {
  timespec time{};
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return static_cast<double>(time.tv_sec) + 1e-9 * static_cast<double>(time.tv_nsec);
}

/// Rank 0 gets tasks too, so both ranks need the answers.
double compute_all(const Job& job, MemoryStore& store) {
  const double start = thread_seconds();
  Schedule schedule(job, store);
  while (const auto assignment = schedule.next())
    schedule.accept(assignment->id, run_encoded_task(assignment->task));
  return thread_seconds() - start;
}

}  // namespace

int main(int argc, char** argv) {
  World world;
  if (argc < 3 || argc > 4 || world.size() != 2) {
    std::fputs("usage: mpirun -n 2 bench_master CHECKPOINT A [DIGITS]\n", stderr);
    return 2;
  }
  Settings settings{{"a", {argv[2]}}};
  if (argc == 4) settings["digits"] = {argv[3]};
  const Job job = resolve_job(settings);
  MemoryStore answers;
  const double work_seconds = compute_all(job, answers);
  const Executor replay = [&](std::string_view task) {
    // The master's own threads dawdle, so that nearly all tasks go through MPI.
    if (world.is_master()) std::this_thread::sleep_for(std::chrono::milliseconds(100));
    return answers.find(key_of(task)).value();
  };
  world.broadcast("");
  if (!world.is_master()) {
    work(world, replay);
    return 0;
  }

  Checkpoint checkpoint(argv[1], Checkpoint::Access::kWrite);
  checkpoint.restart(to_toml(job.resolved));
  Schedule schedule(job, checkpoint);
  Master master(world, replay);
  const double start = thread_seconds();
  master.run(schedule, kThreads);
  checkpoint.save();
  const double master_seconds = thread_seconds() - start;
  checkpoint.discard();
  std::printf("{\"tasks\": %ld, \"work_seconds\": %g, \"master_seconds\": %g}\n",
              static_cast<long>(schedule.progress().computed), work_seconds, master_seconds);
  return 0;
}
