#include "job/input/option_values.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "job/points/typeset.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr double kLargestCoordinate = 1e100;
constexpr double kThinnestBox = 1e-10;  // Of its distance from the origin.

double number_or_nan(std::string_view text) {
  const auto decimal = canonical_decimal(trim(text));
  return decimal ? to_double(*decimal) : kNaN;
}

/// The ends of LOW:HIGH, LOW..HIGH or LOW-HIGH.
std::vector<std::string> ends_of(std::string_view range) {
  std::string text = plain_math(std::string(range));
  if (text.find(':') == std::string::npos) {
    for (const char* dots : {"...", ".."}) replace_all(text, dots, ":");
  }
  for (std::size_t i = 1; i < text.size() && text.find(':') == std::string::npos; ++i) {
    if (text[i] == '-' && std::isdigit(static_cast<unsigned char>(text[i - 1])) != 0) text[i] = ':';
  }
  const auto ends = split(text, ':');
  return {ends.begin(), ends.end()};
}

}  // namespace

void reject(const std::string& option, std::string_view value, const std::string& allowed) {
  throw InputError(fmt::format("--{} '{}': {}", option, value.substr(0, 100), allowed));
}

void forbid(const Settings& settings, const std::vector<std::string>& options,
            const std::string& reason) {
  for (const std::string& option : options) {
    if (settings.contains(option)) throw InputError(fmt::format("--{} {}", option, reason));
  }
}

const std::string* value_of(const Settings& settings, const std::string& option) {
  const auto found = settings.find(option);
  return found == settings.end() || found->second.empty() ? nullptr : &found->second.back();
}

bool flag_of(const Settings& settings, const std::string& option) {
  const std::string* value = value_of(settings, option);
  return value != nullptr && *value == "true";
}

std::int64_t parse_whole(const std::string& option, std::string_view text, std::int64_t least,
                         std::int64_t most) {
  const double value = number_or_nan(text);
  if (!(value >= static_cast<double>(least) && value <= static_cast<double>(most)) ||
      value != std::round(value)) {
    reject(option, text, fmt::format("must be a whole number from {} to {}", least, most));
  }
  return static_cast<std::int64_t>(value);
}

double parse_real(const std::string& option, std::string_view text, double least, double most) {
  const double value = number_or_nan(text);
  if (!(value >= least && value <= most)) {
    reject(option, text,
           fmt::format("must be a {}number from {:g} to {:g}", least > 0 ? "positive " : "", least,
                       most));
  }
  return value;
}

double parse_coordinate(const std::string& option, const std::string& text) {
  const auto value = text.find("pi") == std::string::npos ? std::nullopt : value_of_constant(text);
  return parse_real(option, value && value->imag() == 0 ? fmt::format("{}", value->real()) : text,
                    -kLargestCoordinate, kLargestCoordinate);
}

Complex parse_complex(const std::string& option, const std::string& text) {
  const auto point = parse_point(text);
  const auto value = point ? to_complex(*point) : value_of_constant(text);
  if (!value) reject(option, text, "must be a number such as 1.5+2i or pi/2");
  return *value;
}

std::string spell_exactly(Complex z) { return fmt::format("{}{:+}i", z.real(), z.imag()); }

Interval parse_interval(const std::string& option, const std::string& text) {
  const auto ends = ends_of(text);
  if (ends.size() != 2) reject(option, text, "must be LOW:HIGH, as in --" + option + "=-2:2");
  const Interval interval{parse_coordinate(option, ends[0]), parse_coordinate(option, ends[1])};
  if (interval.low > interval.high)
    reject(option, text, "the range is reversed; LOW must not be above HIGH");
  if (interval.low < interval.high &&
      interval.high - interval.low <
          std::max(kThinnestBox * std::abs(interval.low), 1 / kLargestCoordinate)) {
    reject(option, text,
           "too narrow for doubles; it must be 1e-10 of its distance from 0 at least");
  }
  return interval;
}

std::vector<Interval> parse_intervals(const std::string& option, const std::string& text) {
  std::vector<Interval> given, joined;
  for (const std::string_view range : split(text, ',')) {
    if (ends_of(range).size() != 2)
      reject(option, text, "must be LOW:HIGH, as in --" + option + "=-2:2");
    given.push_back(parse_interval(option, std::string(range)));
  }
  std::ranges::sort(given, {}, &Interval::low);
  for (const Interval range : given) {
    if (joined.empty() || range.low > joined.back().high) joined.push_back(range);
    joined.back().high = std::max(joined.back().high, range.high);
  }
  return joined;
}

std::string spell_interval(Interval interval) {
  return fmt::format("{}:{}", interval.low, interval.high);
}

Family parse_family(const std::string& option, std::string_view text) {
  if (text != "zeta" && text != "eta") reject(option, text, "the family must be zeta or eta");
  return text == "zeta" ? Family::kZeta : Family::kEta;
}

std::vector<std::string> repeated_parameters(const std::vector<std::string>& assignments) {
  const Parameters used = parse_parameters(assignments);
  std::vector<std::string> warnings;
  for (const std::string& assignment : assignments) {
    for (const auto& [name, value] : parse_parameters({assignment})) {
      if (value == used.at(name)) continue;
      warnings.push_back(
          fmt::format("--param {0} is given more than once: {0}={1} is used, and not {0}={2}", name,
                      used.at(name), value));
    }
  }
  return warnings;
}

Method parse_method(const std::string& text) {
  if (text == "auto") return Method::kCheaper;
  if (text != "series" && text != "contour")
    reject("method", text, "must be auto, series or contour");
  return text == "series" ? Method::kSeries : Method::kContour;
}

