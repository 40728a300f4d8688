#include "base/suggest.hpp"

#include <algorithm>
#include <numeric>
#include <utility>

namespace qzeros {
namespace {

/// The least number of letters to insert, drop or change, or of neighbours to swap, whatever their
/// case.
std::size_t edit_distance(const std::string& x, const std::string& y) {
  const auto same = [&](std::size_t i, std::size_t j) {
    return std::tolower(static_cast<unsigned char>(x[i])) ==
           std::tolower(static_cast<unsigned char>(y[j]));
  };
  std::vector<std::size_t> row(y.size() + 1), last(row), before(row);
  std::iota(row.begin(), row.end(), 0);
  for (std::size_t i = 0; i < x.size(); ++i) {
    before = std::exchange(last, row);
    ++row[0];
    for (std::size_t j = 0; j < y.size(); ++j) {
      row[j + 1] = std::min({row[j] + 1, last[j + 1] + 1, last[j] + (same(i, j) ? 0 : 1)});
      if (i > 0 && j > 0 && same(i, j - 1) && same(i - 1, j))
        row[j + 1] = std::min(row[j + 1], before[j - 1] + 1);
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(const std::string& word, const std::vector<std::string>& names) {
  const auto distance = [&](const std::string& name) { return edit_distance(word, name); };
  const auto nearest = std::ranges::min_element(names, {}, distance);
  if (nearest == names.end() ||
      distance(*nearest) > std::min<std::size_t>(3, (word.size() + 2) / 3))
    return "";
  return "; did you mean '" + *nearest + "'?";
}

}  // namespace qzeros
