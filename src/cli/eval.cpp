#include <fmt/format.h>
#include <omp.h>

#include <algorithm>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace qzeros::cli {
namespace {

constexpr double kLargestK = 1e7;
constexpr long kDoubleBits = 56;
constexpr long kMostExtraBits = 1 << 13;
// The saddle-point form's error grows with the height, where the series takes hours; so `auto`
// accepts this much for each unit of |k| whatever the tolerance.
constexpr double kErrorPerHeight = 4e-14;
constexpr double kSlowSeries = 2e9;  // Terms times bits: about a minute.

struct Value {
  std::string log_abs, arg, error;
  std::string method;
  std::string terms, b;  ///< Of the series.
  bool resolved = true;
};

Value from_sample(const Sample& s, double error, const char* method) {
  return {exact(s.log_abs()), exact(std::arg(s.value)), rounded_up(error), method, "", ""};
}

/// With the rounding of the point, of the parameters and of the printed numbers.
double total_error(const Sample& s, Complex k) {
  const double error =
      s.relative_error() + kEpsilon * (std::abs(k) * (std::abs(s.log_derivative()) / 2 + 2) +
                                       std::abs(s.log_abs()) + kPi);
  return error < 0.5 ? error / (1 - error) : kInfinity;
}

long wanted_bits(int digits) {
  return std::max(kDoubleBits, std::lround(digits * kBitsPerDigit) + 8);
}

Value by_balls(const BallFunction& f, const DecimalPoint& point, int digits, const char* method) {
  const long bits = wanted_bits(digits);
  const long most_bits = 2 * bits + kMostExtraBits + 4 * std::ssize(point.re + point.im);
  // The point must be finer than all that cancels in the series.
  const auto cancelled = static_cast<long>(8 * std::min(std::abs(to_complex(point)), kLargestK));
  const Ball value =
      enclose_relative(f, to_ball(point.re, point.im, 2 * most_bits + cancelled), bits, most_bits);
  if (acb_is_zero(value) != 0) return {"-inf", "0", "0", method, "", ""};
  if (acb_rel_accuracy_bits(value) < bits) return {"", "", "inf", method, "", "", false};

  Ball log;
  acb_get_mid(log, value);
  acb_log(log, log, bits + 64 + std::lround(std::log2(2 + std::abs(log2_of(upper_bound(value))))));
  if (digits > 0)
    return {to_decimals(&log->real, digits),
            to_decimals(&log->imag, digits),
            fmt::format("1e-{}", digits),
            method,
            "",
            ""};
  const Complex rounded = midpoint(log);
  const double error =
      std::exp2(2 - kDoubleBits) + kEpsilon * (std::abs(rounded.real()) + std::abs(rounded.imag()));
  return {exact(rounded.real()), exact(rounded.imag()), rounded_up(error), method, "", ""};
}

Value evaluate(const SharpZeta& zeta, const DecimalPoint& point, const EvalArguments& arguments) {
  const Complex k = to_complex(point);
  if (arguments.method != "series" && arguments.digits == 0) {
    const auto sample = zeta.by_saddle(k);
    const double error = sample ? total_error(*sample, k) : kInfinity;
    const double allowed = arguments.method == "saddle"
                               ? 1
                               : std::max(arguments.tolerance, kErrorPerHeight * std::abs(k));
    if (sample && error <= allowed) return from_sample(*sample, error, "saddle");
    if (arguments.method == "saddle") return {"", "", "inf", "saddle", "", "", false};
  }
  const SeriesPlan plan = zeta.plan(to_ball(k), wanted_bits(arguments.digits));
  if (static_cast<double>(plan.terms) * static_cast<double>(plan.block_bits[0]) > kSlowSeries) {
    log::warning(
        fmt::format("the series at {}{:+}i has {} terms of {} bits, and will take minutes or more",
                    k.real(), k.imag(), plan.terms, plan.block_bits[0]));
  }
  Value value = by_balls(zeta, point, arguments.digits, "series");
  value.terms = std::to_string(plan.terms);
  value.b = fmt::format(
      "{:.1f}", static_cast<double>(plan.terms) / std::sqrt(zeta.shape().a / zeta.shape().d));
  return value;
}

Value evaluate(const Formula& formula, const DecimalPoint& point, const EvalArguments& arguments) {
  if (arguments.digits == 0) {
    const Sample sample = formula.sample(to_complex(point));
    const double error = total_error(sample, to_complex(point));
    if (error <= arguments.tolerance) return from_sample(sample, error, "formula");
  }
  return by_balls(formula, point, arguments.digits, "formula");
}

std::vector<DecimalPoint> gather_points(const EvalArguments& arguments) {
  std::vector<DecimalPoint> points;
  for (const std::string& text : arguments.points) {
    const auto point = parse_point(text);
    if (!point) throw InputError("--k '" + text + "': must be a finite number such as 3+47.5i");
    points.push_back(*point);
  }
  if (!arguments.points_file.empty()) {
    for (const PointRow& row : read_points(arguments.points_file)) points.push_back(row.point);
  }
  if (points.empty()) throw InputError("no points: give --k or --points");
  for (const DecimalPoint& point : points) {
    if (!arguments.function && std::abs(to_complex(point)) > kLargestK) {
      throw InputError(
          fmt::format("--k ({}, {}): |k| must not exceed {:g}", point.re, point.im, kLargestK));
    }
  }
  return points;
}

/// Threads take points, and at the end they share the blocks of the series that are left.
template <class Function>
std::vector<Value> evaluate_all(const Function& f, const std::vector<DecimalPoint>& points,
                                const EvalArguments& arguments) {
  std::vector<Value> values(points.size());
  std::exception_ptr failure;
#pragma omp parallel for schedule(dynamic) \
    num_threads(arguments.threads > 0 ? arguments.threads : omp_get_max_threads())
  for (std::size_t i = 0; i < points.size(); ++i) {
    try {
      values[i] = evaluate(f, points[i], arguments);
    } catch (...) {
#pragma omp critical
      failure = std::current_exception();
    }
  }
  if (failure) std::rethrow_exception(failure);
  return values;
}

void print_values(const std::vector<DecimalPoint>& points, const std::vector<Value>& values,
                  const std::string& format) {
  using Cells = std::array<std::string, 8>;
  std::vector<Cells> rows{{"k_re", "k_im", "log_abs", "arg", "error", "method", "terms", "b"}};
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Value& v = values[i];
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
  if (arguments.a.empty() && !arguments.function) throw InputError("give --a, or --function");
  if (arguments.method == "saddle" && arguments.digits > 0)
    throw InputError("--digits needs the series, not --method saddle");
  const std::vector<DecimalPoint> points = gather_points(arguments);
  const std::vector<Value> values =
      arguments.function
          ? evaluate_all(Formula(*arguments.function, parse_parameters(arguments.parameters)),
                         points, arguments)
          : evaluate_all(
                SharpZeta(parse_shape_value("a", arguments.a), parse_shape_value("d", arguments.d)),
                points, arguments);
  print_values(points, values, arguments.format);
  const auto missing = std::ranges::count(values, false, &Value::resolved);
  if (missing == 0) return kDone;
  log::warning(fmt::format("{} point(s) have no value: {}", missing,
                           arguments.method == "saddle"
                               ? "the saddle-point form does not hold there; use --method auto"
                               : "they lie at a zero or a singularity"));
  return kNotAllResolved;
}

}  // namespace qzeros::cli
