#include "function/suggest.hpp"

#include <algorithm>
#include <numeric>

namespace qzeros {
namespace {

/// The least number of letters to insert, drop or change, whatever their case.
std::size_t edit_distance(const std::string& x, const std::string& y) {
  std::vector<std::size_t> row(y.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const unsigned char letter : x) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 0; j < y.size(); ++j) {
      const bool same = std::tolower(letter) == std::tolower(static_cast<unsigned char>(y[j]));
      const std::size_t best = std::min({row[j] + 1, row[j + 1] + 1, diagonal + (same ? 0 : 1)});
      diagonal = row[j + 1];
      row[j + 1] = best;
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
