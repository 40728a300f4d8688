// The options that tell of a function which gives only values.
#include <fmt/format.h>

#include "job/input/option_values.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/value_function.hpp"

namespace qzeros {
namespace {

constexpr double kMostGivenNoise = 0.01;  // With more, a fit cannot tell a zero from noise.
constexpr std::int64_t kMostBatch = 1'000'000;
constexpr std::size_t kMostNamedPoles = 100'000;

}  // namespace

void read_value_options(const Settings& settings, Job& job) {
  if (!gives_values(job.formula)) {
    return forbid(
        settings,
        {"noise", "poles", "max-evaluations", "log", "derivative", "batch", "command-timeout"},
        "belongs to a --command, or to a callable in Python or C++");
  }
  ValueRules& rules = job.values;
  if (const auto* text = value_of(settings, "noise")) {
    rules.noise = parse_real("noise", *text, 0, kMostGivenNoise);
    job.resolved["noise"] = {fmt::format("{}", rules.noise)};
    if (!job.starts.empty())
      job.warnings.emplace_back(
          "--noise serves the search of a region; the errors of zeros from starts are measured");
  }
  if (settings.contains("poles")) {
    rules.poles.emplace();
    if (settings.at("poles").size() > kMostNamedPoles)
      reject("poles", "...", fmt::format("has more than {} points", kMostNamedPoles));
    if (settings.at("poles") != std::vector<std::string>{"none"}) {
      for (const std::string& text : settings.at("poles"))
        rules.poles->push_back(parse_complex("poles", text));
    }
    for (const Complex z : *rules.poles) job.resolved["poles"].push_back(spell_exactly(z));
    if (rules.poles->empty()) job.resolved["poles"] = {"none"};
  }
  if (const auto* text = value_of(settings, "max-evaluations")) {
    rules.max_evaluations = parse_whole("max-evaluations", *text, 1, 1'000'000'000'000);
    job.resolved["max-evaluations"] = {std::to_string(rules.max_evaluations)};
  }
  if (const auto* text = value_of(settings, "batch")) {
    rules.batch = static_cast<std::int32_t>(parse_whole("batch", *text, 1, kMostBatch));
    job.resolved["batch"] = {std::to_string(rules.batch)};
  }
  for (const auto& [option, parameter] :
       {std::pair{"log", kLogParameter}, {"derivative", kDerivativeParameter}}) {
    if (!flag_of(settings, option)) continue;
    job.parameters[parameter] = "true";
    job.resolved[option] = {"true"};
  }
}

}  // namespace qzeros
