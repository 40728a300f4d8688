// The options that belong to ζ#: its parameters, which zeros, and the limits of their size.
#include <fmt/format.h>

#include <algorithm>

#include "job/input/option_values.hpp"
#include "job/input/ordinates.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/zeta/parts.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/zeta/classical.hpp"

namespace qzeros {
namespace {

// With 10 points a side no step round a centred zero is cut, so it is the cheapest choice.
constexpr int kTunedSidePoints = 10;
// In a lower strip every edge runs so close to the poles that a census takes hours.
constexpr double kLowestStrip = 0.2;

/// The pair with the lowest strip, or with the highest.
Target extreme_target(const Job& job, bool highest) {
  const auto a = std::ranges::minmax(job.a, {}, to_double);
  const auto d = std::ranges::minmax(job.d, {}, to_double);
  return {highest ? a.max : a.min, highest ? d.min : d.max, "", job.parameters};
}

/// Whether the zero of a limit above the strip moves down into it.
bool comes_down(const Shape& shape, Family family, std::int64_t index) {
  if (index > kMostClassicalIndex ||
      ordinate_near(shape.cutoff, family, index) > highest_limit(shape))
    return false;
  LocateTask task;
  task.family = family;
  task.indices = {index, index};
  return begin_at_limits(shape, task).at(0).status != Status::kLeftStrip;
}

std::int64_t limits_below(Cutoff cutoff, Family family, double top) {
  return family == Family::kEta || top < approximate_ordinate(cutoff, kMostClassicalIndex)
             ? count_limits_below(cutoff, family, top)
             : kMostClassicalIndex;
}

Family family_of(const Job& job, const std::string& option, std::string_view text) {
  const Family family = parse_family(option, text);
  if (family == Family::kEta && !extreme_target(job, true).shape().cutoff.is_plus())
    reject(option, text, "only the cut-off plus has the family eta");
  return family;
}

/// Words for a zero that the strip does not hold; empty if it does.
std::string above_strip(const Target& target, Family family, std::int64_t index) {
  const double top = target.shape().strip_top();
  const std::int64_t below = limits_below(target.shape().cutoff, family, top);
  if (index <= below || comes_down(target.shape(), family, index)) return "";
  return fmt::format(
      "above the strip, which for {} ends at Im k = {:.6g} and holds {} classical zeros of the "
      "family {}",
      target.describe(), top, below, family_name(family));
}

void select_zeros(const Settings& settings, Job& job) {
  const Target highest = extreme_target(job, true);
  const double top = highest.shape().strip_top();
  const Cutoff cutoff = highest.shape().cutoff;
  const bool scattered = limits_are_scattered(highest.shape());
  if (const auto* family = value_of(settings, "family"))
    job.family = family_of(job, "family", *family);
  if (settings.contains("zeros") && settings.at("zeros") != std::vector<std::string>{"all"})
    job.zeros = parse_index_ranges("zeros", settings.at("zeros"));
  if (const auto* file = value_of(settings, "ordinates")) {
    forbid(settings, {"zeros", "family"},
           "cannot be combined with --ordinates, which chooses the zeros");
    std::size_t above = 0;
    job.zeros = read_ordinates(*file, cutoff, scattered ? highest_limit(highest.shape()) : top,
                               above, job.warnings);
    const std::string place =
        fmt::format("above the strip, which ends at {:.6g} for {}", top, highest.describe());
    if (job.zeros.empty()) reject("ordinates", *file, "all its zeros lie " + place);
    if (above > 0)
      job.warnings.push_back(
          fmt::format("{} ordinates in {} are left out: they lie {}", above, *file, place));
  }
  if (job.zeros.empty()) return forbid(settings, {"family"}, "needs --zeros");

  const std::int64_t last = job.zeros.back().last;
  if (last > kMostClassicalIndex && limits_below(cutoff, job.family, top) >= kMostClassicalIndex) {
    reject("zeros", std::to_string(last),
           fmt::format("the highest index is {}", kMostClassicalIndex));
  }
  // The last of several says nothing of the others then, and is set aside if it leaves the strip.
  const bool one_of_several =
      scattered && last > job.zeros.front().first && last <= kMostClassicalIndex &&
      ordinate_near(cutoff, job.family, last) < highest_limit(highest.shape());
  if (const std::string fault = one_of_several ? "" : above_strip(highest, job.family, last);
      !fault.empty())
    reject("zeros", std::to_string(last), "this zero lies " + fault);
  if (const std::string fault =
          job.target_count() > 1 ? above_strip(extreme_target(job, false), job.family, last) : "";
      !fault.empty()) {
    job.warnings.push_back(fmt::format(
        "zero {} lies {}. The sweep goes on, and sets aside each start that is above its strip",
        last, fault));
  }
  job.resolved["family"] = {family_name(job.family)};
  for (const IndexRange range : job.zeros)
    job.resolved["zeros"].push_back(fmt::format("{}:{}", range.first, range.last));
}

void check_size(const Job& job) {
  const Target lowest = extreme_target(job, false);
  if (lowest.shape().strip_top() < kLowestStrip) {
    throw InputError(
        fmt::format("--a and --d: the strip for {} is only {:.2g} high; the limit is {}",
                    lowest.describe(), lowest.shape().strip_top(), kLowestStrip));
  }
  const Target highest = extreme_target(job, true);
  const Interval heights = census_heights(highest.shape(), job.im);
  if (job.im) {
    if (job.im->low < 0 || job.im->high > highest.shape().strip_top() ||
        heights.low >= heights.high) {
      reject("im", job.resolved.at("im")[0],
             fmt::format("must lie within the strip, 0:{:.10g} for {}", highest.shape().strip_top(),
                         highest.describe()));
    }
    if (job.im->high > approximate_ordinate(highest.shape().cutoff, kMostClassicalIndex) * 0.99) {
      reject("im", job.resolved.at("im")[0],
             fmt::format("reaches past the limit of {} classical zeros", kMostClassicalIndex));
    }
  }
  const double widest = widest_census(lowest.shape());
  if (job.re && std::max(-job.re->low, job.re->high) > widest) {
    reject("re", job.resolved.at("re")[0],
           fmt::format("must lie within -{0}:{0} for {1}", widest, lowest.describe()));
  }
  double starts = estimate_zeros_below(highest.shape(), heights.high) -
                  estimate_zeros_below(highest.shape(), heights.low);
  if (!job.zeros.empty()) starts = 0;
  for (const IndexRange range : job.zeros) starts += static_cast<double>(range.size());
  if (starts > kMostStarts) {
    throw InputError(
        fmt::format("{} has about {:.3g} zeros to find; the limit for one pair is {}, so choose "
                    "some with --zeros or --im",
                    highest.describe(), starts, kMostStarts));
  }
}

}  // namespace

std::string moved_bounds(const Shape& shape, const std::optional<Interval>& im) {
  if (!im) return "";
  const Interval heights = census_heights(shape, im);
  if (heights.low == im->low && heights.high == im->high) return "";
  return fmt::format(
      "the window Im {}:{} was moved to {:.10g}:{:.10g}, since an edge must keep clear of the real "
      "axis and of the poles; nearer to them nothing is searched",
      im->low, im->high, heights.low, heights.high);
}

Target read_zeta_options(const Settings& settings, Job& job) {
  for (const auto& [option, interval] : {std::pair{"re", job.re}, {"im", job.im}}) {
    if (interval && interval->low == interval->high)
      reject(option, job.resolved.at(option)[0], "the range is empty; LOW must be below HIGH");
  }
  forbid(settings, options_with(kOfFunction), "needs --function");
  read_value_options(settings, job);
  if (!settings.contains("a"))
    throw InputError("nothing to compute: give a job file, --a, --function or --pulse");
  job.resolved["a"] = job.a = parse_sweep("a", settings.at("a"));
  job.resolved["d"] = job.d =
      parse_sweep("d", settings.contains("d") ? settings.at("d") : std::vector<std::string>{"2"});
  if (const auto* text = value_of(settings, "cutoff")) {
    const Cutoff cutoff = parse_cutoff(*text);
    write_cutoff(cutoff, job.parameters);
    if (!cutoff.is_plus()) job.resolved["cutoff"] = {cutoff_name(cutoff)};
  }
  if (job.target_count() > kMostTargets) {
    throw InputError(fmt::format("--a and --d make {} pairs; the limit is {}", job.target_count(),
                                 kMostTargets));
  }
  if (const auto* start = value_of(settings, "start");
      start != nullptr && *start != "continuation") {
    if (*start != "linear") reject("start", *start, "must be continuation or linear");
    job.start = StartMethod::kLinear;
  }
  job.resolved["start"] = {job.start == StartMethod::kLinear ? "linear" : "continuation"};
  if (job.start == StartMethod::kContinuation) job.procedure.side_points = kTunedSidePoints;
  select_zeros(settings, job);
  if (job.start == StartMethod::kLinear && job.family != Family::kZeta) {
    throw InputError("--start linear covers the family zeta only");
  }
  if (!job.has_census())
    forbid(settings, {"re", "im", "skip"},
           "belongs to the census, which --zeros, --ordinates and --start linear leave out");
  for (const std::string& name :
       settings.contains("skip") ? settings.at("skip") : std::vector<std::string>{}) {
    const auto parts = split(name, ':');
    if (parts.size() != 2) reject("skip", name, "must be FAMILY:INDEX, as in zeta:3");
    job.skip.emplace_back(family_of(job, "skip", parts[0]),
                          parse_whole("skip", parts[1], 1, kMostClassicalIndex));
    job.resolved["skip"].push_back(fmt::format("{}:{}", parts[0], job.skip.back().second));
  }
  check_size(job);
  const Target lowest = extreme_target(job, false);
  if (job.im && job.im->high > lowest.shape().strip_top()) {
    job.warnings.push_back(
        fmt::format("the strip for {} ends at Im k = {:.6g}. The sweep goes on, and cuts the "
                    "window to each strip",
                    lowest.describe(), lowest.shape().strip_top()));
  } else if (const std::string moved = moved_bounds(lowest.shape(), job.im); !moved.empty()) {
    job.warnings.push_back(moved);
  }
  return extreme_target(job, true);
}

}  // namespace qzeros
