#include "job/input/ordinates.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "job/input/option_values.hpp"
#include "job/points/point_file.hpp"
#include "qzeros/function/errors.hpp"
#include "zeta/names/limits.hpp"

namespace qzeros {

std::vector<IndexRange> read_ordinates(const std::filesystem::path& path, Cutoff cutoff, double top,
                                       std::size_t& above, std::vector<std::string>& warnings) {
  // Tables with many decimals are not always right in the last ones.
  constexpr double kLeastTolerance = 1e-6;
  std::vector<IndexRange> ranges;
  std::int64_t index = 0;
  for (const PointRow& row : read_point_file(path, Content::kOrdinates, warnings)) {
    const auto fail = [&](const std::string& message) {
      throw InputError(fmt::format("{}, line {}: {}", path.string(), row.line, message));
    };
    // A zero may also be given whole, as 0.5 + iy.
    if (row.point.im != "0" && row.point.re != "0.5" && row.point.re != "0")
      fail("expected an ordinate, or an index and an ordinate");
    const std::string& text = row.point.im == "0" ? row.point.re : row.point.im;
    const double y = to_double(text);
    if (y >= top) {
      ++above;
      continue;
    }
    if (y > approximate_ordinate(cutoff, kMostClassicalIndex))
      fail(fmt::format("past the limit of {} zeros", kMostClassicalIndex));
    const auto decimals =
        static_cast<double>(text.size() - std::min(text.size(), text.find('.') + 1));
    const double tolerance = text.find('.') == std::string::npos
                                 ? 0.5
                                 : std::max(kLeastTolerance, std::pow(10, -decimals));
    const auto miss = [&](std::int64_t n) {
      return n < 1 ? kInfinity : std::abs(zeta_ordinates(cutoff, n, n)[0] - y);
    };
    // As a rule a line holds the zero after the last.
    if (tolerance > 1e-4 || miss(++index) > tolerance) {
      index = count_zeta_below(cutoff, y);
      if (miss(index + 1) < miss(index)) ++index;
      if (miss(index) > tolerance) {
        fail(fmt::format("{} is not the ordinate of a zero of {}; the nearest is {:.9f}", text,
                         cutoff.is_character() ? "this L-function" : "zeta",
                         zeta_ordinates(cutoff, index, index)[0]));
      }
    }
    if (!row.number.empty() && to_double(row.number) != static_cast<double>(index)) {
      fail(fmt::format("{} is the ordinate of zero {}, not of zero {}", text, index, row.number));
    }
    ranges.push_back({index, index});
  }
  return merged(ranges);
}

}  // namespace qzeros
