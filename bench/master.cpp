// How many tasks a second the master can serve: mpirun -n 2 bench_master CHECKPOINT A [KEY VALUE].
//
// The job is first computed once, and its results go to both ranks. Then it answers the master's
// tasks from memory, so that the master's real loop runs flat out: planning, MPI, checksums and the
// checkpoint. What is measured is the processor time of the master's own thread.
#include "qzeros/cluster/master.hpp"

#include <mpi.h>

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

/// Both ranks work on it. Gives their busy seconds; rank 0 leaves the results in the file.
double compute_all(World& world, const Job& job, const std::string& path) {
  const Executor executor = [](std::string_view task) { return run_encoded_task(task); };
  if (!world.is_master()) {
    work(world, executor);
    return 0;
  }
  Checkpoint results(path, Checkpoint::Access::kWrite);
  results.restart(to_toml(job.resolved));
  Schedule schedule(job, results);
  Master master(world, executor);
  master.run(schedule, 1);
  results.save();
  return master.ranks()[0].busy_seconds + master.ranks()[1].busy_seconds;
}

}  // namespace

int main(int argc, char** argv) {
  World world;
  if ((argc != 3 && argc != 5) || world.size() != 2) {
    std::fputs("usage: mpirun -n 2 bench_master CHECKPOINT A [KEY VALUE]\n", stderr);
    return 2;
  }
  Settings settings{{"a", {argv[2]}}};
  if (argc == 5) settings[argv[3]] = {argv[4]};
  const Job job = resolve_job(settings);
  const double work_seconds = compute_all(world, job, argv[1]);
  world.broadcast("");
  MemoryStore answers;
  {
    Checkpoint results(argv[1], Checkpoint::Access::kRead);
    for (const Key& key : results.keys()) answers.add(key, results.find(key).value());
  }
  const Executor replay = [&](std::string_view task) {
    // The master's own threads dawdle, so that nearly all tasks go through MPI.
    if (world.is_master()) std::this_thread::sleep_for(std::chrono::milliseconds(20));
    return answers.find(key_of(task)).value();
  };
  MPI_Barrier(MPI_COMM_WORLD);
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
