#include "job/points/point_list.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "job/points/number_table.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kBlanks = " \t\n";
constexpr std::size_t kNowhere = std::string_view::npos;

int depth_change(char c) { return has_any({&c, 1}, "([{") ? 1 : has_any({&c, 1}, ")]}") ? -1 : 0; }

/// What lies between the brackets of "[...]", "zeros = {...};" or "array([...])".
std::optional<std::string_view> inside_list(std::string_view code) {
  const std::size_t open = code.find_first_of("[{");
  if (open == kNowhere) return std::nullopt;
  const std::string_view before = trim(code.substr(0, open), kBlanks);
  if (!before.empty() &&
      (!has_any(before.substr(before.size() - 1), "=(") || has_any(before, "\n")))
    return std::nullopt;
  int depth = 0;
  for (std::size_t i = open; i < code.size(); ++i) {
    if ((depth += depth_change(code[i])) > 0) continue;
    if (!trim(code.substr(i + 1), " \t\n);").empty()) break;
    return code.substr(open + 1, i - open - 1);
  }
  return std::nullopt;
}

std::vector<std::string_view> split_outside_brackets(std::string_view text,
                                                     std::string_view separators) {
  std::vector<std::string_view> parts;
  int depth = 0;
  for (std::size_t i = 0, begin = 0; i <= text.size(); ++i) {
    if (i < text.size() &&
        ((depth += depth_change(text[i])) > 0 || !has_any(text.substr(i, 1), separators)))
      continue;
    parts.push_back(trim(text.substr(begin, i - begin), kBlanks));
    begin = i + 1;
  }
  return parts;
}

/// NumPy prints no commas, and may leave a space before an imaginary part.
std::vector<std::string_view> elements_of(std::string_view list) {
  std::vector<std::string_view> parts = split_outside_brackets(list, ",");
  if (parts.size() > 1 || parse_point(parts[0]) || list.find("->") != kNowhere) {
    if (parts.back().empty()) parts.pop_back();
    return parts;
  }
  parts.clear();
  for (const std::string_view part : split_outside_brackets(list, kBlanks)) {
    if (part.empty()) continue;
    if (!parts.empty() && part.ends_with('j') && !parts.back().ends_with('j')) {
      parts.back() = {parts.back().data(), part.data() + part.size()};
    } else {
      parts.push_back(part);
    }
  }
  return parts;
}

std::optional<DecimalPoint> parse_element(std::string_view element) {
  std::string text(element);
  replace_all(text, "\\\n", "");  // Mathematica breaks long numbers so.
  std::ranges::replace(text, '\n', ' ');
  // Its marks of precision, and its rules {z -> 1.5}.
  for (std::size_t at = 0; (at = text.find('`', at)) != kNowhere;)
    text.erase(at, text.find_first_not_of("`0123456789.", at) - at);
  if (const std::size_t arrow = text.find("->"); arrow != kNowhere)
    text = trim(std::string_view(text).substr(arrow + 2), " }");
  for (const std::string_view type : {"np.complex128", "np.float64", "complex", "Complex"}) {
    if (!text.starts_with(type)) continue;
    text.erase(0, type.size());
    if (!has_any(text, ",j")) text = trim(text, "()");
  }
  // A row of NumPy's, such as [1.5 2. ].
  if (text.starts_with('[') && !has_any(text, ",ijIJ")) {
    const auto parts = split_fields(trim(text, "[] "));
    if (parts.size() == 2) text = fmt::format("({},{})", parts[0], parts[1]);
  }
  return parse_point(text);
}

}  // namespace

std::optional<std::vector<PointRow>> read_point_list(std::string_view text,
                                                     const std::string& source_name,
                                                     Content content,
                                                     std::vector<std::string>& warnings) {
  if (!has_any(text, "[{")) return std::nullopt;
  std::string code;
  for (const std::string_view line : split_lines(text)) code.append(without_comment(line)) += '\n';
  const auto list = inside_list(code);
  if (!list) return std::nullopt;
  const std::vector<std::string_view> elements = elements_of(*list);
  if (elements.empty()) throw InputError(source_name + " holds no numbers");
  if (elements.size() > kMostPoints)
    throw InputError(fmt::format("{} has more than {} points", source_name, kMostPoints));

  std::vector<PointRow> rows;
  std::size_t number = 1;
  const char* counted = code.data();
  for (const std::string_view element : elements) {
    number += std::count(std::exchange(counted, element.data()), element.data(), '\n');
    const auto point = parse_element(element);
    if (!point) {
      throw InputError(about_line(source_name, {number, element},
                                  "expected a finite number such as 1.5+2i, or a pair"));
    }
    rows.push_back({number, *point});
    if (content == Content::kOrdinates && point->im != "0" && to_double(point->re) >= 1)
      rows.back() = {number, {point->im, "0"}, 2, point->re};
  }
  if (content == Content::kOrdinates || rows.size() != 2 ||
      !parse_point(fmt::format("({})", *list)))
    return rows;
  // {1, 2} is also how one point is written, in a file with a point on each line.
  const bool one_point = trim(code, kBlanks).starts_with('{');
  warnings.push_back(
      about_line(source_name, {number, *list},
                 one_point ? "read as one point; for two real points, put each on a line of its own"
                           : "read as two real points; for one point, write it as in 1.5+2i"));
  if (one_point) rows = {PointRow{number, {rows[0].point.re, rows[1].point.re}}};
  return rows;
}

}  // namespace qzeros
