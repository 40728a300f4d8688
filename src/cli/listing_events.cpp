// The events on the branches of a sweep.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <nlohmann/json.hpp>

#include "cli/listing.hpp"

namespace qzeros::cli {
namespace {

/// With the decimals that its error vouches for, but at least three.
std::string sure_number(double x, double error) {
  ZeroRow row;
  std::tie(row.z, row.error) = std::pair(x, error);
  const std::string text = fmt::format("{:.{}f}", x, std::max(sure_decimals(row), 3));
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

void print_event_table(const ResultFile& file, const std::vector<EventRow>& events) {
  const RegionRow& region = file.regions().at(0);
  const std::string name = !region.sweep.empty()                 ? region.sweep
                           : region.a != file.regions().back().a ? "a"
                                                                 : "d";
  std::vector<std::array<std::string, 7>> lines{
      {"event", name, "error", "z", "z_error", "branches", "gap"}};
  for (const EventRow& x : events) {
    lines.push_back({x.kind, sure_number(x.value, x.error), rounded_up(x.error),
                     fmt::format("{} {} {}i", sure_number(x.z.real(), x.z_error),
                                 x.z.imag() < -x.z_error ? '-' : '+',
                                 sure_number(std::abs(x.z.imag()), x.z_error)),
                     rounded_up(x.z_error),
                     x.other_branch == 0 ? std::to_string(x.branch)
                                         : fmt::format("{}, {}", x.branch, x.other_branch),
                     std::isnan(x.gap)  ? ""
                     : x.kind == "meet" ? "below " + rounded_up(x.gap)
                                        : fmt::format("{:.4g}", x.gap)});
  }
  std::array<std::size_t, 7> widths{};
  for (const auto& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) widths[i] = std::max(widths[i], line[i].size());
  }
  for (const auto& line : lines) {
    std::string text;
    for (std::size_t i = 0; i < line.size(); ++i)
      text += fmt::format("{:<{}}  ", line[i], widths[i]);
    fmt::print("{}\n", text.substr(0, text.find_last_not_of(' ') + 1));
  }
}

}  // namespace

std::string events_as_json(const ResultFile& file) {
  std::vector<std::string> items;
  for (const EventRow& x : file.events()) {
    items.push_back("\n  " + nlohmann::ordered_json{{"kind", x.kind},
                                                    {"value", x.value},
                                                    {"error", x.error},
                                                    {"re", x.z.real()},
                                                    {"im", x.z.imag()},
                                                    {"z_error", x.z_error},
                                                    {"branch", x.branch},
                                                    {"other_branch", x.other_branch},
                                                    {"gap", x.gap}}
                                 .dump());
  }
  return fmt::format("[{}\n]", fmt::join(items, ","));
}

void print_events(const ResultFile& file, const std::string& format) {
  if (format == "json") return fmt::print("{}\n", events_as_json(file));
  const std::vector<EventRow> events = file.events();
  if (format == "table")
    return events.empty() ? fmt::print("No events.\n") : print_event_table(file, events);
  fmt::print("kind,value,error,re,im,z_error,branch,other_branch,gap\n");
  for (const EventRow& x : events) {
    fmt::print("{},{},{},{},{},{},{},{},{}\n", x.kind, x.value, x.error, x.z.real(), x.z.imag(),
               x.z_error, x.branch, x.other_branch, exact(x.gap));
  }
}

}  // namespace qzeros::cli
