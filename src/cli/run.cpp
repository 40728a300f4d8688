#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "job/input/joined_job.hpp"
#include "job/input/option_list.hpp"
#include "job/plan/trial.hpp"
#include "qzeros/job/estimate.hpp"
#include "qzeros/run/log.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros::cli {
namespace {

std::string megabytes(double bytes) {
  return fmt::format("{:.{}f} MB", bytes / 1e6, bytes < 1e7 ? 1 : 0);
}

void print_estimate_as_json(const Trial& trial) {
  nlohmann::ordered_json all;
  for (const auto& [name, figure] : figures_of(trial.estimate)) all[name] = figure;
  all["basis"] = describe(trial.basis);
  fmt::print("{}\n", all.dump());
}

void print_estimate(const Job& job, const RunOptions& options, const Trial& trial) {
  constexpr const char* kUnknown = "not known before the search";
  const auto& [estimate, basis] = trial;
  const bool listed = (!job.zeros.empty() || !job.starts.empty()) && !job.shard;
  const bool known = !std::isnan(estimate.zeros);
  fmt::print("job:        {}{}\n", job.target(0).describe(),
             job.target_count() > 1
                 ? fmt::format(", and {} more in its sweep or windows", job.target_count() - 1)
                 : "");
  if (job.shard) fmt::print("part:       {} of {}\n", job.shard->index, job.shard->count);
  fmt::print("zeros:      {}\n",
             known ? fmt::format("{}{:.0f}", listed ? "" : "about ", estimate.zeros) : kUnknown);
  if (job.digits > 0) fmt::print("refine:     each to {} decimals\n", job.digits);
  if (job.certify) fmt::print("certify:    each\n");
  if (job.prove) fmt::print("prove:      that there are no others\n");
  if (job.branches) fmt::print("branches:   followed, which the figures below leave out\n");
  fmt::print("core time:  {}\n",
             std::isnan(estimate.core_seconds)
                 ? kUnknown
                 : (basis == Trial::Basis::kAtLeast ? "at least " : "about ") +
                       log::duration(estimate.core_seconds + estimate.writing_seconds));
  if (!std::isnan(estimate.core_seconds)) fmt::print("            {}\n", describe(basis));
  if (!options.from.empty()) fmt::print("            less the work that the older results hold\n");
  fmt::print("memory:     about {} on the master, {} on a worker\n",
             megabytes(estimate.master_bytes), megabytes(estimate.worker_bytes));
  fmt::print("file size:  {}\n",
             known ? "about " + megabytes(estimate.file_bytes) + ", and as much for the checkpoint"
                   : kUnknown);
  fmt::print("output:     {}\n", options.output.string());
}

}  // namespace

int run(Master& master, const RunArguments& arguments) {
  Settings settings = arguments.settings;
  if (!arguments.job_file.empty()) settings = overlay(settings, read_job_file(arguments.job_file));
  const Job job = resolve_job(with_old_job(settings));
  RunOptions options = resolve_run_options(settings);
  if (options.output.empty()) {
    options.output = default_output(job, arguments.job_file);
  } else if (job.shard && !arguments.settings.contains("output") &&
             arguments.settings.contains("shard")) {
    // The job file names the whole result, and each part needs a name of its own.
    options.output.replace_filename(default_output(job, options.output));
  }
  for (const std::string& warning : job.warnings) log::warning(warning);
  warn_of_run_options(settings);

  if (options.dry_run) {
    check_run(job, options);
    const Trial trial = log::shows(log::Level::kInfo) ? try_job(job) : Trial{estimate_job(job)};
    if (arguments.format == "json") {
      print_estimate_as_json(trial);
    } else {
      print_estimate(job, options, trial);
    }
    return kDone;
  }
  return print_outcome(run_job(master, job, options), options.output.string(), arguments.format);
}

}  // namespace qzeros::cli
