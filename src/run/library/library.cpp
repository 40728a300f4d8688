#include <fmt/format.h>

#include <algorithm>

#include "cluster/agreement.hpp"
#include "job/input/option_values.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/cluster/worker.hpp"
#include "qzeros/job/report.hpp"
#include "qzeros/job/schedule.hpp"
#include "qzeros/qzeros.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "run/library/solution_bytes.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros {
namespace {

enum Outcome : char { kAnswer, kBadInputError, kOtherError };

/// Runs `lead` on the master while the other ranks work, and gives all ranks its answer or its
/// error. `job` must be the same on all.
std::string on_all_ranks(World& world, const AnalyticFunction& f, const std::string& job,
                         const std::function<std::string(Master&)>& lead) {
  const Executor executor = [&](std::string_view task) { return run_encoded_task(task, &f); };
  const auto disagreement = find_disagreement(world, job);
  std::string reply;
  if (world.is_master()) {
    try {
      Master master(world, executor);
      if (disagreement) throw InputError(*disagreement);
      if (!world.doubt().empty()) log::warning(world.doubt());
      reply = lead(master) + static_cast<char>(kAnswer);
    } catch (const InputError& error) {
      reply = std::string(error.what()) + static_cast<char>(kBadInputError);
    } catch (const std::exception& error) {
      reply = std::string(error.what()) + static_cast<char>(kOtherError);
    }
  } else {
    work(world, executor);
  }
  reply = world.broadcast(std::move(reply));
  const char outcome = reply.back();
  reply.pop_back();
  if (outcome == kBadInputError) throw InputError(reply);
  if (outcome == kOtherError) throw std::runtime_error(reply);
  return reply;
}

Solution solve(Master& master, const AnalyticFunction& f, const Box& box, int threads) {
  const Settings region{{"re", {fmt::format("{}:{}", box.re_min, box.re_max)}},
                        {"im", {fmt::format("{}:{}", box.im_min, box.im_max)}}};
  for (const auto& [option, values] : region) parse_interval(option, values[0]);
  auto [settings, doubt] = options_for(f, box);
  settings.insert(region.begin(), region.end());
  const Job job = resolve_job(settings);
  MemoryStore store;
  Schedule schedule(job, store);
  master.run(schedule, threads);
  Solution solution;
  const Report report = report_target(job, 0, store, [&](const Row& row) {
    const Record& r = row.record;
    if (r.status != Status::kFound) return;
    solution.zeros.push_back({.z = r.z,
                              .error = r.error,
                              .multiplicity = std::abs(r.order),
                              .pole = r.order < 0,
                              .on_edge = row.on_edge,
                              .cluster = r.grade == Grade::kCluster});
  });
  for (const CensusBox& counted : report.census) {
    if (counted.problem.empty() && counted.winding == counted.found) continue;
    solution.problems.push_back(
        counted.problem.empty() ? fmt::format("a box has the winding number {}, but {} was found",
                                              counted.winding.value_or(0), counted.found)
                                : counted.problem);
  }
  if (!doubt.empty()) solution.problems.push_back(doubt);
  solution.remark = report.remark;
  return solution;
}

}  // namespace

Solution find_zeros(World& world, const AnalyticFunction& f, const Box& box, int threads) {
  const std::string job =
      fmt::format("the box {}:{} x {}:{}", box.re_min, box.re_max, box.im_min, box.im_max);
  return decode_solution(on_all_ranks(
      world, f, job, [&](Master& master) { return encode(solve(master, f, box, threads)); }));
}

Solution find_zeros(World& world, const Callable& f, const Box& box, int threads) {
  return find_zeros(world, CallableFunction(f, std::min(box.width(), box.height())), box, threads);
}

Solution find_zeros(const AnalyticFunction& f, const Box& box, int threads) {
  World world = World::alone();
  return find_zeros(world, f, box, threads);
}

Solution find_zeros(const Callable& f, const Box& box, int threads) {
  World world = World::alone();
  return find_zeros(world, f, box, threads);
}

int run_to_file(World& world, const AnalyticFunction& f, const std::string& name,
                Settings settings) {
  settings["function"] = {std::string(kCompiledPrefix) + name};
  Settings shared = settings;
  for (const char* own : {"threads", "output"}) shared.erase(own);
  return std::stoi(on_all_ranks(world, f, to_toml(shared), [&](Master& master) {
    const Job job = resolve_job(with_old_job(settings));
    if ((job.digits > 0 || job.certify) && dynamic_cast<const BallFunction*>(&f) == nullptr) {
      throw InputError("digits and certify need a function that is a BallFunction too");
    }
    for (const std::string& warning : job.warnings) log::warning(warning);
    RunOptions options = resolve_run_options(settings);
    if (options.output.empty()) options.output = default_output(job, {});
    try {
      return std::to_string(exit_status_of(run_job(master, job, options)));
    } catch (const Stopped&) {
      return std::to_string(kStoppedEarly);
    }
  }));
}

}  // namespace qzeros
