// Options of a run that are allowed, but are seldom what the user meant.
#include <fmt/format.h>

#include <algorithm>

#include "job/input/option_list.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros {
namespace {

void check_output_name(const std::filesystem::path& output) {
  static const std::map<std::string, std::string> kFormats{
      {".csv", "csv"}, {".json", "json"}, {".tex", "latex"}, {".txt", "table"}, {".dat", "table"}};
  std::string suffix = output.extension().string();
  std::ranges::transform(suffix, suffix.begin(), [](unsigned char c) { return std::tolower(c); });
  if (!kFormats.contains(suffix)) return;
  log::warning(fmt::format(
      "{0} is written as HDF5, whatever its name. For text, run afterwards: qzeros show {0} "
      "--format {1} > {2}",
      output.string(), kFormats.at(suffix),
      std::filesystem::path(output).replace_extension().string() + "-rows" + suffix));
}

void check_time_limit(const std::string& text) {
  if (text.empty() || text.find_first_not_of("0123456789") != std::string::npos) return;
  log::warning(fmt::format(
      "--time-limit {0} is {0} seconds, though SLURM reads a bare number as minutes; for minutes "
      "write {0}:00",
      text));
}

}  // namespace

void warn_of_run_options(const Settings& settings) {
  if (settings.contains("output")) check_output_name(settings.at("output").back());
  if (settings.contains("time-limit")) check_time_limit(settings.at("time-limit").back());
}

}  // namespace qzeros
