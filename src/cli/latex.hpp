// A table that fits the page of a plain LaTeX article.
#pragma once

#include <optional>

#include "cli/selection.hpp"

namespace qzeros::cli {

struct LatexStyle {
  std::vector<std::string> columns;  ///< Empty for those that suit the file.
  std::optional<int> decimals;
  std::string environment;  ///< tabular or longtable; empty to choose by the length.
};

std::vector<std::string> latex_columns();
void print_latex(const Selection& selection, ZeroTable table, const LatexStyle& style);

}  // namespace qzeros::cli
