#include "cli/listing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>
#include <utility>

#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "solve/flat_row.hpp"

namespace qzeros::cli {
namespace {

constexpr std::size_t kLongestUnaskedTable = 100;
constexpr std::size_t kMostDoubtsPerRegion = 5;

std::string counted(std::int64_t count, const char* one, const char* many) {
  return fmt::format("{} {}", count, count == 1 ? one : many);
}

std::string census_words(const RegionRow& r) {
  const std::string region = !r.round_region.empty()
                                 ? "the census of " + r.round_region
                                 : fmt::format("the census of Re {:.7g}:{:.7g}, Im {:.7g}:{:.7g}",
                                               r.re_min, r.re_max, r.im_min, r.im_max);
  if (r.verdict == "none") return "no census was taken";
  if (r.verdict == "partial") return "the census is not complete";
  if (r.verdict == "failed") return region + " FAILED, so the list may be incomplete";
  const std::string count =
      fmt::format("{} counts {}{}", region, r.winding, r.poles > 0 ? " (zeros less poles)" : "");
  if (r.verdict == "agree") return count + " and agrees";
  return count + (r.verdict == "disagree" ? " and DISAGREES"
                                          : ", but zeros reach or are expected near the limit of "
                                            "its width: more may lie beyond");
}

std::string proof_line(const RegionRow& r) {
  if (!r.count_proved) return "  NOT proved that the list is complete: " + r.proof_note + ".";
  const std::string rectangle =
      !r.round_region.empty() ? r.round_region
                              : fmt::format("the rectangle Re {}:{}, Im {}:{}", r.proved_re_min,
                                            r.proved_re_max, r.proved_im_min, r.proved_im_max);
  if (r.zeros + r.poles == 0) return "  Proved: " + rectangle + " holds no zero and no pole.";
  return fmt::format("  Proved: {} holds exactly {} and {}, all in the listed discs.", rectangle,
                     counted(r.zeros, "zero", "zeros"),
                     r.poles == 0 ? "no pole" : counted(r.poles, "pole", "poles"));
}

std::string without_numbers(std::string text) {
  for (std::size_t i = 0; (i = text.find_first_of("0123456789", i)) != std::string::npos;)
    text.erase(i, text.find_first_not_of("0123456789.e+-", i) - i);
  return text;
}

std::string region_line(const RegionRow& r) {
  std::vector<std::string> parts{counted(r.zeros, "zero", "zeros")};
  if (r.poles > 0) parts.push_back(counted(r.poles, "pole", "poles"));
  if (r.certified > 0) parts.push_back(fmt::format("{} certified", r.certified));
  if (r.unproved > 0) parts.push_back(fmt::format("{} NOT refined or certified", r.unproved));
  if (r.unresolved > 0) parts.push_back(fmt::format("{} UNRESOLVED", r.unresolved));
  if (r.left_strip > 0)
    parts.push_back(counted(r.left_strip, "start left the strip", "starts left the strip"));
  if (r.evaluations > 0) parts.push_back("from " + counted(r.evaluations, "value", "values"));
  if (r.outside > 0) parts.push_back(fmt::format("{} more outside the region", r.outside));
  return fmt::format("{}: {}; {}.", describe(r), fmt::join(parts, ", "), census_words(r));
}

}  // namespace

int sure_decimals(const ZeroRow& row) {
  const double decimals = std::floor(-std::log10(2 * row.error));
  const double most =
      std::max(15.0, std::floor(15 - std::log10(std::abs(row.z) > 0 ? std::abs(row.z) : 1)));
  return std::isnan(decimals) ? 6 : static_cast<int>(std::clamp(decimals, 0.0, most));
}

std::string printed_error(const ZeroRow& row) {
  if (row.re_digits.empty()) return rounded_up(row.error);
  return fmt::format("1e-{}", row.re_digits.size() - row.re_digits.find('.') - 1);
}

std::string describe(const RegionRow& region) {
  const std::string function = function_of(region).describe();
  return region.sweep.empty()
             ? function
             : fmt::format("{}, {} = {}", function, region.sweep, region.value_text);
}

std::vector<std::string> summary_lines(const Selection& selection, bool only_doubts) {
  const ResultFile& file = selection.file();
  std::vector<std::string> lines;
  if (!file.complete()) lines.emplace_back("This job is unfinished: these are its results so far.");
  if (file.job().contains("shard"))
    lines.push_back("This is part " + file.job().at("shard").at(0) +
                    " of a job: join the parts with qzeros merge.");
  std::map<std::size_t, std::vector<std::string>> doubts;
  for (const CensusRow& box :
       exit_status_of(file) == kDone ? std::vector<CensusRow>{} : file.census()) {
    if (box.note.empty() && (!box.counted || box.winding == box.found)) continue;
    doubts[box.region].push_back(fmt::format(
        "  in Re {:.7g}:{:.7g}, Im {:.7g}:{:.7g}: {}", box.re_min, box.re_max, box.im_min,
        box.im_max,
        box.note.empty() ? fmt::format("counted {}, found {}", box.winding, box.found) : box.note));
  }
  const auto is_listed = [&](std::size_t i) {
    return selection.has_region(i) && !(only_doubts && file.regions()[i].sound());
  };
  // If all regions have one note, but for its numbers, only the first gives it.
  std::multiset<std::string> remarks;
  for (std::size_t i = 0; i < file.regions().size(); ++i) {
    if (is_listed(i)) remarks.insert(without_numbers(file.regions()[i].remark));
  }
  const bool one_note = !file.job().contains("pulse-samples") && remarks.size() > 1 &&
                        *remarks.begin() == *remarks.rbegin();
  bool noted = false;
  for (std::size_t i = 0; i < file.regions().size(); ++i) {
    const RegionRow& region = file.regions()[i];
    if (!is_listed(i)) continue;
    lines.push_back(region_line(region));
    if (region.count_proved || !region.proof_note.empty()) lines.push_back(proof_line(region));
    if (!region.remark.empty() && !(one_note && std::exchange(noted, true))) {
      lines.push_back("  Note: " + region.remark + "." +
                      (one_note ? " The like holds for each region below." : ""));
    }
    if (region.verdict == "partial") continue;
    const std::size_t shown = std::min(doubts[i].size(), kMostDoubtsPerRegion);
    lines.insert(lines.end(), doubts[i].begin(),
                 doubts[i].begin() + static_cast<std::ptrdiff_t>(shown));
    if (shown < doubts[i].size())
      lines.push_back(fmt::format("  and in {} more boxes; see /census", doubts[i].size() - shown));
  }
  for (std::string& line : branch_lines(file, only_doubts)) lines.push_back(std::move(line));
  return lines;
}

std::vector<std::string> branch_lines(const ResultFile& file, bool only_doubts) {
  std::vector<std::string> lines;
  std::size_t doubts = 0;
  for (const RegionRow& region : file.regions()) {
    if (region.branch_note.empty() || ++doubts > kMostDoubtsPerRegion) continue;
    lines.push_back(fmt::format("  In doubt, for {}: {}.", describe(region), region.branch_note));
  }
  if (doubts > lines.size())
    lines.push_back(fmt::format("  and for {} more values; see /regions", doubts - lines.size()));
  if (!file.regions().empty() && !file.regions().back().branch_remark.empty() &&
      (doubts > 0 || !only_doubts))
    lines.insert(lines.begin(), "Branches: " + file.regions().back().branch_remark + ".");
  return lines;
}

void print_summary(const Selection& selection) {
  for (const std::string& line : summary_lines(selection)) fmt::print("{}\n", line);
}

void print_rows(const Selection& selection, ZeroTable table, const std::string& format,
                const LatexStyle& style) {
  if (format == "table") {
    print_table(selection, table, style.columns);
    if (table == ZeroTable::kZeros) print_table(selection, ZeroTable::kSetAside, {});
    const ResultFile& file = selection.file();
    if (style.columns.empty() && file.size(table) > 0 && file.regions().at(0).function.empty())
      fmt::print(
          "Each z is a zero, a value of k. y is the height of its classical limit, and za "
          "approximates it.\n");
    return print_summary(selection);
  }
  if (format == "json") print_json(selection);
  if (format == "csv") print_csv(selection, table, style.columns);
  if (format == "latex") print_latex(selection, table, style);
  for (const std::string& line : summary_lines(selection, true)) log::warning(line);
}

int print_outcome(const ResultFile& file, const std::string& path, const std::string& format) {
  const Selection all(file);
  if (!format.empty() ||
      file.size(ZeroTable::kZeros) + file.size(ZeroTable::kSetAside) <= kLongestUnaskedTable) {
    print_rows(all, ZeroTable::kZeros, format.empty() ? "table" : format);
  } else {
    print_summary(all);
    log::info("qzeros show lists the zeros in " + path);
  }
  if (format.empty() || format == "table") {
    if (file.job().contains("branches")) {
      if (file.events().size() <= kLongestUnaskedTable) {
        fmt::print("\n");
        print_events(file, "table");
      } else {
        log::info("qzeros show --events lists the events in " + path);
      }
    }
    std::fflush(stdout);
    if (exit_status_of(file) != kDone) {
      for (const std::string& line : summary_lines(all, true)) log::warning(line);
    }
  }
  return exit_status_of(file);
}

}  // namespace qzeros::cli
