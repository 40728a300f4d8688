#include "job/input/joined_job.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "job/input/option_values.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

using Values = std::vector<std::string>;
/// For each piece of an option's joined extent, the jobs that hold it.
using Holders = std::set<std::vector<bool>>;

bool is_interval(const std::string& key) { return option_named(key).has(kRanges); }

std::string sweep_name(const Settings& job) {
  const std::string* sweep = value_of(job, "sweep");
  return sweep == nullptr ? "" : std::string(trim(sweep->substr(0, sweep->find('='))));
}

Values members(const Settings& job, const std::string& key) {
  return key == "sweep" ? parse_sweep_values(job.at(key).at(0)) : job.at(key);
}

/// Index ranges become intervals that touch where the ranges follow each other.
std::vector<Interval> intervals(const Settings& job, const std::string& key) {
  if (is_interval(key)) return parse_intervals(key, job.at(key).at(0));
  std::vector<Interval> result;
  for (const auto [first, last] : parse_index_ranges(key, job.at(key)))
    result.push_back({static_cast<double>(first), static_cast<double>(last + 1)});
  return result;
}

Parameters parameters_of(const Settings& job) {
  return job.contains("param") ? parse_parameters(job.at("param")) : Parameters{};
}

/// Jobs that differ in the value of one real parameter are values of its sweep.
void make_sweeps(std::vector<NamedJob>& jobs) {
  std::set<std::string> varying;
  const Parameters first = parameters_of(jobs[0].settings);
  for (const auto& [file, job] : jobs) {
    if (job.contains("sweep")) varying.insert(sweep_name(job));
    for (const auto& [name, value] : parameters_of(job)) {
      if (first.contains(name) && first.at(name) != value) varying.insert(name);
    }
  }
  if (varying.size() != 1) return;
  const std::string& name = *varying.begin();
  for (auto& [file, job] : jobs) {
    Parameters parameters = parameters_of(job);
    if (!job.contains("sweep")) {
      const auto value = canonical_decimal(parameters[name]);
      if (!value) continue;
      job["sweep"] = {name + "=" + *value};
    }
    parameters.erase(name);
    job.erase("param");
    for (const auto& [other, value] : parameters)
      job["param"].push_back(fmt::format("{}={}", other, value));
  }
}

/// What all jobs must share. Of an extent, that is only whether it is given.
Settings common_part(Settings job) {
  for (const std::string& key : options_with(kEffort)) job.erase(key);
  const std::string swept = sweep_name(job);
  for (const std::string& key : options_with(kExtent)) {
    if (job.contains(key)) job[key] = {key == "sweep" ? "over " + swept : "given"};
  }
  return job;
}

Values joined_extent(const std::vector<NamedJob>& jobs, const std::string& key) {
  Values all;
  std::set<std::string> seen;
  for (const NamedJob& job : jobs) {
    for (const std::string& value : members(job.settings, key)) {
      if (seen.insert(value).second) all.push_back(value);
    }
  }
  if (key == "a" || key == "d") std::ranges::stable_sort(all, {}, to_double);
  if (is_interval(key)) return {fmt::to_string(fmt::join(all, ","))};
  if (key != "sweep") return all;
  return {fmt::format("{}={}", sweep_name(jobs[0].settings), fmt::join(all, ","))};
}

Holders holders_of_members(const std::vector<NamedJob>& jobs, const std::string& key) {
  std::map<std::string, std::vector<bool>> by_member;
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    for (const std::string& value : members(jobs[i].settings, key))
      by_member.try_emplace(value, jobs.size()).first->second[i] = true;
  }
  Holders holders;
  for (const auto& [value, held] : by_member) holders.insert(held);
  return holders;
}

Holders holders_of_intervals(const std::vector<NamedJob>& jobs, const std::string& key) {
  std::set<double> ends;
  std::map<double, std::vector<bool>> samples;  // One between each two ends, and one on each line.
  for (const NamedJob& job : jobs) {
    for (const auto [low, high] : intervals(job.settings, key)) {
      ends.insert({low, high});
      if (low == high) samples.try_emplace(low, jobs.size());
    }
  }
  for (auto end = std::next(ends.begin()); end != ends.end(); ++end)
    samples.try_emplace((*std::prev(end) + *end) / 2, jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) {
    for (const auto [low, high] : intervals(jobs[i].settings, key)) {
      for (auto x = samples.lower_bound(low); x != samples.end() && x->first <= high; ++x)
        x->second[i] = true;
    }
  }
  Holders holders;
  for (const auto& [place, held] : samples) holders.insert(held);
  holders.erase(std::vector(jobs.size(), false));  // The joined job leaves those out too.
  return holders;
}

}  // namespace

