// From options as text to a checked Job.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <utility>

#include "job/branch_options.hpp"
#include "job/input/option_values.hpp"
#include "job/points/typeset.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/zeta/classical.hpp"

namespace qzeros {

const char* family_name(Family family) {
  static constexpr std::array kNames{"zeta", "eta", "other", "start"};
  return kNames.at(static_cast<std::size_t>(family));
}

double ordinate_near(Family family, std::int64_t index) {
  return family == Family::kEta ? eta_ordinate(index) : approximate_ordinate(index);
}

Parameters parse_parameters(const std::vector<std::string>& assignments) {
  Parameters parameters;
  for (const std::string& assignment : assignments) {
    const auto parts = split(assignment, '=');
    if (parts.size() != 2) reject("param", assignment, "must be NAME=VALUE");
    parameters[std::string(trim(parts[0]))] = trim(parts[1]);
  }
  return parameters;
}

namespace {

Job resolve_window(const Settings& settings) {
  Job job;
  for (auto [option, interval] : {std::pair{"re", &job.re}, {"im", &job.im}}) {
    if (const auto* text = value_of(settings, option)) {
      *interval = parse_interval(option, *text);
      job.resolved[option] = {spell_interval(**interval)};
    }
  }
  const auto costliest = make_problem(read_problem(settings, job));

  const auto whole = [&](const char* option, int& value, int least, std::int64_t most) {
    if (const auto* text = value_of(settings, option))
      value = static_cast<int>(parse_whole(option, *text, least, most));
    if (value != 0) job.resolved[option] = {std::to_string(value)};
  };
  whole("side-points", job.procedure.side_points, 2, 1000);
  whole("integrations", job.procedure.integrations, 1, 20);
  whole("tries", job.procedure.tries, 1, 10);
  whole("variants", job.variants, 1, 20);
  whole("digits", job.digits, 1, kMostDigits);
  if (const auto* text = value_of(settings, "half-width")) {
    job.half_width = parse_real("half-width", *text, 1e-100, costliest->facts().widest_rectangle);
    job.resolved["half-width"] = {fmt::format("{}", job.half_width)};
  }
  job.prove = flag_of(settings, "prove");
  job.certify = job.prove || flag_of(settings, "certify");
  if (job.certify) job.resolved[job.prove ? "prove" : "certify"] = {"true"};
  if (job.prove && !job.has_census()) {
    throw InputError(
        "--prove needs a region to count: a strip, a window of it, or a box. For chosen zeros or "
        "starts, use --certify");
  }
  if (job.prove && job.re && job.im && (job.re->low == job.re->high || job.im->low == job.im->high))
    throw InputError("--prove needs a box with an inside; give the line a small height or width");
  if (const auto* text = value_of(settings, "method")) {
    job.method = parse_method(*text);
    if (job.method != Method::kCheaper) job.resolved["method"] = {*text};
  }
  if (const auto* text = value_of(settings, "traces"); text != nullptr && *text != "all") {
    if (*text != "none") reject("traces", *text, "must be all or none");
    job.traces = false;
    job.resolved["traces"] = {*text};
  }
  costliest->check_job(job);
  if (const auto* text = value_of(settings, "shard")) {
    job.shard = parse_shard(*text);
    job.resolved["shard"] = {fmt::format("{}/{}", job.shard->index, job.shard->count)};
  }
  read_branch_options(settings, job);
  return job;
}

Job resolve_windows(const Settings& settings) {
  std::vector<Settings> windows(1);  // Only the ranges, until the size of the job is known.
  Settings ranges;
  for (const char* option : {"im", "re"}) {
    const std::string* text = value_of(settings, option);
    if (text == nullptr) continue;
    for (const Interval range : parse_intervals(option, *text))
      ranges[option].push_back(spell_interval(range));
    if (windows.size() * ranges[option].size() > kMostWindows)
      reject(option, *text, fmt::format("makes more than {} windows", kMostWindows));
    for (Settings& window : std::exchange(windows, {})) {
      for (const std::string& range : ranges[option]) {
        window[option] = {range};
        windows.push_back(window);
      }
    }
  }
  const auto resolve = [&](Settings window) {
    window.insert(settings.begin(), settings.end());
    return resolve_window(window);
  };
  Job job = resolve(windows[0]);
  if (windows.size() == 1) return job;
  if (job.branches) throw InputError("--branches needs one range for each of --re and --im");
  if (job.target_count() * windows.size() > kMostTargets)
    throw InputError(
        fmt::format("the sweep and the windows make more than {} regions", kMostTargets));
  for (const Settings& window : windows) {
    throw_if_stopped();
    for (const std::string& warning : job.windows.emplace_back(resolve(window)).warnings) {
      if (std::ranges::count(job.warnings, warning) == 0) job.warnings.push_back(warning);
    }
  }
  for (const auto& [option, all] : ranges)
    job.resolved[option] = {fmt::to_string(fmt::join(all, ","))};
  return job;
}

}  // namespace

Job resolve_job(const Settings& settings) {
  Settings plain = settings;
  for (const Option& option : all_options()) {
    if (option.has(kVerbatim) || !plain.contains(option.name)) continue;
    for (std::string& value : plain[option.name]) {
      if (!is_users_code(kind_of(Target{"", "", value, {}}))) value = plain_math(value);
    }
  }
  return resolve_windows(plain);
}

RunOptions resolve_run_options(const Settings& settings) {
  RunOptions options;
  if (const auto* text = value_of(settings, "output")) {
    if (text->empty()) reject("output", "", "must name a file");
    options.output = *text;
  }
  if (const auto* text = value_of(settings, "threads"))
    options.threads = static_cast<int>(parse_whole("threads", *text, 1, 1024));
  if (const auto* text = value_of(settings, "time-limit"))
    options.time_limit = parse_duration("time-limit", *text);
  if (const auto* text = value_of(settings, "checkpoint-interval")) {
    options.checkpoint_interval = parse_real("checkpoint-interval", *text, 0, 86400);
  }
  if (settings.contains("from"))
    options.from.assign(settings.at("from").begin(), settings.at("from").end());
  if (settings.contains("command")) {
    constexpr double kUsualCommandTimeout = 2 * 3600;  // A value may take an hour.
    const auto* text = value_of(settings, "command-timeout");
    options.command_timeout =
        text == nullptr ? kUsualCommandTimeout : parse_duration("command-timeout", *text);
  }
  options.resume = flag_of(settings, "resume");
  options.force = flag_of(settings, "force");
  options.dry_run = flag_of(settings, "dry-run");
  return options;
}

}  // namespace qzeros
