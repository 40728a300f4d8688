// The cells of a LaTeX table, and their widths in em.
#pragma once

#include "cli/latex.hpp"

namespace qzeros::cli {

/// Either LaTeX as it stands, or a number whose digits may go over several lines.
struct Cell {
  std::string latex;
  double width = 0;
  std::vector<std::string> parts = {};  ///< Of a number: one, or the real and the imaginary one.
};

Cell cell_of(const std::string& column, const ZeroRow& row, const RegionRow& region,
             std::optional<int> decimals);
Cell heading_of(const std::string& column, const RegionRow& region);

/// The lines of a cell in a column of that width.
std::vector<std::string> lines_of(const Cell& cell, double width);

/// A decimal, with its power of ten.
Cell decimal_cell(const std::string& number);
/// Any text, as text. Long words may break.
Cell typed_cell(const std::string& text);

}  // namespace qzeros::cli
