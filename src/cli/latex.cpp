#include "cli/latex.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/latex_cells.hpp"
#include "cli/listing.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/run/log.hpp"
#include "solve/flat_row.hpp"

namespace qzeros::cli {
namespace {

// In em. A line of the class article, less an indent, holds this at 10, 11 and 12 points.
constexpr double kLineWidth = 31;
constexpr double kColumnGap = 0.8;
constexpr double kNarrowestWrap = 6;
constexpr int kUsualDecimals = 8, kFewestDecimals = 3;
constexpr std::size_t kLinesOnPage = 34;
constexpr std::size_t kMostLinesTogether = 12;

struct Column {
  std::string name;
  double width = 0;
  double widest_part = 0;  ///< Of its numbers, if they may be wrapped.
  bool wrapped = false;
};

class LatexTable {
 public:
  LatexTable(const Selection& selection, ZeroTable table, const LatexStyle& style)
      : selection_(selection), table_(table), style_(style), decimals_(style.decimals) {
    const auto& regions = selection.file().regions();
    for (std::size_t i = 0; i < regions.size(); ++i) {
      if (selection.has_region(i)) regions_.push_back(regions[i]);
    }
    if (regions_.empty()) regions_.emplace_back();
    for (const std::string& name : style.columns.empty() ? usual_columns() : style.columns)
      columns_.push_back({name});
    measure();
    if (style.columns.empty() && width() > kLineWidth) drop_constant_columns();
    if (width() > kLineWidth) keep_numbers_whole();
    narrow();
  }

  void print() const {
    const Cell title = this->title();
    std::size_t lines = static_cast<std::size_t>(title.width / title_width(title)) + 2;
    for_each_row([&](const auto& row) { lines += height(row); });
    const std::string environment = !style_.environment.empty() ? style_.environment
                                    : lines > kLinesOnPage      ? "longtable"
                                                                : "tabular";
    const bool pages = environment == "longtable";
    if (pages) fmt::print("% The preamble needs \\usepackage{{longtable}}.\n");
    fmt::print("\\begin{{{}}}{{{}}}\n", environment, specification());
    if (!title.latex.empty()) {
      fmt::print(
          "\\multicolumn{{{}}}{{@{{}}p{{{:.1f}em}}@{{}}}}{{\\raggedright {}}} \\tabularnewline\n",
          columns_.size(), title_width(title), title.latex);
    }
    std::vector<std::string> names;
    for (const Column& column : columns_)
      names.push_back(heading_of(column.name, regions_[0]).latex);
    const std::string heading =
        fmt::format("\\hline\n{} \\\\\n\\hline\\noalign{{\\smallskip}}\n", fmt::join(names, " & "));
    fmt::print("{}", heading);
    if (pages) fmt::print("\\endfirsthead\n{}\\endhead\n\\hline\n\\endfoot\n", heading);
    for_each_row([&](const auto& row) { print_row(row, pages); });
    fmt::print("{}\\end{{{}}}\n", pages ? "" : "\\hline\n", environment);
  }

 private:
  using Lines = std::vector<std::vector<std::string>>;  ///< Of each cell of a row.

  std::vector<std::string> usual_columns() const {
    std::vector<std::string> names{"index", "kind", "multiplicity", "z", "error"};
    if (make_problem(function_of(regions_[0]))->has<ClassicalNames>())
      names = {"a", "d", "family", "index", "y", "z", "error"};
    if (!regions_[0].sweep.empty()) names.insert(names.begin(), "value");
    if (!has_one_function()) names.insert(names.begin(), "region");
    return names;
  }

  /// Each pulse is a function of its own.
  bool has_one_function() const {
    return regions_.size() == 1 || !selection_.file().job().contains("pulse-samples");
  }

  /// The value of a, d or the swept parameter, if all rows have the same.
  std::optional<std::string> constant(const std::string& name) const {
    if (name != "a" && name != "d" && name != "value") return std::nullopt;
    const auto text = name == "a"   ? &RegionRow::a_text
                      : name == "d" ? &RegionRow::d_text
                                    : &RegionRow::value_text;
    const std::string& first = regions_[0].*text;
    const bool same =
        std::ranges::all_of(regions_, [&](const RegionRow& r) { return r.*text == first; });
    return same && !first.empty() ? std::optional(first) : std::nullopt;
  }

  Cell cell(const Column& column, const ZeroRow& row) const {
    return cell_of(column.name, row, selection_.file().regions()[row.region], decimals_);
  }

  /// What is the same in every row can be said once, above them.
  void drop_constant_columns() {
    says_simple_ = all_simple_ && std::ranges::count(columns_, "kind", &Column::name) > 0;
    std::erase_if(columns_, [&](const Column& x) {
      return constant(x.name) || (says_simple_ && (x.name == "kind" || x.name == "multiplicity"));
    });
  }

  /// Neither the last decimals of a double nor the column y are worth a second line.
  void keep_numbers_whole() {
    const bool may_round = !decimals_ && !selection_.file().job().contains("digits");
    // Each decimal takes an em, half in each part.
    const auto fitting = [&] {
      return most_decimals_ - static_cast<int>(std::ceil(width() - kLineWidth));
    };
    if (style_.columns.empty() && (!may_round || fitting() < kUsualDecimals)) {
      const std::vector<Column> all = columns_;
      std::erase_if(columns_, [](const Column& x) { return x.name == "y"; });
      if (!may_round && width() > kLineWidth) columns_ = all;
    }
    // The error gets shorter or longer with the decimals, so this may take a second turn.
    for (int decimals = fitting(); may_round && width() > kLineWidth && decimals >= kFewestDecimals;
         --decimals) {
      decimals_ = decimals;
      measure();
    }
  }

