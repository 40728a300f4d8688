// From the rows of a file to points. Nothing is guessed where two readings give two answers.
#include "job/points/point_file.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "job/points/number_table.hpp"
#include "job/points/point_list.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

using Column = std::optional<std::size_t>;

constexpr double kLowestOrdinate = 14;

/// The places of a row's parts. With none of the first three, each row speaks for itself.
struct Columns {
  Column re, im, point, index;
};

class PointReader {
 public:
  PointReader(std::string_view text, std::string name, std::vector<std::string>& warnings)
      : name_(std::move(name)), table_(read_table(text, name_)), warnings_(warnings) {}

  std::vector<PointRow> read(Content content) {
    for (const TableLine& title : table_.titles) {
      if (title.text.find_first_not_of("-=+|_ \t") != std::string_view::npos)
        warnings_.push_back(about_line(
            name_, title, "taken as a title: neither a point, nor the names of the columns"));
    }
    line_ = table_.header.empty() ? table_.rows[0] : table_.header_line;
    const Columns columns = content == Content::kOrdinates ? columns_of_ordinates()
                            : table_.header.empty()        ? columns_by_content()
                                                           : columns_by_name();
    check_commas();
    for (const TableLine& row : table_.rows) {
      line_ = row;
      read_row(columns);
    }
    return std::move(rows_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(about_line(name_, line_, message));
  }

  [[noreturn]] void fail_number() const {
    fail("expected a finite number such as 1.5+2i or (1.5,2), or two columns");
  }

  Column named(Role role) const {
    const auto found = std::ranges::find(table_.header, role);
    return found == table_.header.end() ? std::nullopt : Column(found - table_.header.begin());
  }

  Columns columns_by_name() const {
    const Column re = named(Role::kRe) ? named(Role::kRe) : named(Role::kX);
    const Column im = named(Role::kIm) || !re ? named(Role::kIm) : named(Role::kY);
    if (re && im) return {re, im, {}, {}};
    std::vector<std::size_t> others;
    for (std::size_t i = 0; i < table_.header.size(); ++i) {
      const Role role = table_.header[i];
      const bool point = role == Role::kPoint || role == Role::kPointWord;
      // Whatever its name, as k beside z, a column that numbers the rows is no coordinate.
      if ((point || role == Role::kUnknown) && numbers_rows(i)) continue;
      if (point) return {{}, {}, i, {}};
      if (role != Role::kIndex && role != Role::kIgnored) others.push_back(i);
    }
    if (others.size() == 1) return im ? Columns{{}, im, {}, {}} : Columns{{}, {}, others[0], {}};
    // A height that comes first, beside a name that is not known, may be either part.
    if (others.size() == 2 && !re && !im && table_.header[others[0]] != Role::kY)
      return {others[0], others[1], {}, {}};
    fail("the header does not tell which columns hold the points; name them re and im, or z");
  }

  /// Whether a column counts in steps of 1: from 0 or 1, or from anywhere for three rows or more.
  bool numbers_rows(std::size_t column) const {
    double last = kNaN;
    for (const TableLine& row : table_.rows) {
      const auto fields = split_fields(row.text);
      if (column >= fields.size() || !is_whole(fields[column]) || parse_point(bare(row.text)))
        return false;
      const double number = to_double(fields[column]);
      if (!std::isnan(last) && number != last + 1) return false;
      last = number;
    }
    return table_.rows.size() > (last <= 2 ? 1 : 2);
  }

  Columns columns_by_content() const {
    const auto first = split_fields(table_.rows[0].text);
    const auto in_some_row = [&](std::size_t column, auto holds) {
      return std::ranges::any_of(table_.rows, [&](const TableLine& row) {
        const auto fields = split_fields(row.text);
        return column < fields.size() && holds(fields[column]);
      });
    };
    const auto imaginary = [](std::string_view field) { return has_any(field, "ijIJ"); };
    if (first.size() == 3 && numbers_rows(0) && !in_some_row(2, imaginary)) return {1, 2, {}, {}};
    for (std::size_t i = 0; i < 2 && first.size() == 2; ++i) {
      if (!numbers_rows(i)) continue;
      if (in_some_row(1 - i, imaginary)) return {{}, {}, 1 - i, {}};
      // Whole numbers beside it, or one number throughout, are the points of a grid.
      if (in_some_row(1 - i, [](std::string_view field) { return has_any(field, ".,"); }) &&
          in_some_row(1 - i, [&](std::string_view field) { return field != first[1 - i]; })) {
        fail(fmt::format(
            "column {} may number the rows or may be a coordinate; add the header {} or re,im",
            i + 1, i == 0 ? "n,z" : "z,n"));
      }
    }
    return {};
  }

  /// An ordinate is above 14, and has decimals if any column has.
  Columns columns_of_ordinates() const {
    for (const Role role : {Role::kY, Role::kIm, Role::kPoint, Role::kPointWord}) {
      // A column without a name counts the rows, and not the zeros.
      const bool indexed =
          named(Role::kIndex) != 0 || !split_fields(table_.header_line.text)[0].empty();
      if (named(role)) return {{}, {}, named(role), indexed ? named(Role::kIndex) : std::nullopt};
    }
    const auto fields = split_fields(table_.rows[0].text);
    if (fields.size() == 1 || parse_point(bare(table_.rows[0].text))) return {};
    Columns columns;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      std::string text(fields[i]);
      std::ranges::replace(text, ',', '.');
      const double value = to_double(text);
      if (!columns.point && value > kLowestOrdinate && value != std::round(value))
        columns.point = i;
      if (!columns.index && value >= 1 && value == std::round(value)) columns.index = i;
    }
    return columns.point ? columns : Columns{{}, {}, 1, 0};
  }

