#include "qzeros/run/run.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <utility>

#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/schedule.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/store/writer.hpp"
#include "run/merge.hpp"
#include "run/reuse/old_results.hpp"
#include "solve/solve.hpp"

namespace qzeros {
namespace {

namespace fs = std::filesystem;

constexpr double kWriteOutSeconds =
    0.05;  // So a killed run loses few costly values. It costs no sync.

void require_same_job(const fs::path& path, const Settings& stored, const Job& job) {
  const std::string difference = describe_difference(stored, job.resolved);
  if (difference.empty()) return;
  throw InputError(
      fmt::format("{} belongs to a different job: {}. Choose another --output, or start afresh "
                  "with --force",
                  path.string(), difference));
}

/// The result, if the output already holds it.
std::optional<ResultFile> finished_before(const Job& job, const RunOptions& options) {
  if (!options.resume || !fs::exists(options.output)) return std::nullopt;
  try {
    ResultFile file(options.output);
    require_same_job(options.output, file.job(), job);
    return file;
  } catch (const InputError&) {
    if (options.force) return std::nullopt;
    throw;
  }
}

void prepare(Checkpoint& checkpoint, const Job& job, const RunOptions& options) {
  const fs::path path = checkpoint_path(options.output);
  if (!checkpoint.locked())
    log::warning("this file system has no locks: make sure that no other run writes " +
                 options.output.string());
  if (checkpoint.taken_over())
    log::warning("the run that locked " + path.string() +
                 " gives no sign of life, so its lock is taken over");
  if (!options.resume) {
    if (checkpoint.size() > 0 && !options.force) {
      throw InputError(
          path.string() +
          " holds an unfinished run: continue it with --resume, or replace it with --force");
    }
    return checkpoint.restart(to_toml(job.resolved));
  }
  if (!checkpoint.job().empty()) {
    const Settings stored = parse_job_text(checkpoint.job(), path.string());
    if (options.force && stored != job.resolved) {
      log::warning(path.string() + " belongs to a different job, and --force starts afresh");
      return checkpoint.restart(to_toml(job.resolved));
    }
    require_same_job(path, stored, job);
  }
  if (checkpoint.damaged_bytes() > 0) {
    log::warning(
        fmt::format("{} is damaged or was cut short: {} bytes fail their checksums, and the tasks "
                    "in them are redone",
                    path.string(), checkpoint.damaged_bytes()));
  }
  if (checkpoint.size() > 0)
    log::info(fmt::format("resuming with {} finished tasks", checkpoint.size()));
  checkpoint.resume(to_toml(job.resolved));
}

RunFacts compute(Master& master, const Job& job, const RunOptions& options, Checkpoint& checkpoint,
                 bool merging) {
  Schedule schedule(job, checkpoint);
  OldResults source(options.from, job, schedule, merging);
  double saved_at = 0;
  std::int64_t saved_tasks = 0;
  double written_at = 0;
  const auto save = [&](double now) {
    if (options.checkpoint_interval == 0) return;
    const std::int64_t computed = source.progress().computed;
    if (now >= saved_at + options.checkpoint_interval && computed > saved_tasks) {
      checkpoint.save();
      std::tie(saved_at, saved_tasks) = std::pair(now, computed);
      log::debug(fmt::format("saved {} tasks", checkpoint.size()));
    }
    if (now >= written_at + kWriteOutSeconds) {
      checkpoint.write_out();
      written_at = now;
    }
  };
  RunFacts facts = run_tasks(master, job, options,
                             {source, [&] { return source.progress(); }, save,
                              merging ? obstacle_to_new_work(job, options) : ""});
  facts.checkpoint_seconds = checkpoint.seconds();
  facts.libraries += ", HDF5 " + hdf5_version();
  if (!options.from.empty()) log::info("reused from the older results: " + source.summary());
  log::info(fmt::format("computed {} tasks in {}", source.progress().computed,
                        log::duration(facts.wall_seconds)));
  return facts;
}

}  // namespace

fs::path default_output(const Job& job, const fs::path& job_file) {
  Settings whole = job.resolved;
  whole.erase("shard");
  std::string stem = job_file.stem().string();
  if (stem.empty()) {
    const auto [words, says_all] = make_problem(job.target(0))->file_stem(job);
    stem = "qzeros" + words;
    if (!says_all)
      stem += fmt::format("-{:08x}", static_cast<std::uint32_t>(key_of(to_toml(whole)).low));
  }
  return stem +
         (job.shard ? fmt::format(".part-{}-of-{}.h5", job.shard->index, job.shard->count) : ".h5");
}

void check_output(const RunOptions& options) {
  const std::string name = options.output.string();
  std::error_code error;
  const fs::file_status status = fs::status(options.output, error);
  const fs::path folder = fs::absolute(options.output).parent_path();
  if (!options.output.has_filename() || (fs::exists(status) && !fs::is_regular_file(status))) {
    throw InputError(fmt::format("cannot write --output {}: it must be a regular file", name));
  }
  if (access((folder / ".").c_str(), W_OK | X_OK) != 0) {
    throw InputError(fmt::format("cannot write --output {}: the folder {}: {}", name,
                                 folder.string(), std::strerror(errno)));
  }
  for (const fs::path& old : options.from) {
    for (const fs::path& own : {options.output, checkpoint_path(options.output)}) {
      if (fs::weakly_canonical(old, error) == fs::weakly_canonical(own, error))
        throw InputError("--from " + old.string() + " is kept as it is; choose another --output");
    }
  }
  if (fs::exists(status) && !options.force && !options.resume && !options.dry_run) {
    throw InputError(name +
                     " exists and is kept; replace it with --force, or choose another --output");
  }
}

void check_run(const Job& job, const RunOptions& options) {
  check_output(options);
  finished_before(job, options);
}

ResultFile run_job(Master& master, const Job& job, const RunOptions& options,
                   const std::function<void(ResultStore&)>& seed) {
  check_output(options);
  // The job does not tell one version of a user's code from another, but the later run is meant.
  std::error_code absent;
  const auto saved = fs::last_write_time(checkpoint_path(options.output), absent);
  const bool later =
      !absent && is_users_code(kind_of(job)) && saved > fs::last_write_time(options.output, absent);
  std::optional<Checkpoint> checkpoint;
  try {
    checkpoint.emplace(checkpoint_path(options.output), Checkpoint::Access::kWrite);
  } catch (const std::system_error& error) {
    throw InputError(
        fmt::format("cannot write --output {}: {}", options.output.string(), error.what()));
  }
  check_output(options);  // Another run may have finished it while this one waited for the lock.
  const bool unfinished = options.resume && checkpoint->size() > 0 && fs::exists(options.output) &&
                          checkpoint->job() == to_toml(job.resolved);
  if (unfinished && !options.force && (later || ResultFile(options.output).job() != job.resolved)) {
    throw InputError("the run that replaces " + options.output.string() +
                     " is unfinished: continue it with --resume --force");
  }
  if (auto file = unfinished && later ? std::nullopt : finished_before(job, options)) {
    // A run that was killed just after the rename leaves its checkpoint behind.
    if (checkpoint->job() == to_toml(job.resolved)) checkpoint->discard();
    log::info(options.output.string() + " is complete: nothing to do");
    return std::move(*file);
  }
  prepare(*checkpoint, job, options);
  try {
    if (seed) seed(*checkpoint);
    write_result_file(options.output, job, *checkpoint,
                      compute(master, job, options, *checkpoint, seed != nullptr));
  } catch (const StaleValues&) {
    checkpoint->discard();
    throw;
  } catch (const std::exception& error) {
    const bool worked =
        std::ranges::any_of(master.ranks(), [](const RankUse& rank) { return rank.tasks > 0; });
    if (dynamic_cast<const InputError*>(&error) != nullptr &&
        (!worked || checkpoint->lock_lost())) {
      if (!options.resume) checkpoint->discard();  // It holds only copies from other files.
      throw;
    }
    const bool stopped = dynamic_cast<const Stopped*>(&error) != nullptr;
    try {
      checkpoint->save();
    } catch (const std::system_error&) {
      if (stopped) throw;  // Otherwise the first error says more.
    }
    const bool replacing = options.force && fs::exists(options.output);
    log::warning(fmt::format("{}; what was saved is in {}, so continue with --resume{}",
                             stopped ? "stopped early" : "the run failed",
                             checkpoint_path(options.output).string(),
                             replacing ? " --force" : ""));
    throw;
  }
  checkpoint->discard();
  log::info("wrote " + options.output.string());
  return ResultFile(options.output);
}

ExitStatus exit_status_of(const ResultFile& file) {
  return std::ranges::all_of(file.regions(), &RegionRow::sound) ? kDone : kNotAllResolved;
}

std::string library_versions() {
  return fmt::format("{}, HDF5 {}, {}", mpi_version(), hdf5_version(), core_versions());
}

}  // namespace qzeros
