#include "cli/latex_cells.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "cli/listing.hpp"
#include "qzeros/function/ball.hpp"

namespace qzeros::cli {
namespace {

// Widths in Computer Modern, rounded up.
constexpr double kDigitEm = 0.5;
constexpr double kLetterEm = 0.56;
constexpr double kSignEm = 1.23;  // With the space round it.
constexpr double kRaisedEm = 0.42;
constexpr int kStartDecimals = 4;
constexpr std::size_t kLongestTyped = 600;
constexpr double kRoundingError = 0.7072;  // Of both parts together, in units of the last place.

double width_of_number(std::string_view text) {
  double width = 0;
  for (const char c : text)
    width += c == '+' || c == '-' ? kSignEm : c == '.' || c == 'i' ? 0.35 : kDigitEm;
  return width;
}

Cell word_cell(const std::string& word) {
  return {word, kLetterEm * static_cast<double>(word.size())};
}

Cell number_cell(const std::string& re, const std::string& im = "") {
  if (re.empty()) return {};
  if (im.empty()) return {"$" + re + "$", width_of_number(re), {re}};
  const bool negative = im.starts_with('-');
  const std::string sign = negative ? "-" : "+";
  const std::string rest = im.substr(negative ? 1 : 0) + "i";
  return {fmt::format("${} {} {}$", re, sign, rest),
          width_of_number(re + sign + rest),
          {re, sign + rest}};
}

std::string with_decimals(double x, int decimals) {
  if (!std::isfinite(x)) return "";
  const std::string text = fmt::format("{:.{}f}", x, decimals);
  return text.find_first_not_of("-0.") == std::string::npos ? text.substr(text.find('0')) : text;
}

struct Printed {
  std::string re, im, error;
};

/// The error is that of the printed number, so it takes in the rounding.
Printed printed_position(const ZeroRow& row, std::optional<int> most) {
  if (row.re_digits.empty()) {
    const int decimals = std::min(sure_decimals(row), most.value_or(kMostDigits));
    return {with_decimals(row.z.real(), decimals), with_decimals(row.z.imag(), decimals),
            rounded_up(row.error + kRoundingError * std::pow(10.0, -decimals))};
  }
  const auto stored = static_cast<int>(row.re_digits.size() - row.re_digits.find('.') - 1);
  const int decimals = most.value_or(stored);
  if (decimals >= stored) return {row.re_digits, row.im_digits, printed_error(row)};
  const auto shortened = [&](const std::string& digits) {
    const auto bits = static_cast<long>(kBitsPerDigit * static_cast<double>(digits.size())) + 64;
    return to_decimals(to_real_ball(digits, bits), decimals);
  };
  return {shortened(row.re_digits), shortened(row.im_digits),
          decimals == 0 ? "1" : fmt::format("1e-{}", decimals)};
}

Cell derivative_cell(const PrintedDerivative& x) {
  if (x.re.empty()) return {};
  const bool negative = x.im.starts_with('-');
  const Cell re = decimal_cell(x.re), im = decimal_cell(x.im.substr(negative ? 1 : 0));
  const auto bare = [](const Cell& cell) { return cell.latex.substr(1, cell.latex.size() - 2); };
  return {fmt::format("${} {} {}i$", bare(re), negative ? '-' : '+', bare(im)),
          re.width + kSignEm + im.width + kDigitEm};
}

}  // namespace

std::vector<std::string> latex_columns() {
  return {"value",
          "a",
          "d",
          "family",
          "index",
          "kind",
          "multiplicity",
          "y",
          "za",
          "z",
          "re",
          "im",
          "error",
          "certified",
          "path",
          "derivative",
          "derivative_error",
          "norming_constant",
          "norming_error",
          "residue",
          "residue_error",
          "branch",
          "region"};
}

Cell decimal_cell(const std::string& number) {
  const std::size_t e = number.find('e');
  if (e == std::string::npos) return number_cell(number);
  const std::string factor = number.substr(0, e);
  const std::string power = std::to_string(std::stol(number.substr(e + 1)));
  return {fmt::format("${}10^{{{}}}$", factor == "1" ? "" : factor + " \\times ", power),
          (factor == "1" ? 0 : width_of_number(factor) + kSignEm) + 2 * kDigitEm +
              kRaisedEm * static_cast<double>(power.size() + 1)};
}

Cell typed_cell(const std::string& text) {
  const std::string shown =
      text.size() > kLongestTyped ? text.substr(0, kLongestTyped) + "..." : text;
  std::string latex;
  std::size_t unbroken = 0;
  for (const unsigned char c : shown) {
    if (c <= ' ') {
      latex += ' ';
    } else if (std::string_view("#$%&\\^_{}~`").find(static_cast<char>(c)) !=
               std::string_view::npos) {
      latex += fmt::format("\\symbol{{{}}}", static_cast<int>(c));
    } else {
      latex += c > '~' ? '?' : static_cast<char>(c);
    }
    unbroken = c <= ' ' ? 0 : unbroken + 1;
    if (unbroken >= 16 || (unbroken >= 8 && std::string_view("+-*/,").find(static_cast<char>(c)) !=
                                                std::string_view::npos)) {
      latex += "\\allowbreak{}";
      unbroken = 0;
    }
  }
  return {"\\texttt{" + latex + "}", kLetterEm * static_cast<double>(shown.size())};
}

Cell heading_of(const std::string& column, const RegionRow& region) {
  if (column == "value") return region.sweep.empty() ? word_cell(column) : typed_cell(region.sweep);
  if (column == "index") return {"$n$", 0.7};
  if (column == "za") return {"$z_a$", 1};
  if (column.ends_with("_error")) return word_cell("its error");
  if (column == "norming_constant") return {"$b$", 0.7};
  if (column == "re" || column == "im") return {column == "re" ? "Re $z$" : "Im $z$", 2.2};
  return column.size() == 1 ? Cell{"$" + column + "$", 0.7} : word_cell(column);
}

Cell cell_of(const std::string& column, const ZeroRow& row, const RegionRow& region,
             std::optional<int> decimals) {
  const int few = std::min(kStartDecimals, decimals.value_or(kStartDecimals));
  if (column == "value") return decimal_cell(region.value_text);
  if (column == "a") return decimal_cell(region.a_text);
  if (column == "d") return decimal_cell(region.d_text);
  if (column == "family" || column == "kind" || column == "path") {
    const std::string& word = column == "kind"   ? row.kind
                              : column == "path" ? row.path
                                                 : row.family;
    const bool plain = word.find_first_not_of("abcdefghijklmnopqrstuvwxyz") == std::string::npos;
    return plain ? word_cell(word) : typed_cell(word);
  }
  if (column == "index") return word_cell(std::to_string(row.index));
  if (column == "region") return word_cell(std::to_string(row.region));
  if (column == "branch") return word_cell(row.branch == 0 ? "" : std::to_string(row.branch));
  if (column == "multiplicity") return word_cell(std::to_string(row.multiplicity));
  if (column == "certified") return word_cell(row.certified ? "yes" : "no");
  if (column == "y") return number_cell(with_decimals(row.y, few));
  if (column == "za")
    return number_cell(with_decimals(row.za.real(), few), with_decimals(row.za.imag(), few));
  if (const auto number = number_in(column, row)) {
    const PrintedDerivative printed = printed_derivative(*number);
    return column.ends_with("_error") ? decimal_cell(printed.error) : derivative_cell(printed);
  }
  const auto [re, im, error] = printed_position(row, decimals);
  if (column == "error") return decimal_cell(error);
  return column == "z" ? number_cell(re, im) : number_cell(column == "re" ? re : im);
}

std::vector<std::string> lines_of(const Cell& cell, double width) {
  if (cell.width <= width || cell.parts.empty()) return {cell.latex};
  std::vector<std::string> lines;
  for (const std::string& part : cell.parts) {
    // A part that takes several lines is cut into even ones.
    const double room = std::max(1.0, std::floor((width - kSignEm) / kDigitEm));
    const auto size = static_cast<double>(part.size());
    const auto length = static_cast<std::size_t>(std::ceil(size / std::ceil(size / room)));
    for (std::size_t i = 0; i < part.size(); i += length) {
      const bool second = i == 0 && !lines.empty();
      lines.push_back(fmt::format("{}${}{}$", i > 0 ? "\\enspace" : "", second ? "{}" : "",
                                  part.substr(i, length)));
    }
  }
  return lines;
}

}  // namespace qzeros::cli
