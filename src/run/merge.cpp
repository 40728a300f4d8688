#include "run/merge.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "job/input/joined_job.hpp"
#include "job/problem/command.hpp"
#include "job/problem/kind.hpp"
#include "qzeros/function/errors.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros {
namespace {

namespace fs = std::filesystem;

void check_part(const fs::path& path, const fs::path& output) {
  std::error_code ignored;
  if (fs::equivalent(path, output, ignored))
    throw InputError("--output " + output.string() + " is one of the parts");
}

/// The job that the parts make up. Throws unless each of its shards is there once.
Settings whole_job(const std::vector<fs::path>& parts, const fs::path& output) {
  Settings whole;
  std::string count;
  std::map<std::string, fs::path> seen;
  for (const fs::path& path : parts) {
    Settings job = ResultFile(path).job();
    check_part(path, output);
    if (!job.contains("shard"))
      throw InputError(path.string() +
                       " is foreign: it is a whole result, not one made with --shard");
    const std::string shard = job.extract("shard").mapped().at(0);
    const std::string its_count = shard.substr(shard.find('/') + 1);
    if (seen.empty()) std::tie(whole, count) = std::pair(job, its_count);
    std::string difference = describe_difference(job, whole);
    if (difference.empty() && its_count != count)
      difference = fmt::format("it is part {}, and the others are parts of {}", shard, count);
    if (!difference.empty()) {
      throw InputError(fmt::format("{} is foreign: its job differs from that of {}: {}",
                                   path.string(), parts[0].string(), difference));
    }
    if (const auto [earlier, fresh] = seen.emplace(shard, path); !fresh) {
      throw InputError(fmt::format("part {} is repeated: {} and {}", shard,
                                   earlier->second.string(), path.string()));
    }
  }
  std::vector<std::string> missing;
  const std::int64_t last = std::min(parse_index_ranges("shard", {count}).at(0).last, kMostShards);
  for (std::int64_t i = 1; i <= last; ++i) {
    if (const std::string shard = fmt::format("{}/{}", i, count); !seen.contains(shard))
      missing.push_back(shard);
  }
  if (!missing.empty())
    throw InputError(fmt::format("missing part(s): {}", fmt::join(missing, ", ")));
  return whole;
}

}  // namespace

std::string obstacle_to_new_work(const Job& job, const RunOptions& options) {
  const FunctionKind kind = kind_of(job);
  if (!gives_values(kind) || CommandPermit::of(options)) return "";
  const std::string need = "the joined job needs values that no part holds, and merge ";
  if (const auto* command = std::get_if<CommandKind>(&kind)) {
    return fmt::format(
        "{}never runs a stored command. The parts ran '{:.200}'. To join them, use: qzeros run "
        "--from PART.h5... --command PROGRAM -o {}",
        need, command->text, options.output.string());
  }
  return need +
         "does not have their function. Join them in the program that made them, with the parts as "
         "from_ in Python, or as the setting from in C++";
}

ResultFile merge_shards(Master& master, const std::vector<fs::path>& parts,
                        const RunOptions& options) {
  const Job job = resolve_job(whole_job(parts, options.output));
  // Zeros that are refined in one task may have been found by different shards, so those tasks are
  // answered from the rows.
  RunOptions joining = options;
  if (std::holds_alternative<ZetaKind>(kind_of(job)) && (job.digits > 0 || job.certify))
    joining.from = parts;
  return run_job(master, job, joining, [&](ResultStore& store) {
    for (const fs::path& path : parts) {
      if (joining.from.empty()) warn_if_superseded(path);
      ResultFile(path).copy_task_results(store);
    }
  });
}

ResultFile merge_results(Master& master, const std::vector<fs::path>& parts,
                         const RunOptions& options) {
  std::vector<NamedJob> jobs;
  for (const fs::path& path : parts) {
    jobs.push_back({path.string(), ResultFile(path).job()});
    if (jobs.back().settings.contains("shard")) return merge_shards(master, parts, options);
    check_part(path, options.output);
  }
  const Job job = resolve_job(join_jobs(jobs));
  // A gap may hold far more work than all the parts, so the user must ask for it.
  if (const auto gaps = gaps_between(jobs); !gaps.empty()) {
    throw InputError(fmt::format(
        "the parts differ in {}, and a result holds every combination of those. To compute the "
        "missing ones too, use: qzeros run --from PART.h5... -o {}",
        fmt::join(gaps, " and "), options.output.string()));
  }
  RunOptions joining = options;
  joining.from = parts;
  // A seed marks the run as a merge. Here the rows answer, so it has nothing to add.
  return run_job(master, job, joining, [](ResultStore& /*store*/) {});
}

}  // namespace qzeros