std::string where_starts_belong(const Settings& job) {
  if (!job.contains("sweep") || !job.contains("start-points")) return "";
  return sweep_name(job) + "=" + members(job, "sweep").at(0);
}

Settings join_jobs(std::vector<NamedJob> jobs) {
  Settings joined = jobs.at(0).settings;
  joined.erase("shard");
  if (jobs.size() == 1) return joined;
  make_sweeps(jobs);
  joined = common_part(jobs[0].settings);
  for (const auto& [name, job] : jobs) {
    const std::string difference = describe_difference(common_part(job), joined);
    if (difference.empty()) continue;
    throw InputError(fmt::format("{} is foreign: its job cannot be joined with that of {}: {}",
                                 name, jobs[0].name, difference));
  }
  for (const auto& [name, job] : jobs) {
    if (where_starts_belong(job) == where_starts_belong(jobs[0].settings)) continue;
    throw InputError(fmt::format(
        "{} cannot be joined with {}: its starts were given at {}, and the other's at {}. A job "
        "has its starts at one value, and from there they may lead to other branches. Begin both "
        "sweeps with the same value",
        name, jobs[0].name, where_starts_belong(job), where_starts_belong(jobs[0].settings)));
  }
  for (const std::string& key : options_with(kExtent)) {
    if (joined.contains(key)) joined[key] = joined_extent(jobs, key);
  }
  double digits = 0;
  for (const auto& [name, job] : jobs) {
    for (const char* key : {"certify", "prove", "traces"}) {
      if (job.contains(key)) joined[key] = job.at(key);
    }
    if (job.contains("digits")) digits = std::max(digits, to_double(job.at("digits").at(0)));
  }
  if (digits > 0) joined["digits"] = {fmt::format("{}", digits)};
  return joined;
}

// The joined job is the product of its extents. It has no gap if every choice of a piece from each
// extent is held by some job.
std::vector<std::string> gaps_between(std::vector<NamedJob> jobs) {
  make_sweeps(jobs);
  Holders cells{std::vector(jobs.size(), true)};
  std::vector<std::string> differing;
  for (const std::string& key : options_with(kExtent)) {
    if (!jobs[0].settings.contains(key)) continue;
    const Holders pieces = key == "zeros" || is_interval(key) ? holders_of_intervals(jobs, key)
                                                              : holders_of_members(jobs, key);
    if (pieces != Holders{std::vector(jobs.size(), true)}) differing.push_back("--" + key);
    Holders finer;
    for (const std::vector<bool>& cell : cells) {
      for (std::vector<bool> both : pieces) {
        for (std::size_t i = 0; i < both.size(); ++i) both[i] = both[i] && cell[i];
        if (both == std::vector(jobs.size(), false)) return differing;
        finer.insert(both);
      }
    }
    cells = finer;
  }
  return {};
}

Settings overlay(Settings over, Settings under) {
  if (over.contains("param")) {
    const Parameters given = parameters_of(over);
    if (given.contains(sweep_name(under))) under.erase("sweep");
    for (const auto& [name, value] : parameters_of(under)) {
      if (!given.contains(name)) over["param"].push_back(fmt::format("{}={}", name, value));
    }
  }
  over.merge(under);
  return over;
}

Settings amend_job(Settings old, const Settings& changes) {
  const auto drop = [&](std::initializer_list<const char*> keys) {
    for (const char* key : keys) old.erase(key);
  };
  const bool whole_strip = changes.contains("zeros") && changes.at("zeros") == Values{"all"};
  if (whole_strip || changes.contains("re") || changes.contains("im") ||
      changes.contains("ordinates"))
    drop({"zeros", "family"});
  if (whole_strip) drop({"re", "im"});
  if (!whole_strip && (changes.contains("zeros") || changes.contains("ordinates"))) {
    if (old.contains("prove")) old["certify"] = {"true"};
    drop({"re", "im", "skip", "prove"});
  }
  const bool round = changes.contains("disc") || changes.contains("annulus");
  if (round) drop({"re", "im", "disc", "annulus"});
  if (changes.contains("re") || changes.contains("im")) drop({"disc", "annulus", "angles"});
  // A command must be given again, and then still prints what it did.
  const bool same_command = changes.contains("command") && old.contains("command") &&
                            changes.at("command") == old.at("command");
  // The parameter of a callable only stands for its arguments, which are not stored.
  if (changes.contains("function") && old.contains("function") &&
      old.at("function").at(0).starts_with(kValuesPrefix))
    drop({"param"});
  if (changes.contains("function") || (changes.contains("command") && !same_command))
    drop({"function", "command", "log", "derivative", "batch"});
  if (changes.contains("starts")) drop({"start-points"});
  if (changes.contains("pulse")) drop({"pulse-samples"});
  if (changes.contains("start")) drop({"side-points"});
  return overlay(changes, old);
}

}  // namespace qzeros
