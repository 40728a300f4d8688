// What to compute, checked and with every default filled in.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>

#include "qzeros/function/formula.hpp"
#include "qzeros/job/settings.hpp"
#include "qzeros/solver/procedure.hpp"
#include "qzeros/solver/sector.hpp"
#include "qzeros/zeta/strip.hpp"

namespace qzeros {

inline constexpr Interval kLimitsOfA{1e-2, 1e15};
inline constexpr Interval kLimitsOfD{1e-4, 1e6};
inline constexpr std::int64_t kMostTargets = 100'000;
inline constexpr std::int64_t kMostStarts = 2'500'000;  ///< For one pair (a, d).
inline constexpr std::int64_t kMostDigits = 100'000;
inline constexpr std::int64_t kMostShards = 100'000;
inline constexpr std::size_t kMostWindows = 1000;

/// The numbers are stored in checkpoints.
enum class Family : std::uint8_t { kZeta = 0, kEta = 1, kOther = 2, kStart = 3 };
enum class StartMethod : std::uint8_t { kContinuation = 0, kLinear = 1 };

/// The evaluator behind long digits and proofs of ζ#.
enum class Method : std::uint8_t { kCheaper = 0, kSeries = 1, kContour = 2 };

const char* family_name(Family family);
/// The height of a classical limit, to within a few spacings.
double ordinate_near(Family family, std::int64_t index);

struct IndexRange {
  std::int64_t first = 1;
  std::int64_t last = 0;

  std::int64_t size() const { return last - first + 1; }
};

struct Shard {
  int index = 1;
  int count = 1;
};

/// One function whose zeros are wanted: ζ# for one pair (a, d), or a formula.
struct Target {
  std::string a, d;
  std::string formula;
  Parameters parameters;

  bool is_zeta() const { return !a.empty(); }
  Shape shape() const;
  std::string describe() const;
};

/// What the user has said of a function that gives only values.
struct ValueRules {
  double noise = 0;                                ///< The relative accuracy; 0 to measure it.
  std::optional<std::vector<Complex>> poles = {};  ///< All of them, if they are known.
  std::int64_t max_evaluations = 0;                ///< 0 for no limit of the user's.
  std::int32_t batch = 0;                          ///< The most points in a task; 0 to choose.
  double absolute_noise = 0;                       ///< An error that does not shrink near a zero.
  double resolution = 0;  ///< The largest gap between samples on the edge; 0 to choose it.
  std::vector<std::array<Complex, 2>> cuts = {};  ///< The ends of straight branch cuts.
};

/// The line on which Re z, or Im z, has this value.
struct CrossLine {
  bool of_im = false;
  double at = 0;
};

struct Job {
  std::vector<std::string> a, d;  ///< Exact decimals; the job covers all pairs.
  std::string formula;
  Parameters parameters;

  StartMethod start = StartMethod::kContinuation;
  Family family = Family::kZeta;
  std::vector<IndexRange> zeros;  ///< Empty for the whole strip.
  std::vector<std::pair<Family, std::int64_t>> skip;
  std::vector<Complex> starts;
  std::optional<Interval> re, im;

  ProcedureOptions procedure;
  int variants = 4;
  double half_width = 0;  ///< 0 to choose it from the start.
  int digits = 0;
  bool certify = false;
  std::optional<Shard> shard;

  /// The same job in one spelling, with the contents of files in place of their names.
  Settings resolved;
  /// What the user should know of how the input was read.
  std::vector<std::string> warnings;

  bool prove = false;  ///< The count; `certify` is then set too.
  Method method = Method::kCheaper;
  bool traces = true;
  std::string sweep_name;  ///< The parameter of a formula that is swept, if one is.
  std::vector<std::string> sweep_values;
  /// Plans it as format 1 did, to read an unfinished run of that format.
  bool as_format_1 = false;
  /// Where `re` or `im` has several ranges: this job for each of their pairs. Each function is then
  /// a target once for each window, and `re` and `im` here are those of the first.
  std::vector<Job> windows;
  /// If not 0, it is planned as that format did. `as_format_1` is the same as 1 here.
  int planned_as_format = 0;
  /// A round region. `re` and `im` are then those of the box round it.
  std::optional<Sector> sector = {};
  ValueRules values = {};
  /// Targets that are given one by one, as pulses are. `formula` is then that of the first.
  std::vector<Target> listed = {};
  bool branches = false;              ///< Whether the roots of a sweep are joined into curves.
  std::vector<CrossLine> lines = {};  ///< A branch that crosses one of these makes an event.

  std::size_t target_count() const {
    return std::max<std::size_t>({1, a.size() * d.size(), sweep_values.size(), listed.size()}) *
           window_count();
  }
  std::size_t window_count() const { return std::max<std::size_t>(1, windows.size()); }
  /// The job whose `re` and `im` are those of a target.
  const Job& window_of(std::size_t target) const {
    return windows.empty() ? *this : windows[target % windows.size()];
  }
  /// The place of a target's function in the sweep.
  std::size_t sweep_place(std::size_t target) const { return target / window_count(); }
  Target target(std::size_t index) const;
  bool has_census() const;
};

/// How to run a job; none of this changes a result.
struct RunOptions {
  std::filesystem::path output;
  int threads = 0;  ///< 0 for the cores that a rank has.
  bool resume = false;
  bool force = false;
  bool dry_run = false;
  double time_limit = kInfinity;
  double checkpoint_interval = 15;
  std::vector<std::filesystem::path> from = {};  ///< Older results, whose work is not done again.
  /// The seconds that an outside program may take for a value. Unless this is set, none is run.
  double command_timeout = 0;
};

/// A `function` that begins with this stands for a C++ function, and is not parsed.
inline constexpr std::string_view kCompiledPrefix = "C++: ";
/// Likewise, a function in C++ or Python that gives only values, and an outside program.
inline constexpr std::string_view kValuesPrefix = "values of: ";
inline constexpr std::string_view kCommandPrefix = "command: ";

/// These throw InputError.
Job resolve_job(const Settings& settings);
RunOptions resolve_run_options(const Settings& settings);
/// `option` is "a" or "d". Gives the canonical decimal.
std::string parse_shape_value(const std::string& option, std::string_view text);
/// "3", "1:9" and lists of them, sorted and without overlap.
std::vector<IndexRange> parse_index_ranges(const std::string& option,
                                           const std::vector<std::string>& values);
Parameters parse_parameters(const std::vector<std::string>& assignments);

}  // namespace qzeros
