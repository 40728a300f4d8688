#include <fmt/format.h>

#include <algorithm>

#include "base/run_context.hpp"
#include "cluster/agreement.hpp"
#include "job/input/option_values.hpp"
#include "job/points/pulse_text.hpp"
#include "job/problem/problem.hpp"
#include "job/problem/value_function.hpp"
#include "job/work/work.hpp"
#include "qzeros/cluster/worker.hpp"
#include "qzeros/job/report.hpp"
#include "qzeros/qzeros.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "run/library/library.hpp"
#include "run/library/solution_bytes.hpp"
#include "run/reuse/old_results.hpp"
#include "solve/solve.hpp"

namespace qzeros {

std::string on_all_ranks(World& world, OwnCode code, const std::string& job,
                         const std::function<std::string(Master&)>& lead) {
  enum Outcome : char { kAnswer, kBadInputError, kStop, kOtherError };
  const Executor executor = executor_for(code);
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
    } catch (const Stopped&) {
      reply = static_cast<char>(kStop);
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
  if (outcome == kStop) throw Stopped();
  if (outcome == kOtherError) throw std::runtime_error(reply);
  return reply;
}

std::string shared_text(Settings settings) {
  for (const std::string& own : options_with(kOfRank)) settings.erase(own);
  return to_toml(settings);
}

namespace {

Settings settings_of(const Box& box) {
  return {{"re", {fmt::format("{}:{}", box.re_min, box.re_max)}},
          {"im", {fmt::format("{}:{}", box.im_min, box.im_max)}}};
}

/// Adds the options to those of a region.
Settings settings_of(const SearchOptions& options, Settings settings) {
  settings["function"] = {std::string(kValuesPrefix) + "a callable"};
  if (options.noise != 0) settings["noise"] = {fmt::format("{}", options.noise)};
  if (options.absolute_noise != 0)
    settings["absolute-noise"] = {fmt::format("{}", options.absolute_noise)};
  if (options.resolution != 0) settings["resolution"] = {fmt::format("{}", options.resolution)};
  for (const auto& [from, to] : options.cuts)
    settings["cuts"].push_back(spell_exactly(from) + "," + spell_exactly(to));
  if (options.max_evaluations != 0)
    settings["max-evaluations"] = {std::to_string(options.max_evaluations)};
  if (options.log) settings["log"] = {"true"};
  if (options.derivative) settings["derivative"] = {"true"};
  if (!options.poles) return settings;
  for (const Complex z : *options.poles) settings["poles"].push_back(spell_exactly(z));
  settings.try_emplace("poles", 1, "none");
  return settings;
}

class CalledValues final : public ValueFunction {
 public:
  CalledValues(const Callable& f, Callable derivative)
      : f_(f), derivative_(std::move(derivative)) {}

  Result evaluate(const ValuesTask& task, const Parameters& /*parameters*/) const override {
    Result result;
    for (const Complex z : task.points) {
      throw_if_stopped();
      result.values.push_back(f_(z));
      if (task.derivatives && derivative_) result.derivatives.push_back(derivative_(z));
    }
    return result;
  }

 private:
  const Callable& f_;
  Callable derivative_;
};

Solution solution_of(Master& master, const Settings& settings, int threads) {
  Solved solved = solve(master, resolve_job(settings), {.output = {}, .threads = threads});
  Solution solution;
  const Report report = report_target(solved.job, 0, solved.results, [&](const Row& row) {
    const Record& r = row.record;
    if (r.status != Status::kFound) return;
    solution.zeros.push_back({.z = r.z,
                              .error = r.error,
                              .multiplicity = std::abs(r.order),
                              .pole = r.order < 0,
                              .on_edge = row.on_edge,
                              .cluster = r.grade == Grade::kCluster,
                              .derivative = r.derivative.value,
                              .derivative_error = r.derivative.error,
                              .norming_constant = r.norming.value,
                              .norming_error = r.norming.error});
  });
  for (const CensusBox& counted : report.census) {
    if (counted.problem.empty() && counted.winding == counted.found) continue;
    solution.problems.push_back(
        counted.problem.empty() ? fmt::format("a box has the winding number {}, but {} was found",
                                              counted.winding.value_or(0), counted.found)
                                : counted.problem);
  }
  solution.remark = report.remark;
  solution.evaluations = report.evaluations;
  solution.least_pair = report.least_pair;
  return solution;
}

Solution solve_by_values(World& world, const Callable& f, const Settings& region,
                         const SearchOptions& options) {
  const Settings settings = settings_of(options, region);
  const CalledValues values(f, options.derivative);
  RunContext context;
  context.computes_on_caller = world.size() == 1;
  return decode_solution(on_all_ranks(world, &values, to_toml(settings), [&](Master& master) {
    return encode(solution_of(master, settings, options.threads));
  }));
}

int run_settings(World& world, OwnCode code, const Settings& settings) {
  return std::stoi(on_all_ranks(world, code, shared_text(settings), [&](Master& master) {
    const Job job = resolve_job(with_old_job(settings));
    if ((job.digits > 0 || job.certify) &&
        dynamic_cast<const BallFunction*>(code_as<AnalyticFunction>(code)) == nullptr) {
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

}  // namespace

Solution find_zeros(World& world, const AnalyticFunction& f, const Box& box, int threads) {
  const std::string job =
      fmt::format("the box {}:{} x {}:{}", box.re_min, box.re_max, box.im_min, box.im_max);
  return decode_solution(on_all_ranks(world, &f, job, [&](Master& master) {
    Settings region = settings_of(box);
    for (const auto& [option, values] : region) parse_interval(option, values[0]);
    Settings settings = options_for(f);
    settings.merge(region);
    return encode(solution_of(master, settings, threads));
  }));
}

Solution find_zeros(World& world, const Callable& f, const Box& box, int threads) {
  return find_zeros(world, f, box, SearchOptions{.threads = threads});
}

Solution find_zeros(World& world, const Callable& f, const Box& box, const SearchOptions& options) {
  return solve_by_values(world, f, settings_of(box), options);
}

Solution find_zeros_in(World& world, const Callable& f, const Sector& sector,
                       const SearchOptions& options) {
  Settings region{{"annulus",
                   {spell_exactly(sector.centre), fmt::format("{}", sector.inner),
                    fmt::format("{}", sector.outer)}}};
  if (!sector.whole())
    region["angles"] = {fmt::format("{}", sector.from), fmt::format("{}", sector.to)};
  return solve_by_values(world, f, region, options);
}

Solution find_zeros(const AnalyticFunction& f, const Box& box, int threads) {
  World world = World::alone();
  return find_zeros(world, f, box, threads);
}

Solution find_zeros(const Callable& f, const Box& box, int threads) {
  World world = World::alone();
  return find_zeros(world, f, box, threads);
}

Solution soliton_spectrum(World& world, const std::vector<double>& t,
                          const std::vector<Complex>& q) {
  const Settings settings{{"pulse-samples", {"q:" + pulse_text({t, q})}}};
  return decode_solution(on_all_ranks(world, {}, to_toml(settings), [&](Master& master) {
    return encode(solution_of(master, settings, 1));
  }));
}

int run_to_file(World& world, const AnalyticFunction& f, const std::string& name,
                Settings settings) {
  settings["function"] = {std::string(kCompiledPrefix) + name};
  return run_settings(world, &f, settings);
}

int run_to_file(World& world, const Callable& f, const std::string& name, Settings settings) {
  settings["function"] = {std::string(kValuesPrefix) + name};
  const CalledValues values(f, {});
  return run_settings(world, &values, settings);
}

}  // namespace qzeros