  void measure() {
    for (Column& column : columns_)
      column = {column.name, heading_of(column.name, regions_[0]).width};
    selection_.for_each(table_, [&](const ZeroRow& row) {
      all_simple_ = all_simple_ && row.kind == "zero" && row.multiplicity == 1;
      most_decimals_ = std::max(most_decimals_, sure_decimals(row));
      for (Column& column : columns_) {
        const Cell one = cell(column, row);
        column.width = std::max(column.width, one.width);
        for (const std::string& part : one.parts)
          column.widest_part = std::max(column.widest_part, decimal_cell(part).width);
      }
    });
  }

  double width() const {
    double sum = -kColumnGap;
    for (const Column& column : columns_) sum += column.width + kColumnGap;
    return sum;
  }

  /// Takes from the widest columns of numbers, until the table fits.
  void narrow() {
    constexpr double kStep = 0.1;
    while (width() > kLineWidth) {
      Column& widest = *std::ranges::max_element(
          columns_, {}, [](const Column& x) { return x.widest_part > 0 ? x.width : 0; });
      if (widest.widest_part == 0 || widest.width < kNarrowestWrap) {
        return log::warning(
            "these columns are wider than the page of an article; choose fewer with --columns");
      }
      widest.width -= std::max(kStep, (widest.width - kLineWidth) / 2);
      widest.wrapped = true;
    }
  }

  /// Where each part of a complex number fits on a line, TeX itself breaks between them.
  static bool breaks_by_itself(const Column& column) {
    return column.wrapped && column.widest_part + decimal_cell("+").width <= column.width;
  }

  std::string specification() const {
    std::vector<std::string> kinds;
    for (const Column& column : columns_) {
      const std::string& name = column.name;
      const bool left = column.wrapped || name == "family" || name == "kind" || name == "z" ||
                        name == "error" || name == "certified";
      kinds.push_back(breaks_by_itself(column) ? fmt::format("p{{{:.1f}em}}", column.width)
                      : left                   ? "l"
                                               : "r");
    }
    return fmt::format("@{{}}{}@{{}}",
                       fmt::join(kinds, fmt::format("@{{\\hspace{{{}em}}}}", kColumnGap)));
  }

  /// The function and its parameters, as far as no column states them.
  Cell title() const {
    if (!has_one_function()) return {fmt::format("{} pulses", regions_.size()), 6};
    const RegionRow& region = regions_[0];
    std::vector<Cell> parts;
    if (!region.function.empty()) parts.push_back(typed_cell(region.function));
    for (const std::string_view parameter : split(region.parameters, ';')) {
      if (!parameter.empty() && !parameter.starts_with(region.sweep + "="))
        parts.push_back(typed_cell(std::string(parameter)));
    }
    for (const std::string name : {"a", "d", "value"}) {
      const auto value = constant(name);
      if (!value || std::ranges::count(columns_, name, &Column::name) > 0) continue;
      const Cell symbol = heading_of(name, region);
      Cell number = decimal_cell(*value);
      if (number.width > kLineWidth / 2) number = typed_cell(*value);
      parts.push_back({symbol.latex + "~=~" + number.latex, symbol.width + 2 + number.width});
    }
    if (says_simple_) parts.push_back({"simple zeros", 6});
    Cell whole;
    for (const Cell& part : parts) {
      whole.latex += (whole.latex.empty() ? "" : ", ") + part.latex;
      whole.width += part.width + 1;
    }
    return whole;
  }

  double title_width(const Cell& title) const { return std::min(kLineWidth, title.width + 1); }

  void for_each_row(const std::function<void(const Lines&)>& visit) const {
    selection_.for_each(table_, [&](const ZeroRow& row) {
      Lines cells;
      for (const Column& column : columns_) {
        const Cell one = cell(column, row);
        cells.push_back(breaks_by_itself(column) ? std::vector{"\\raggedright " + one.latex}
                                                 : lines_of(one, column.width));
      }
      visit(cells);
    });
  }

  static std::size_t table_rows(const Lines& cells) {
    return std::ranges::max(cells, {}, &Lines::value_type::size).size();
  }

  std::size_t height(const Lines& cells) const {
    return std::max<std::size_t>(table_rows(cells),
                                 std::ranges::any_of(columns_, breaks_by_itself) ? 2 : 1);
  }

  /// Each line of long digits is a row of its own, so that a page may end within them.
  void print_row(const Lines& cells, bool pages) const {
    const std::size_t count = table_rows(cells);
    for (std::size_t line = 0; line < count; ++line) {
      std::vector<std::string> texts;
      for (const auto& lines : cells) texts.push_back(line < lines.size() ? lines[line] : "");
      const bool together = pages && line + 1 < count && count <= kMostLinesTogether;
      // \raggedright gives \\ another meaning in its cell.
      fmt::print("{} {}{}\n", fmt::join(texts, " & "),
                 breaks_by_itself(columns_.back()) ? "\\tabularnewline" : "\\\\",
                 together ? "*" : "");
    }
  }

  const Selection& selection_;
  ZeroTable table_;
  const LatexStyle& style_;
  std::vector<RegionRow> regions_;
  std::vector<Column> columns_;
  std::optional<int> decimals_;
  int most_decimals_ = 0;
  bool all_simple_ = true, says_simple_ = false;
};

}  // namespace

void print_latex(const Selection& selection, ZeroTable table, const LatexStyle& style) {
  LatexTable(selection, table, style).print();
}

}  // namespace qzeros::cli
