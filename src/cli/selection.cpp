#include "cli/selection.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <set>

#include "job/input/option_values.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros::cli {
namespace {

bool within(const std::vector<Interval>& windows, double x, double error) {
  return windows.empty() || std::ranges::any_of(windows, [&](Interval one) {
           return x >= one.low - error && x <= one.high + error;
         });
}

/// Unselects the regions whose `field` is none of the values.
void keep_only(const std::string& option, const std::vector<std::string>& values,
               const ResultFile& file, std::string RegionRow::*field, std::vector<bool>& selected) {
  if (values.empty()) return;
  std::set<std::string> present, wanted;
  for (const RegionRow& region : file.regions()) present.insert(region.*field);
  for (const std::string& value : values) {
    if (!present.contains(*wanted.insert(parse_shape_value(option, value)).first)) {
      throw InputError(fmt::format("--{} {}: the file has no such value; it has: {:.300}", option,
                                   value, fmt::format("{}", fmt::join(present, " "))));
    }
  }
  for (std::size_t i = 0; i < selected.size(); ++i)
    selected[i] = selected[i] && wanted.contains(file.regions()[i].*field);
}

}  // namespace

bool holds(const std::vector<IndexRange>& ranges, std::int64_t index) {
  return std::ranges::any_of(
      ranges, [&](IndexRange range) { return index >= range.first && index <= range.last; });
}

Selection::Selection(const ResultFile& file, const SelectionArguments& arguments)
    : file_(file),
      families_(arguments.families),
      indices_(parse_index_ranges("index", arguments.indices)),
      regions_(file.regions().size(), true) {
  if (!arguments.re.empty()) re_ = parse_intervals("re", arguments.re);
  if (!arguments.im.empty()) im_ = parse_intervals("im", arguments.im);
  keep_only("a", arguments.a, file, &RegionRow::a_text, regions_);
  keep_only("d", arguments.d, file, &RegionRow::d_text, regions_);
}

bool Selection::has(const ZeroRow& row) const {
  return has_region(row.region) && (indices_.empty() || holds(indices_, row.index)) &&
         (families_.empty() || std::ranges::count(families_, row.family) > 0);
}

void Selection::for_each(ZeroTable table, const std::function<void(const ZeroRow&)>& visit) const {
  file_.for_each(
      table, [&](const ZeroRow& row) { return has(row); },
      [&](std::size_t, const ZeroRow& row) {
        if (within(re_, row.z.real(), row.error) && within(im_, row.z.imag(), row.error))
          visit(row);
      });
}

}  // namespace qzeros::cli
