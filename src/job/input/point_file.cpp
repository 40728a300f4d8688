// Rows and columns of a file of points. Nothing is guessed where two readings give two answers.
#include "qzeros/job/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kPadding = " \t\"'";
constexpr std::size_t kNone = std::string_view::npos;

bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != kNone;
}

std::string_view without_comment(std::string_view line) {
  return trim(line.substr(0, std::min(line.find_first_of("#%!"), line.find("//"))));
}

/// Such a cell would pass for a comment.
bool has_spreadsheet_error(std::string_view line) {
  static constexpr std::array kErrors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                      "#NUM!", "#NAME?",  "#NULL!"};
  const std::string_view rest = line.substr(std::min(line.find('#'), line.size()));
  return std::ranges::any_of(kErrors, [&](const char* error) { return rest.starts_with(error); });
}

/// Splits at the first of: semicolon, tab, bar, comma that is no decimal comma, space.
std::vector<std::string_view> split_fields(std::string_view line) {
  char separator = ' ';
  const bool spaced_decimals = line.find(' ') != kNone && !has_any(line, ".\"") &&
                               line.find(", ") == kNone && line.find(" ,") == kNone &&
                               !line.ends_with(',') &&
                               std::isalpha(static_cast<unsigned char>(line[0])) == 0;
  if (has_any(line, ",") && !spaced_decimals) separator = ',';
  if (line.find(",\t") == kNone && has_any(line, "\t")) separator = '\t';
  for (const char strong : {'|', ';'}) separator = line.find(strong) != kNone ? strong : separator;

  std::vector<std::string_view> fields;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || line[i] != separator)) continue;
    const std::string_view field = trim(line.substr(begin, i - begin), kPadding);
    if (!field.empty() || separator != ' ') fields.push_back(field);
    begin = i + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::string lower(std::string_view text) {
  std::string result;
  for (const unsigned char c : text) {
    if (std::isalnum(c) != 0) result += static_cast<char>(std::tolower(c));
  }
  return result;
}

class PointReader {
 public:
  explicit PointReader(std::string name) : name_(std::move(name)) {}

  void read(std::size_t number, std::string_view line) {
    number_ = number;
    line_ = line;
    if (has_spreadsheet_error(line)) fail("a spreadsheet's error stands in place of a number");
    line_ = without_comment(line);
    const std::string_view whole = trim(line_, " \t,;\"'");
    if (whole.empty()) return;
    const auto fields = split_fields(line_);
    if (rows_.empty() && !parse_point(whole) && is_heading(fields)) return read_heading(fields);

    if (re_column_ != kNone && im_column_ != kNone && !has_any(whole.substr(0, 1), "({[")) {
      if (fields.size() <= std::max(re_column_, im_column_))
        fail("a column that the header names is missing");
      return add({real(fields[re_column_]), real(fields[im_column_])}, 2);
    }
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
    note_comma(whole, filled[1]);
    add({real(filled[0]), real(filled[1])}, 2);
  }

  std::vector<PointRow> finish() {
    if (rows_.empty()) throw InputError(name_ + " holds no numbers");
    if (doubt_line_ != 0 && !decimal_point_ && heading_columns_ != 2) {
      throw InputError(
          fmt::format("{}, line {}: the comma may be a decimal comma or may part two columns; "
                      "use a decimal point, or add the header re,im",
                      name_, doubt_line_));
    }
    return std::move(rows_);
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    std::string shown(line_.substr(0, 60));
    std::ranges::replace_if(
        shown, [](char c) { return c < ' ' || c > '~'; }, ' ');
    throw InputError(fmt::format("{}, line {}: '{}': {}", name_, number_, shown, message));
  }

  [[noreturn]] void fail_number() const {
    fail("expected a finite number such as 1.5+2i or (1.5,2), or two columns");
  }

  /// Words, with no number such as a mistyped first row would have.
  static bool is_heading(const std::vector<std::string_view>& fields) {
    const auto first =
        std::ranges::find_if(fields, [](std::string_view field) { return !field.empty(); });
    if (first == fields.end() || has_any(first->substr(0, 1), "0123456789+-.(")) return false;
    const std::string word = lower(*first);
    if (word.starts_with("nan") || word == "inf" || word == "infinity" || word == "na")
      return false;
    return fields.size() > 2 || std::ranges::none_of(fields, [](std::string_view field) {
             return has_any(field, ".") && parse_point(field);
           });
  }

  void read_heading(const std::vector<std::string_view>& fields) {
    static constexpr std::array kRe{"re", "real", "kre", "zre", "rez", "rek", "realpart"};
    static constexpr std::array kIm{"im",  "imag", "imaginary", "kim",
                                    "zim", "imz",  "imk",       "imaginarypart"};
    heading_columns_ = fields.size();
    re_column_ = im_column_ = kNone;
    for (std::size_t i = 0; i < fields.size(); ++i) {
      if (std::ranges::find(kRe, lower(fields[i])) != kRe.end()) re_column_ = i;
      if (std::ranges::find(kIm, lower(fields[i])) != kIm.end()) im_column_ = i;
    }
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

  /// "14,1347" and "3,05" look more like one number each than like two.
  void note_comma(std::string_view line, std::string_view second) {
    const bool digits = second.find_first_not_of("0123456789") == kNone;
    const bool fraction_like = second.size() > 2 || (second.size() == 2 && second[0] == '0');
    if (doubt_line_ == 0 && digits && fraction_like && line.ends_with("," + std::string(second)))
      doubt_line_ = number_;
  }

  /// `columns` is 0 for a complex number, which fits in with any other row.
  void add(const DecimalPoint& point, int columns) {
    if (columns_ != 0 && columns != 0 && columns != columns_) {
      fail(fmt::format("{} column(s) here and {} in the rows before", columns, columns_));
    }
    if (columns != 0) columns_ = columns;
    if (rows_.size() == kMostPoints) fail(fmt::format("more than {} points", kMostPoints));
    rows_.push_back({number_, point, std::max(columns, 1)});
  }

  std::string name_;
  std::size_t number_ = 0;
  std::string_view line_;
  std::vector<PointRow> rows_;
  std::size_t heading_columns_ = 0, re_column_ = kNone, im_column_ = kNone, doubt_line_ = 0;
  int columns_ = 0;
  bool decimal_point_ = false, decimal_comma_ = false;
};

}  // namespace

std::vector<PointRow> parse_points(std::string_view text, const std::string& source_name) {
  PointReader reader(source_name);
  std::size_t number = 0;
  for (const std::string_view line : split_lines(text)) reader.read(++number, line);
  return reader.finish();
}

std::vector<PointRow> read_points(const std::filesystem::path& path) {
  return parse_points(read_text_file(path), path.string());
}

}  // namespace qzeros
