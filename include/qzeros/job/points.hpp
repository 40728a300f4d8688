// Lists of numbers as people save them. docs/input-files.md lists the forms.
#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "qzeros/function/analytic.hpp"
#include "qzeros/function/decimal.hpp"

namespace qzeros {

inline constexpr std::size_t kMostPoints = 5'000'000;

struct PointRow {
  std::size_t line = 0;
  DecimalPoint point;
  int columns = 1;          ///< 2 if the row was two plain numbers.
  std::string number = {};  ///< The index that the row gives itself, if it is an ordinate.
};

/// One number: "3", "1+2i", "1 + 2 I", "-2.5j", "(1,2)".
std::optional<DecimalPoint> parse_point(std::string_view text);
Complex to_complex(const DecimalPoint& point);

/// Throws an InputError that names the line, for text that is wrong, ambiguous or empty.
std::vector<PointRow> parse_points(std::string_view text, const std::string& source_name);
std::vector<PointRow> read_points(const std::filesystem::path& path);

}  // namespace qzeros
