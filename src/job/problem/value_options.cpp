// The options that tell of a function which gives only values.
#include <fmt/format.h>

#include "job/input/option_values.hpp"
#include "job/problem/kinds.hpp"
#include "qzeros/job/text_file.hpp"
#include "solver/values/error_model.hpp"

namespace qzeros {
namespace {

constexpr double kLargestValue = 1e300;
constexpr std::int64_t kMostBatch = 1'000'000;
constexpr std::size_t kMostNamedPoles = 100'000;
constexpr std::size_t kMostCuts = 1000;
constexpr double kMostEdgeSamples = 1e7;
constexpr double kFarEnd = 1e120;  // Stands for infinity: it is outside every region.

/// An end at infinity lies along an axis from the other end: "-inf", or "infi" for upwards.
std::optional<Complex> direction_to_infinity(std::string_view text) {
  const std::size_t place = text.find("inf");
  if (place == std::string_view::npos) return std::nullopt;
  const bool upright = text.substr(place) == "infi" || text.substr(place) == "infj";
  return (place > 0 && text[place - 1] == '-' ? -1.0 : 1.0) * (upright ? Complex(0, 1) : 1);
}

void read_cuts(const std::vector<std::string>& words, Job& job) {
  std::vector<std::string> ends;
  for (std::string word : words) {
    std::ranges::replace(word, ':', ',');
    for (const std::string_view end : split(word, ',')) ends.emplace_back(trim(end));
  }
  if (ends.size() % 2 != 0)
    reject("cuts", words.back(), "must give the two ends of each cut, as in --cuts=-1,1");
  if (ends.size() > 2 * kMostCuts)
    reject("cuts", "...", fmt::format("has more than {} cuts", kMostCuts));
  for (std::size_t i = 0; i < ends.size(); i += 2) {
    const std::string both = ends[i] + "," + ends[i + 1];
    if (direction_to_infinity(ends[i])) std::swap(ends[i], ends[i + 1]);
    if (direction_to_infinity(ends[i])) reject("cuts", both, "must have a finite end");
    const Complex from = parse_complex("cuts", ends[i]);
    const auto ray = direction_to_infinity(ends[i + 1]);
    const Complex to = ray ? from + kFarEnd * *ray : parse_complex("cuts", ends[i + 1]);
    if (from == to) reject("cuts", both, "must have two different ends");
    job.values.cuts.push_back({from, to});
    job.resolved["cuts"].push_back(spell_exactly(from) + "," +
                                   (ray ? ends[i + 1] : spell_exactly(to)));
  }
}

void check_resolution(const Job& job) {
  const double gap = job.values.resolution;
  if (gap == 0 || !job.re || !job.im) return;
  if (2 * (job.re->high - job.re->low + job.im->high - job.im->low) > kMostEdgeSamples * gap) {
    reject("resolution", fmt::format("{}", gap),
           "asks for more than ten million samples on the region's edge");
  }
}

}  // namespace

void read_value_options(const Settings& settings, Job& job) {
  if (!gives_values(kind_of(job))) {
    return forbid(settings, options_with(kOfValues),
                  "belongs to a --command, or to a callable in Python or C++");
  }
  ValueRules& rules = job.values;
  if (const auto* text = value_of(settings, "noise")) {
    rules.noise = parse_real("noise", *text, 0, kHighestNoise);
    job.resolved["noise"] = {fmt::format("{}", rules.noise)};
  }
  for (const auto& [option, field] :
       {std::pair{"absolute-noise", &rules.absolute_noise}, {"resolution", &rules.resolution}}) {
    const auto* text = value_of(settings, option);
    if (text == nullptr) continue;
    *field = parse_real(option, *text, 0, kLargestValue);
    if (*field == 0 && field == &rules.resolution) reject(option, *text, "must be above 0");
    job.resolved[option] = {fmt::format("{}", *field)};
  }
  check_resolution(job);
  if (settings.contains("cuts")) read_cuts(settings.at("cuts"), job);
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
  const ValueForm form{flag_of(settings, "log"), flag_of(settings, "derivative")};
  write_form(form, job.parameters);
  if (form.log) job.resolved["log"] = {"true"};
  if (form.derivative) job.resolved["derivative"] = {"true"};
}

}  // namespace qzeros
