// The rows and the numbers are those of a file of points. Only the columns have other names.
#include "job/points/pulse_file.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "job/points/number_table.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

/// kValue is q itself, real or complex. kPolar is its size, its power or its phase.
enum class Part { kUnknown, kTime, kValue, kRe, kIm, kPolar, kIndex };
using Parts = std::vector<Part>;

/// In small letters, and without what stands in brackets: a unit or an argument.
std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words(1);
  int depth = 0;
  for (const unsigned char c : name) {
    depth += static_cast<int>(c == '(' || c == '[') - static_cast<int>(c == ')' || c == ']');
    if (depth == 0 && std::isalnum(c) != 0) {
      words.back() += static_cast<char>(std::tolower(c));
    } else if (!words.back().empty()) {
      words.emplace_back();
    }
  }
  std::erase(words, "");
  return words;
}

bool is_word(std::string_view name, const std::string& word) {
  return words_of(name) == std::vector{word};
}

Part part_named(std::string_view name) {
  static constexpr std::array<std::pair<Part, std::string_view>, 6> kNames{{
      {Part::kPolar,
       " abs absq mag magnitude modulus phase arg argq angle phi power intensity p dbm db counts "},
      {Part::kIm, " im imag imaginary imq qim imagq qimag imagpart imaginarypart quadrature "},
      {Part::kRe, " re real req qre realq qreal realpart inphase "},
      {Part::kTime, " t time times tau x "},
      {Part::kIndex, " n no nr index idx id row i j k sample unnamed "},
      {Part::kValue, " q u y amplitude field signal value pulse envelope "},
  }};
  const std::vector<std::string> words = words_of(name);
  if (name.empty() || name == "#") return Part::kIndex;
  for (const auto& [part, names] : kNames) {
    for (const std::string& word : words) {
      if (names.find(" " + word + " ") != std::string_view::npos) return part;
    }
  }
  return Part::kUnknown;
}

/// Empty unless one of the names is known. `width` is that of the rows.
Parts parts_named(std::string_view line, std::size_t width) {
  line = trim(line, " \t#%!/");
  line = trim(line.substr(line.rfind(':') + 1));
  std::string text = (line.starts_with(',') ? "n" : "") + std::string(line);
  // Other bars may separate the columns.
  for (const char* size : {"|q|", "|u|", "|E|", "|A|"}) replace_all(text, size, "abs");
  const std::vector<std::string_view> names = split_fields(text);
  Parts parts;
  for (std::size_t i = 0; i < names.size(); ++i) {
    Part part = has_any(names[i], "|^") ? Part::kPolar : part_named(names[i]);
    if (part == Part::kIndex && i > 0) part = Part::kUnknown;
    // Between spaces, "Re q" and "t (ps)" are one name each.
    const bool qualifies = names.size() > width && i > 0 && !names[i].empty() &&
                           (words_of(names[i]).empty() || names[i] == "part" ||
                            (part == Part::kValue && parts.back() != Part::kTime));
    if (!qualifies) parts.push_back(part);
    if (i > 0 && is_word(names[i - 1], "i") && is_word(names[i], "q") && !qualifies)
      std::tie(parts.end()[-2], parts.back()) = std::pair(Part::kRe, Part::kIm);
  }
  const bool known = std::ranges::any_of(
      parts, [](Part part) { return part != Part::kUnknown && part != Part::kIndex; });
  return known ? parts : Parts{};
}

class PulseReader {
 public:
  explicit PulseReader(const std::filesystem::path& path)
      : name_(path.string()), text_(read_text_file(path)), table_(read_table(text_, name_)) {}

  soliton::Samples read(std::vector<std::string>& warnings) {
    line_ = table_.rows[0];
    const std::size_t width = fields().size();
    const Parts parts = parts_of_columns(width, warnings);
    soliton::Samples samples;
    for (const TableLine& row : table_.rows) {
      line_ = row;
      const std::vector<std::string_view> cells = fields();
      if (cells.size() != width)
        fail(fmt::format("{} column(s) here and {} in the first row", cells.size(), width));
      Complex& q = samples.q.emplace_back();
      for (std::size_t i = 0; i < width; ++i) {
        if (parts[i] == Part::kTime) samples.t.push_back(number(cells[i], false).real());
        if (parts[i] == Part::kValue) q = number(cells[i], true);
        if (parts[i] == Part::kRe) q.real(number(cells[i], false).real());
        if (parts[i] == Part::kIm) q.imag(number(cells[i], false).real());
      }
    }
    const auto no_rise = [](Complex x, Complex y) { return x.real() >= y.real(); };
    const auto no_fall = [](Complex x, Complex y) { return x.real() <= y.real(); };
    if (!named_ && width == 3 && samples.q.size() > 2 &&
        (std::ranges::adjacent_find(samples.q, no_rise) == samples.q.end() ||
         std::ranges::adjacent_find(samples.q, no_fall) == samples.q.end())) {
      line_ = table_.rows[0];
      fail("the second column may be the time; add a header, such as n,t,q or t,re,im");
    }
    return samples;
  }

