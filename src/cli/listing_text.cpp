// Tables for people: plain, LaTeX, and the paper's log.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/listing.hpp"

namespace qzeros::cli {
namespace {

std::string join_parts(const std::string& re, const std::string& im, const char* unit) {
  const bool negative = im.starts_with('-');
  return fmt::format("{} {} {}{}", re, negative ? '-' : '+', im.substr(negative ? 1 : 0), unit);
}

std::string fixed(Complex z, int decimals) {
  if (!is_finite(z)) return "";
  return join_parts(fmt::format("{:.{}f}", z.real(), decimals),
                    fmt::format("{:.{}f}", z.imag(), decimals), "i");
}

std::string position(const ZeroRow& row) {
  if (!row.re_digits.empty()) return join_parts(row.re_digits, row.im_digits, "i");
  return fixed(row.z, sure_decimals(row));
}

std::string remarks(const ZeroRow& row) {
  std::vector<std::string> words;
  if (row.status != "found") words.push_back(row.status);
  if (row.kind == "pole") words.emplace_back("pole");
  if (row.multiplicity > 1) words.push_back(fmt::format("multiplicity {}", row.multiplicity));
  if (row.certified) words.emplace_back("certified");
  if (!row.note.empty()) words.push_back(row.note);
  return fmt::format("{}", fmt::join(words, "; "));
}

std::string ordinate(const ZeroRow& row) {
  return std::isnan(row.y) ? "" : fmt::format("{:.4f}", row.y);
}

std::string text_cell(const std::string& column, const ZeroRow& row, const RegionRow& region) {
  if (column == "y") return ordinate(row);
  if (column == "za") return fixed(row.za, 4);
  if (column == "z") return position(row);
  if (column == "error") return printed_error(row);
  if (const auto number = number_in(column, row)) {
    const PrintedDerivative x = printed_derivative(*number);
    return column.ends_with("_error") || x.re.empty() ? x.error : join_parts(x.re, x.im, "i");
  }
  if (column.empty()) return remarks(row);
  if (row.re_digits.empty() && is_finite(row.z) && (column == "re" || column == "im"))
    return fmt::format("{:.{}f}", column == "re" ? row.z.real() : row.z.imag(), sure_decimals(row));
  return csv_cell(column, row, region);
}

std::string in_paper(Complex z) {
  return is_finite(z)
             ? join_parts(fmt::format("{:.12g}", z.real()), fmt::format("{:.12g}", z.imag()), " I")
             : "none";
}

void print_integration(const ResultFile& file, const ZeroRow& zero, const IntegrationRow& step) {
  fmt::print("\nno= {}", zero.index);
  if (!std::isnan(zero.y)) fmt::print("  y= {:.6g} b= {:.0f}", zero.y, std::ceil(zero.b));
  fmt::print(" c= {}\nzna= {}\nzn= {}\nrd= {:.6g} rad= {:.6g}\n", step.c, in_paper(step.zna),
             in_paper(step.zn), step.rd, step.rad);
  if (step.angle_count == 0)
    return fmt::print("the phase cannot be followed round this rectangle\n");
  fmt::print("angles over the rd*rad rectangle:\n");
  for (const AngleRow& angle : file.angles(step)) {
    fmt::print("{:<2} {:<2} {:.6f}\n", angle.point,
               angle.part == 0 ? "" : std::to_string(angle.part), angle.angle);
  }
  fmt::print("char= {} fo= {}\nz= {}\n", step.character, step.fo, in_paper(step.z));
  if (!std::isnan(step.vv)) fmt::print("vv= {:.6g} de= {:.3g}\n", step.vv, step.de);
  if (step.grade != "bad") fmt::print("good\n{}", step.grade == "good" ? "" : "very good\n");
}

void print_trace(const ResultFile& file, const ZeroRow& zero) {
  fmt::print("==== {}: {} {}\n", describe(file.regions()[zero.region]), zero.family, zero.index);
  IntegrationRow last;
  for (const IntegrationRow& step : file.integrations(zero)) {
    if (step.variant != last.variant) {
      fmt::print("\nVARIANT= {}  c= {}\n", step.variant, step.c);
    } else if (step.attempt != last.attempt) {
      fmt::print("\n{}:\n", step.attempt == 2 ? "second try" : fmt::format("try {}", step.attempt));
    }
    print_integration(file, zero, step);
    last = step;
  }
  if (zero.newton_count > 0) fmt::print("iterations:\n");
  for (const NewtonRow& step : file.newton_steps(zero))
    fmt::print("z= {}  step= {:.3g}\n", in_paper(step.z), step.step);
  fmt::print("\n{} {}  {}  z: {}\n", zero.status == "found" ? zero.grade : zero.status, zero.index,
             ordinate(zero), in_paper(zero.z));
  if (!std::isnan(zero.de))
    fmt::print("za= {}  de= {:.3g}  vv= {:.3g}\n", in_paper(zero.za), zero.de, zero.vv);
  fmt::print("{}\n", zero.note.empty() ? "" : zero.note + "\n");
}

}  // namespace

std::optional<Derivative> number_in(const std::string& column, const ZeroRow& row) {
  if (column.starts_with("derivative")) return Derivative{row.derivative, row.derivative_error};
  if (column.starts_with("norming")) return Derivative{row.norming_constant, row.norming_error};
  if (column.starts_with("residue")) return Derivative{row.residue, row.residue_error};
  return std::nullopt;
}

PrintedDerivative printed_derivative(const Derivative& number) {
  const double size = std::abs(number.value);
  const double sure = std::floor(std::log10(size / number.error));
  if (!std::isfinite(sure)) return {};
  const int digits = static_cast<int>(std::clamp(sure + 1, 1.0, 15.0));
  return {fmt::format("{:.{}g}", number.value.real(), digits),
          fmt::format("{:.{}g}", number.value.imag(), digits),
          rounded_up(number.error + size * std::pow(10.0, 1 - digits) / 2)};
}

void print_table(const Selection& selection, ZeroTable table, std::vector<std::string> heading) {
  using Cells = std::vector<std::string>;
  if (heading.empty())
    heading = {"family", "index", "branch",           "y",     "za",
               "z",      "error", "norming_constant", "grade", ""};
  const auto cells_of = [&](const ZeroRow& row) {
    Cells cells;
    for (const std::string& column : heading)
      cells.push_back(text_cell(column, row, selection.file().regions()[row.region]));
    return cells;
  };
  std::vector<std::size_t> widths(heading.size());  // 0 for a column with nothing in it.
  selection.for_each(table, [&](const ZeroRow& row) {
    const Cells cells = cells_of(row);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (!cells[i].empty()) widths[i] = std::max({widths[i], cells[i].size(), heading[i].size()});
    }
  });
  const auto print_line = [&](const Cells& cells) {
    std::string line;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (widths[i] == 0) continue;
      line += heading[i] == "index" || heading[i] == "y"
                  ? fmt::format("{:>{}}  ", cells[i], widths[i])
                  : fmt::format("{:<{}}  ", cells[i], widths[i]);
    }
    fmt::print("{}\n", line.substr(0, line.find_last_not_of(' ') + 1));
  };
  std::int64_t region = -1;
  selection.for_each(table, [&](const ZeroRow& row) {
    if (row.region != region) {
      fmt::print("{}{}{}\n", region < 0 ? "" : "\n",
                 table == ZeroTable::kZeros ? "" : "Set aside, for ",
                 describe(selection.file().regions()[row.region]));
      print_line(heading);
      region = row.region;
    }
    print_line(cells_of(row));
  });
  if (region >= 0) fmt::print("\n");
}

void print_traces(const Selection& selection) {
  for (const ZeroTable table : {ZeroTable::kZeros, ZeroTable::kSetAside}) {
    selection.for_each(table, [&](const ZeroRow& zero) { print_trace(selection.file(), zero); });
  }
}

}  // namespace qzeros::cli