Shard parse_shard(const std::string& text) {
  const auto parts = split(text, '/');
  if (parts.size() != 2) reject("shard", text, "must be I/N, with I from 1 to N");
  const std::int64_t count = parse_whole("shard", parts[1], 1, kMostShards);
  return {static_cast<int>(parse_whole("shard", parts[0], 1, count)), static_cast<int>(count)};
}

double parse_duration(const std::string& option, const std::string& text) {
  const auto days = split(text, '-');
  const auto parts = split(days.back(), ':');
  double seconds = 0;
  for (const std::string_view part : parts) seconds = 60 * seconds + number_or_nan(part);
  // After the days, as in SLURM, the first part is the hours.
  if (days.size() == 2) {
    seconds = seconds * std::pow(60, 3 - std::ssize(parts)) + 86400 * number_or_nan(days[0]);
  }
  if (!(seconds > 0) || parts.size() > 3 || days.size() > 2) {
    reject(option, text, "must be a positive time: HH:MM:SS, MM:SS, seconds, or DAYS-HH[:MM[:SS]]");
  }
  return seconds;
}

std::string parse_shape_value(const std::string& option, std::string_view text) {
  const Interval limits = option == "a" ? kLimitsOfA : kLimitsOfD;
  if (std::isnan(number_or_nan(text))) {
    if (text.find(',') != std::string_view::npos)
      reject(
          option, text,
          fmt::format(
              "a number has no comma; write several as --{0} 750 1000, and a decimal as --{0} 0.5",
              option));
    if (const auto value = value_of_constant(std::string(text)); value && value->imag() == 0)
      reject(option, text,
             fmt::format("must be a decimal number, and no formula; write --{} {:.15g}", option,
                         value->real()));
  }
  parse_real(option, text, limits.low, limits.high);
  return canonical_decimal(trim(text)).value();
}

std::vector<std::string> parse_sweep(const std::string& option,
                                     const std::vector<std::string>& values) {
  std::vector<std::string> sweep;
  std::set<std::string> seen;
  const auto add = [&](std::string_view text) {
    const std::string value = parse_shape_value(option, text);
    if (seen.insert(value).second) sweep.push_back(value);
  };
  for (const std::string& value : values) {
    const auto parts = ends_of(value);
    if (parts.size() == 1) {
      add(value);
      continue;
    }
    if (parts.size() != 3)
      reject(option, value, "a range is LOW:HIGH:COUNT, with values in equal ratios");
    const double low = to_double(parse_shape_value(option, parts[0]));
    const double high = to_double(parse_shape_value(option, parts[1]));
    if (low >= high)
      reject(option, value, "the range is reversed or empty; LOW must be below HIGH");
    const std::int64_t steps = parse_whole(option, parts[2], 2, kMostTargets) - 1;
    add(parts[0]);
    for (std::int64_t i = 1; i < steps; ++i) {
      add(fmt::format("{:.10g}", low * std::pow(high / low, static_cast<double>(i) /
                                                                static_cast<double>(steps))));
    }
    add(parts[1]);
  }
  return sweep;
}

std::vector<std::string> parse_sweep_values(const std::string& text) {
  std::vector<std::string> values;
  const auto add = [&](std::string_view value) {
    const auto decimal = canonical_decimal(trim(value));
    if (!decimal)
      reject("sweep", text, "must be NAME=FIRST:LAST:COUNT or NAME=A,B,C, with real numbers");
    if (values.size() == kMostTargets)
      reject("sweep", text, fmt::format("has more than {} values", kMostTargets));
    values.push_back(*decimal);
  };
  for (const std::string_view item :
       split(std::string_view(text).substr(text.find('=') + 1), ',')) {
    const auto parts = split(item, ':');
    if (parts.size() != 3) {
      add(item);
      continue;
    }
    add(parts[0]);
    const double first = to_double(values.back());
    const double last = number_or_nan(parts[1]);
    const auto steps = static_cast<double>(parse_whole("sweep", parts[2], 2, kMostTargets) - 1);
    for (double i = 1; i < steps; ++i) {
      // Rounded, so that 0.5:0.2:7 gives 0.35 and not its neighbour among the doubles.
      const double value = (first * (steps - i) + last * i) / steps;
      add(std::abs(value) < 1e-14 * std::abs(last - first) ? "0" : fmt::format("{:.14g}", value));
    }
    add(parts[1]);
  }
  return values;
}

std::vector<IndexRange> merged(std::vector<IndexRange> ranges) {
  std::ranges::sort(ranges, {}, &IndexRange::first);
  std::vector<IndexRange> result;
  for (const IndexRange range : ranges) {
    if (result.empty() || range.first > result.back().last + 1) result.push_back(range);
    result.back().last = std::max(result.back().last, range.last);
  }
  return result;
}

std::vector<IndexRange> parse_index_ranges(const std::string& option,
                                           const std::vector<std::string>& values) {
  constexpr std::int64_t kMostIndex = 1'000'000'000'000;
  std::vector<IndexRange> ranges;
  for (const std::string& value : values) {
    for (const std::string_view item : split(value, ',')) {
      const auto ends = ends_of(item);
      if (ends.size() > 2) reject(option, item, "must be an index, or FIRST:LAST");
      ranges.push_back({parse_whole(option, ends.front(), 1, kMostIndex),
                        parse_whole(option, ends.back(), 1, kMostIndex)});
      if (ranges.back().first > ranges.back().last)
        reject(option, item, "the range is reversed; FIRST must not exceed LAST");
    }
  }
  return merged(ranges);
}

}  // namespace qzeros