 private:
  [[noreturn]] void fail(const std::string& message) const {
    throw InputError(about_line(name_, line_, message));
  }

  /// A complex number at the end may hold the separator, as "1 + 2i" and "(1, 2)" do.
  std::vector<std::string_view> fields() const {
    std::vector<std::string_view> cells = split_fields(line_.text);
    for (std::size_t i = 1; i + 1 < cells.size() && has_any(line_.text, "ijIJ("); ++i) {
      const std::string_view rest = bare(line_.text.substr(cells[i].data() - line_.text.data()));
      if (!has_any(rest, "ijIJ(") || !parse_point(rest)) continue;
      cells.resize(i);
      cells.push_back(rest);
    }
    return cells;
  }

  Parts parts_of_columns(std::size_t width, std::vector<std::string>& warnings) {
    const std::vector<std::string_view> first = fields();
    Parts parts;
    const std::vector<std::string_view> lines = split_lines(text_);
    TableLine header;
    for (std::size_t number = table_.rows[0].number - 1; number > 0 && parts.empty(); --number) {
      header = {number, lines[number - 1]};
      parts = parts_named(header.text, width);
      if (parts.size() == width) break;
      if (parts.size() > width && std::ranges::count(parts, Part::kUnknown) == 0 &&
          std::ranges::count(parts, Part::kIm) > 0)
        fail(fmt::format("{} column(s) here and {} in the header", width, parts.size()));
      parts.clear();
    }
    if (parts.empty()) header = {};
    std::vector<TableLine> titles = table_.titles;
    if (!table_.header.empty()) titles.push_back(table_.header_line);
    for (const TableLine& title : titles) {
      if (title.number != header.number && !words_of(title.text).empty())
        warnings.push_back(about_line(name_, title, "taken as a title, and not as a header"));
    }
    Parts usual =
        width == 2 ? Parts{Part::kTime, Part::kValue} : Parts{Part::kTime, Part::kRe, Part::kIm};
    if (parts.empty()) {
      if (width == usual.size()) return usual;
      fail(
          fmt::format("{} column(s), where t and q, or t, Re q and Im q are expected; with more, "
                      "name them t, re and im in a header",
                      width));
    }
    line_ = header;
    named_ = true;
    // A column of words is no part of the pulse.
    for (std::size_t i = 0; i < width; ++i) {
      if (parts[i] == Part::kUnknown && !has_any(first[i], "0123456789")) parts[i] = Part::kIndex;
    }
    const auto count = [&](Part part) { return std::ranges::count(parts, part); };
    if (count(Part::kTime) == 1 && count(Part::kRe) == 1 && count(Part::kIm) == 1) {
      std::ranges::replace(parts, Part::kValue, Part::kUnknown);
      return parts;
    }
    if (count(Part::kPolar) > 0)
      fail("give q by its real and imaginary parts, and not by its size, power or phase");
    if (count(Part::kTime) == 1 && count(Part::kValue) + count(Part::kRe) == 1 &&
        count(Part::kIndex) + 2 == std::ssize(parts))
      return parts;
    const auto fits = [](Part part, Part expected) {
      return part == expected || part == Part::kUnknown;
    };
    if (std::ranges::equal(parts, usual, fits) && (width == 2 || count(Part::kUnknown) == 1)) {
      if (width == 2 && parts[1] == Part::kUnknown) {
        warnings.push_back(about_line(
            name_, header, "the second column is taken for the field q, and not for its power"));
      }
      return usual;
    }
    fail(
        "the header does not tell which columns hold the pulse; name them t, re and im, or t and "
        "q");
  }

  Complex number(std::string_view cell, bool may_be_complex) {
    std::string text(cell);
    if (!has_any(text, "([{")) {
      decimal_comma_ = decimal_comma_ || has_any(text, ",");
      std::ranges::replace(text, ',', '.');
    }
    decimal_point_ = decimal_point_ || has_any(cell, ".");
    if (decimal_comma_ && decimal_point_)
      fail(
          "both . and , are used within numbers, so one may group thousands; use only a decimal "
          "point");
    const auto point = parse_point(text);
    if (!point || (!may_be_complex && point->im != "0"))
      fail(fmt::format("expected a finite {} number in each column",
                       may_be_complex ? "complex" : "real"));
    return to_complex(*point);
  }

  std::string name_, text_;
  NumberTable table_;
  TableLine line_;
  bool named_ = false, decimal_point_ = false, decimal_comma_ = false;
};

}  // namespace

soliton::Samples read_pulse_file(const std::filesystem::path& path,
                                 std::vector<std::string>& warnings) {
  return PulseReader(path).read(warnings);
}

}  // namespace qzeros
