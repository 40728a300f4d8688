#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "job/input/option_values.hpp"
#include "job/points/point_file.hpp"
#include "job/points/typeset.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/run/log.hpp"
#include "solve/evaluate.hpp"

namespace qzeros::cli {
namespace {

std::vector<DecimalPoint> gather_points(const EvalArguments& arguments) {
  std::vector<DecimalPoint> points;
  for (const std::string& text : arguments.points) {
    const auto point = parse_point(plain_math(text));
    if (!point)
      throw InputError(
          "--k '" + text +
          "': must be a finite decimal number such as 3+47.5i, with digits in place of pi");
    points.push_back(*point);
  }
  if (!arguments.points_file.empty()) {
    std::vector<std::string> warnings;
    for (const PointRow& row : read_point_file(arguments.points_file, Content::kPoints, warnings))
      points.push_back(row.point);
    for (const std::string& warning : warnings) log::warning(warning);
  }
  if (points.empty()) throw InputError("no points: give --k or --points");
  return points;
}

void print_values(const std::vector<DecimalPoint>& points, const std::vector<PointValue>& values,
                  const std::string& format) {
  using Cells = std::array<std::string, 8>;
  std::vector<Cells> rows{{"k_re", "k_im", "log_abs", "arg", "error", "method", "terms", "b"}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const PointValue& v = values[i];
    rows.push_back({points[i].re, points[i].im, v.log_abs, v.arg, v.error, v.method, v.terms, v.b});
  }
  std::array<std::size_t, std::tuple_size_v<Cells>> widths{};
  for (const Cells& row : rows) {
    for (std::size_t i = 0; i < row.size(); ++i) widths[i] = std::max(widths[i], row[i].size());
  }
  for (std::size_t r = format == "json" ? 1 : 0; r < rows.size(); ++r) {
    Cells cells = rows[r];
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (format == "table") cells[i] = fmt::format("{:>{}}", cells[i], widths[i]);
      if (format != "json") continue;
      // Numbers go in as they are, with all their digits.
      const bool missing = cells[i].empty() || cells[i].ends_with("inf");
      cells[i] = fmt::format("\"{}\": {}", rows[0][i],
                             missing                  ? "null"
                             : rows[0][i] == "method" ? "\"" + cells[i] + "\""
                                                      : cells[i]);
    }
    if (format == "json") {
      fmt::print("{}{{{}}}{}\n", r == 1 ? "[" : " ", fmt::join(cells, ", "),
                 r + 1 == rows.size() ? "]" : ",");
    } else {
      fmt::print("{}\n", fmt::join(cells, format == "csv" ? "," : "  "));
    }
  }
}

}  // namespace

int eval(const EvalArguments& arguments) {
  catch_stop_signals(false);
  const auto problem = make_problem(read_single_target(arguments.a, arguments.d, arguments.cutoff,
                                                       arguments.function, arguments.parameters));
  problem->require_function("--function");
  for (const std::string& warning : repeated_parameters(arguments.parameters))
    log::warning(warning);
  if (arguments.method == "saddle" && arguments.digits > 0)
    throw InputError("--digits needs the series or the contour form, not --method saddle");
  const std::vector<DecimalPoint> points = gather_points(arguments);
  const std::vector<PointValue> values = evaluate_points(
      *problem, points, {arguments.method, arguments.digits, arguments.tolerance, log::warning},
      arguments.threads);
  print_values(points, values, arguments.format);
  return std::ranges::all_of(values, &PointValue::resolved) ? kDone : kNotAllResolved;
}

}  // namespace qzeros::cli