  /// "14,1347" is one number with a decimal comma, or two columns. Two digits after every comma
  /// look like decimals too. Single digits are read as columns, which is said.
  void check_commas() {
    const TableLine* doubt = nullptr;
    bool all_long = true;
    for (const TableLine& row : table_.rows) {
      const auto fields = split_fields(row.text);
      if (has_any(row.text, ".") || table_.header.size() > 1) return;
      const bool pair = fields.size() == 2 && is_whole(fields[1]) &&
                        row.text.ends_with("," + std::string(fields[1]));
      all_long = all_long && pair && fields[1].size() > 1;
      if (pair && doubt == nullptr &&
          (fields[1].size() > 2 || (fields[1].size() == 2 && fields[1][0] == '0')))
        doubt = &row;
    }
    if (doubt == nullptr && all_long) doubt = table_.rows.data();
    const std::string remedy = "use a decimal point, or add the header re,im";
    if (doubt != nullptr) {
      throw InputError(
          fmt::format("{}, line {}: the comma may be a decimal comma or may part two columns; {}",
                      name_, doubt->number, remedy));
    }
    const auto fields = split_fields(table_.rows[0].text);
    if (fields.size() == 2 && table_.rows[0].text.ends_with("," + std::string(fields[1])) &&
        is_whole(fields[1])) {
      warnings_.push_back(
          about_line(name_, table_.rows[0],
                     "read as two columns, and not with a decimal comma; to be sure, " + remedy));
    }
  }

