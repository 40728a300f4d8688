#include "qzeros/job/job.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "job/values.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace qzeros {
namespace {

// With 10 points a side no step round a centred zero is cut, so it is the cheapest choice.
constexpr int kTunedSidePoints = 10;
// In a lower strip every edge runs so close to the poles that a census takes hours.
constexpr double kLowestStrip = 0.2;

void forbid(const Settings& settings, std::initializer_list<const char*> options,
            const std::string& reason) {
  for (const char* option : options) {
    if (settings.contains(option)) throw InputError(fmt::format("--{} {}", option, reason));
  }
}

/// The pair with the lowest strip, or with the highest.
Target extreme_target(const Job& job, bool highest) {
  const auto a = std::ranges::minmax(job.a, {}, to_double);
  const auto d = std::ranges::minmax(job.d, {}, to_double);
  return {highest ? a.max : a.min, highest ? d.min : d.max, "", {}};
}

void select_zeros(const Settings& settings, Job& job) {
  const Target lowest = extreme_target(job, false);
  const double top = lowest.shape().strip_top();
  if (const auto* family = value_of(settings, "family"))
    job.family = parse_family("family", *family);
  if (settings.contains("zeros")) job.zeros = parse_index_ranges("zeros", settings.at("zeros"));
  if (const auto* file = value_of(settings, "ordinates")) {
    forbid(settings, {"zeros", "family"},
           "cannot be combined with --ordinates, which chooses the zeros");
    std::size_t above = 0;
    job.zeros = read_ordinates(*file, top, above);
    const std::string place =
        fmt::format("above the strip, which ends at {:.6g} for {}", top, lowest.describe());
    if (job.zeros.empty()) reject("ordinates", *file, "all its zeros lie " + place);
    if (above > 0)
      job.warnings.push_back(
          fmt::format("{} ordinates in {} are left out: they lie {}", above, *file, place));
  }
  if (job.zeros.empty()) return forbid(settings, {"family"}, "needs --zeros");

  const std::int64_t last = job.zeros.back().last;
  const bool zeta = job.family == Family::kZeta;
  const bool countable = top < approximate_ordinate(kMostClassicalIndex);
  const std::int64_t below = !zeta       ? count_eta_below(top)
                             : countable ? count_zeta_below(top)
                                         : kMostClassicalIndex;
  if (last > kMostClassicalIndex && below >= kMostClassicalIndex) {
    reject("zeros", std::to_string(last),
           fmt::format("the highest index is {}", kMostClassicalIndex));
  }
  if (last > below) {
    reject("zeros", std::to_string(last),
           fmt::format("this zero lies above the strip, which for {} ends at Im k = {:.6g} and "
                       "holds {} classical zeros of the family {}",
                       lowest.describe(), top, below, family_name(job.family)));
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
  if (job.im) {
    const Interval heights = census_heights(lowest.shape(), job.im);
    if (job.im->low < 0 || job.im->high > lowest.shape().strip_top() ||
        heights.low >= heights.high) {
      reject("im", job.resolved.at("im")[0],
             fmt::format("must lie within the strip, 0:{:.10g} for {}", lowest.shape().strip_top(),
                         lowest.describe()));
    }
    if (job.im->high > approximate_ordinate(kMostClassicalIndex) * 0.99) {
      reject("im", job.resolved.at("im")[0],
             fmt::format("reaches past the limit of {} classical zeros", kMostClassicalIndex));
    }
  }
  const double widest = widest_census(lowest.shape());
  if (job.re && std::max(-job.re->low, job.re->high) > widest) {
    reject("re", job.resolved.at("re")[0],
           fmt::format("must lie within -{0}:{0} for {1}", widest, lowest.describe()));
  }
  const Target highest = extreme_target(job, true);
  const Interval heights = census_heights(highest.shape(), job.im);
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

void check_series_length(const Job& job) {
  const Target highest = extreme_target(job, true);
  const Shape shape = highest.shape();
  double y = census_heights(shape, job.im).high;
  if (!job.zeros.empty()) y = ordinate_near(job.family, job.zeros.back().last);
  const double terms = estimate_series_length(shape, {0, y}) * std::sqrt(shape.a / shape.d);
  if (terms < kMostSeriesTerms / 2.0) return;
  throw InputError(
      fmt::format("--digits and --certify need the series, which for {} has about {:.2g} terms; "
                  "the limit is {:.2g}",
                  highest.describe(), terms, kMostSeriesTerms / 2.0));
}

void resolve_zeta(const Settings& settings, Job& job) {
  forbid(settings, {"param", "starts", "start-points"}, "needs --function");
  if (!settings.contains("a"))
    throw InputError("nothing to compute: give a job file, --a or --function");
  job.resolved["a"] = job.a = parse_sweep("a", settings.at("a"));
  job.resolved["d"] = job.d =
      parse_sweep("d", settings.contains("d") ? settings.at("d") : std::vector<std::string>{"2"});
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
    job.skip.emplace_back(parse_family("skip", parts[0]),
                          parse_whole("skip", parts[1], 1, kMostClassicalIndex));
    job.resolved["skip"].push_back(fmt::format("{}:{}", parts[0], job.skip.back().second));
  }
  check_size(job);
}

void resolve_formula(const Settings& settings, Job& job) {
  forbid(settings, {"a", "d", "zeros", "family", "ordinates", "start", "skip"},
         "belongs to the sharp q-zeta and cannot be combined with --function; a formula's "
         "constants are set with --param");
  job.formula = *value_of(settings, "function");
  job.resolved["function"] = {job.formula};
  if (settings.contains("param")) job.parameters = parse_parameters(settings.at("param"));
  for (const auto& [name, value] : job.parameters)
    job.resolved["param"].push_back(fmt::format("{}={}", name, value));
  if (!job.formula.starts_with(kCompiledPrefix)) [[maybe_unused]]
    const Formula checked(job.formula, job.parameters);

  if (const auto* file = value_of(settings, "starts")) {
    forbid(settings, {"start-points"}, "cannot be combined with --starts");
    for (const PointRow& row : read_points(*file)) job.starts.push_back(to_complex(row.point));
  } else if (settings.contains("start-points")) {
    for (const std::string& text : settings.at("start-points")) {
      const auto point = parse_point(text);
      if (!point) reject("start-points", text, "must be a number such as 1.5+2i");
      job.starts.push_back(to_complex(*point));
    }
  }
  for (const Complex z : job.starts)
    job.resolved["start-points"].push_back(fmt::format("{}{:+}i", z.real(), z.imag()));
  if (job.re.has_value() != job.im.has_value() || (!job.re && job.starts.empty())) {
    throw InputError("--function needs a box (both --re and --im) or --starts");
  }
}

}  // namespace

const char* family_name(Family family) {
  static constexpr std::array kNames{"zeta", "eta", "other", "start"};
  return kNames.at(static_cast<std::size_t>(family));
}

double ordinate_near(Family family, std::int64_t index) {
  return family == Family::kEta ? eta_ordinate(index) : approximate_ordinate(index);
}

Shape Target::shape() const { return {to_double(a), to_double(d)}; }

std::string Target::describe() const {
  constexpr std::size_t kLongest = 70;
  if (is_zeta()) return fmt::format("a = {}, d = {}", a, d);
  std::string text = formula.size() > kLongest ? formula.substr(0, kLongest) + "..." : formula;
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

Target Job::target(std::size_t index) const {
  if (a.empty()) return {"", "", formula, parameters};
  return {a.at(index / d.size()), d[index % d.size()], "", {}};
}

bool Job::has_census() const {
  return a.empty() ? re.has_value() : zeros.empty() && start == StartMethod::kContinuation;
}

Parameters parse_parameters(const std::vector<std::string>& assignments) {
  Parameters parameters;
  for (const std::string& assignment : assignments) {
    const auto parts = split(assignment, '=');
    if (parts.size() != 2) reject("param", assignment, "must be NAME=VALUE");
    parameters[std::string(trim(parts[0]))] = trim(parts[1]);
  }
  return parameters;
}

Job resolve_job(const Settings& settings) {
  Job job;
  for (auto [option, interval] : {std::pair{"re", &job.re}, {"im", &job.im}}) {
    if (const auto* text = value_of(settings, option)) {
      *interval = parse_interval(option, *text);
      job.resolved[option] = {fmt::format("{}:{}", (*interval)->low, (*interval)->high)};
    }
  }
  (value_of(settings, "function") != nullptr ? resolve_formula : resolve_zeta)(settings, job);

  const auto whole = [&](const char* option, int& value, int least, std::int64_t most) {
    if (const auto* text = value_of(settings, option))
      value = static_cast<int>(parse_whole(option, *text, least, most));
    if (value != 0) job.resolved[option] = {std::to_string(value)};
  };
  whole("side-points", job.procedure.side_points, 2, 1000);
  whole("integrations", job.procedure.integrations, 1, 20);
  whole("tries", job.procedure.tries, 1, 10);
  whole("variants", job.variants, 1, 20);
  whole("digits", job.digits, 1, kMostDigits);
  if (const auto* text = value_of(settings, "half-width")) {
    job.half_width = parse_real("half-width", *text, 1e-100, job.a.empty() ? 1e100 : 2);
    job.resolved["half-width"] = {fmt::format("{}", job.half_width)};
  }
  job.certify = flag_of(settings, "certify");
  if (job.certify) job.resolved["certify"] = {"true"};
  if (!job.a.empty() && (job.digits > 0 || job.certify)) check_series_length(job);
  if (const auto* text = value_of(settings, "shard")) {
    job.shard = parse_shard(*text);
    job.resolved["shard"] = {fmt::format("{}/{}", job.shard->index, job.shard->count)};
  }
  return job;
}

RunOptions resolve_run_options(const Settings& settings) {
  RunOptions options;
  if (const auto* text = value_of(settings, "output")) {
    if (text->empty()) reject("output", "", "must name a file");
    options.output = *text;
  }
  if (const auto* text = value_of(settings, "threads"))
    options.threads = static_cast<int>(parse_whole("threads", *text, 1, 1024));
  if (const auto* text = value_of(settings, "time-limit"))
    options.time_limit = parse_duration("time-limit", *text);
  if (const auto* text = value_of(settings, "checkpoint-interval")) {
    options.checkpoint_interval = parse_real("checkpoint-interval", *text, 0, 86400);
  }
  options.resume = flag_of(settings, "resume");
  options.force = flag_of(settings, "force");
  options.dry_run = flag_of(settings, "dry-run");
  return options;
}

}  // namespace qzeros
