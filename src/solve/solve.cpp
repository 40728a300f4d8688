#include "solve/solve.hpp"

#include <fmt/chrono.h>

#include <algorithm>
#include <utility>

#include "base/progress.hpp"
#include "base/run_context.hpp"
#include "job/problem/command.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/estimate.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/zeta/saddle.hpp"

namespace qzeros {
namespace {

std::string environment(const char* name) {
  const char* value = std::getenv(name);
  return value == nullptr ? "" : value;
}

/// A search in memory may be one of thousands, so it only warns.
void report_ranks(const std::vector<RankUse>& ranks, bool in_memory) {
  int threads = 0;
  for (const RankUse& rank : ranks) threads += rank.threads;
  if (!in_memory)
    log::info(fmt::format("{} rank(s), {} thread(s) in all, {} kernel", ranks.size(), threads,
                          saddle_instruction_set()));
  const auto crowded = std::ranges::find_if(
      ranks, [](const RankUse& rank) { return rank.threads > rank.cores.allowed; });
  if (crowded != ranks.end()) {
    log::warning(
        fmt::format("rank {} has {} threads but is bound to {} core(s); use mpirun --bind-to none, "
                    "or srun --cpus-per-task",
                    crowded - ranks.begin(), crowded->threads, crowded->cores.allowed));
  } else if (ranks[0].cores.unused > 0 && environment("SLURM_JOB_ID").empty()) {
    log::warning(
        fmt::format("the ranks are bound to cores, and {} core(s) of {} stay idle; mpirun "
                    "--bind-to none frees them",
                    ranks[0].cores.unused, ranks[0].host));
  }
}

/// Lets the tasks of a source run their command, if the user has given one. With an `obstacle`,
/// no task can run.
class WithCommand final : public TaskSource {
 public:
  WithCommand(TaskSource& source, std::optional<CommandPermit> permit, std::string obstacle)
      : source_(source), permit_(permit), obstacle_(std::move(obstacle)) {}

  std::optional<Assignment> next() override {
    auto assignment = source_.next();
    if (assignment && !obstacle_.empty()) throw InputError(obstacle_);
    if (!assignment || !permit_) return assignment;
    Task task = decode_task(assignment->task);
    permit_->grant(task);
    assignment->task = encode(task);
    return assignment;
  }
  void accept(std::uint64_t id, std::string_view result) override { source_.accept(id, result); }

 private:
  TaskSource& source_;
  std::optional<CommandPermit> permit_;
  std::string obstacle_;
};

}  // namespace

RunFacts run_tasks(Master& master, const Job& job, const RunOptions& options,
                   const Course& course) {
  RunFacts facts{{},
                 fmt::format("{:%FT%TZ}", fmt::gmtime(std::time(nullptr))),
                 environment("SLURM_JOB_ID"),
                 ""};
  ProgressDisplay display;
  const double total = estimate_job(job).core_seconds;
  // A user's own function may spend its time in waiting, and then gains from more threads than
  // cores.
  bool to_report = RunContext::current() == nullptr || !RunContext::current()->computes_on_caller;
  WithCommand tasks(course.source, CommandPermit::of(options), course.obstacle);
  master.run(tasks, options.threads, [&] {
    const Progress progress = course.progress();
    if (std::exchange(to_report, false)) report_ranks(master.ranks(), options.output.empty());
    const double now = display.elapsed();
    if (now >= options.time_limit) throw Stopped();
    if (course.tick) course.tick(now);
    display.update(progress.computed, progress.computed_cost, progress.restored_cost, total);
  });
  for (const RankUse& rank : master.ranks())
    facts.ranks.push_back({rank.host, rank.threads, rank.tasks, rank.busy_seconds});
  facts.wall_seconds = display.elapsed();
  facts.restored_tasks = course.progress().restored;
  facts.libraries =
      fmt::format("{}{}", facts.ranks.size() > 1 ? mpi_version() + ", " : "", core_versions());
  return facts;
}

Solved solve(Master& master, Job job, const RunOptions& options) {
  Solved solved{std::move(job), {}, {}};
  Schedule schedule(solved.job, solved.results);
  solved.facts =
      run_tasks(master, solved.job, options, {schedule, [&] { return schedule.progress(); }});
  return solved;
}

std::string core_versions() {
  return fmt::format("Arb {}, FLINT {}, compiler {}", QZEROS_ARB_VERSION, FLINT_VERSION,
                     __VERSION__);
}

}  // namespace qzeros