  void read_row(const Columns& columns) {
    const std::string_view whole = bare(line_.text);
    const auto fields = split_fields(line_.text);
    const auto field = [&](std::size_t column) {
      if (column >= fields.size()) fail("a column is missing");
      return fields[column];
    };
    const bool bracketed = has_any(whole.substr(0, 1), "({[") && parse_point(whole);
    if (bracketed || (!columns.im && (!columns.point || table_.header.size() == 1)))
      return read_unnamed(whole, fields);
    if (const Column index = named(Role::kIndex); index && rows_.empty()) {
      numbered_ = is_whole(field(*index));
    } else if (index && numbered_ && !is_whole(field(*index))) {
      fail("this row has no number like the others; if it is no point, begin it with #");
    }
    if (!columns.point) {
      if (!columns.re && fields.size() > width_) fail_number();
      return add({columns.re ? real(field(*columns.re)) : "0", real(field(*columns.im))}, 2);
    }
    std::string_view cell = field(*columns.point);
    // A complex number in the last column may hold the separator, as "1 + 2i" and "(1, 2)" do.
    if (fields.size() > width_) cell = line_.text.substr(cell.data() - line_.text.data());
    const auto point = has_any(cell, "ijIJ({[") ? parse_point(cell) : std::nullopt;
    if (!point && fields.size() > width_)
      fail(fmt::format("{} columns, where {} are expected", fields.size(), width_));
    add(point ? *point : DecimalPoint{real(cell), "0"}, 1);
    if (columns.index) rows_.back().number = field(*columns.index);
  }

  void read_unnamed(std::string_view whole, const std::vector<std::string_view>& fields) {
    // Without an i or brackets, "1 -2" is two columns, and parse_point rejects it.
    if (const auto point = parse_point(whole)) {
      if (fields.size() == 2 && fields[0].empty()) fail("the first column is empty");
      return add(*point, has_any(whole, "ijIJ({[") ? 0 : 1);
    }
    std::vector<std::string_view> filled = fields;
    std::erase(filled, "");
    if (filled.size() == 1) return add({real(filled[0]), "0"}, 1);
    if (filled.size() > 2 && !has_any(whole, "ijIJ")) {
      fail(fmt::format(
          "{} columns, where one or two are expected; name two of them re and im in a header",
          filled.size()));
    }
    if (filled.size() != 2 || has_any(whole, "ijIJ")) fail_number();
    add({real(filled[0]), real(filled[1])}, 2);
  }

  std::string real(std::string_view field) {
    std::string text(field);
    if (has_any(text, ",")) decimal_comma_ = true;
    if (has_any(text, ".")) decimal_point_ = true;
    if (decimal_comma_ && decimal_point_)
      fail(
          "both . and , are used within numbers, so one may group thousands; use only a decimal "
          "point");
    std::ranges::replace(text, ',', '.');
    const auto point = parse_point(text);
    if (!point || point->im != "0") fail_number();
    return point->re;
  }

  /// `columns` is 0 for a complex number, which fits in with any other row.
  void add(const DecimalPoint& point, int columns) {
    if (columns_ != 0 && columns != 0 && columns != columns_) {
      fail(fmt::format("{} column(s) here and {} in the rows before", columns, columns_));
    }
    if (columns != 0) columns_ = columns;
    rows_.push_back({line_.number, point, std::max(columns, 1)});
  }

  std::string name_;
  NumberTable table_;
  std::vector<std::string>& warnings_;
  std::size_t width_ =
      table_.header.empty() ? split_fields(table_.rows[0].text).size() : table_.header.size();
  TableLine line_;
  std::vector<PointRow> rows_;
  int columns_ = 0;
  bool numbered_ = false;
  bool decimal_point_ = false, decimal_comma_ = false;
};

std::vector<PointRow> points_in(std::string_view text, const std::string& name, Content content,
                                std::vector<std::string>& warnings) {
  if (auto list = read_point_list(text, name, content, warnings)) return std::move(*list);
  return PointReader(text, name, warnings).read(content);
}

}  // namespace

std::vector<PointRow> parse_points(std::string_view text, const std::string& source_name) {
  std::vector<std::string> warnings;
  return points_in(text, source_name, Content::kPoints, warnings);
}

std::vector<PointRow> read_points(const std::filesystem::path& path) {
  return parse_points(read_text_file(path), path.string());
}

std::vector<PointRow> read_point_file(const std::filesystem::path& path, Content content,
                                      std::vector<std::string>& warnings) {
  return points_in(read_text_file(path), path.string(), content, warnings);
}

}  // namespace qzeros
