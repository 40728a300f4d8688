// Tasks and their results. A task is a plain value, and its result depends on nothing else: not on
// the rank, the thread, or what ran before. So a checkpoint is just a map from tasks to results.
#pragma once

#include <variant>

#include "qzeros/job/job.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros {

/// The numbers are stored in checkpoints.
enum class Status : std::uint8_t {
  kFound = 0,
  kLeftStrip = 1,
  kOutside = 2,  ///< A zero, but not in the region that was asked for.
  kUnresolved = 3,
  kRetry = 4,  ///< Waits for its next variant.
};

/// Whether a followed root is known to be the one that its start had at a sweep's first value. The
/// numbers are stored in checkpoints.
enum class PathKind : std::uint8_t { kNone = 0, kNumerical = 1, kProved = 2 };

/// What became of one start, or one root that a search found.
struct Record {
  Family family = Family::kOther;
  std::int64_t index = 0;
  Status status = Status::kUnresolved;
  Grade grade = Grade::kBad;
  std::int32_t order = 1;  ///< The multiplicity, negative for a pole.
  std::int32_t variant = 0;
  double y = kNaN;
  Complex za{kNaN, kNaN};  ///< The linear approximation, or the user's.
  Complex z{kNaN, kNaN};
  double error = kNaN;
  double error_tenth = kNaN;     ///< The paper's de.
  double value_ratio = kNaN;     ///< The paper's final vv, |f(z)/f(start)|.
  double series_length = kNaN;   ///< The paper's b.
  Complex path_end{kNaN, kNaN};  ///< Of the continuation; the zero must be within `path_reach`.
  double path_reach = kInfinity;
  SearchState state;
  std::string note;
  std::string trace;  ///< An encoded Trace, which the master passes on unread.
  PathKind path = PathKind::kNone;
  Derivative derivative = {};
  Derivative norming = {};  ///< The norming constant of a soliton.
};

/// Long digits and a certificate, as exact decimals.
struct Refinement {
  Complex z{kNaN, kNaN};  ///< NaN if the zero could not be refined.
  double error = kNaN;
  std::string re, im;
  bool certified = false;
  std::string disc_re, disc_im, disc_radius;
  std::string failure;  ///< Empty if all that was asked for was done.
};

/// How the roots of the starts are followed over a parameter. The starts belong to its value
/// `first`.
struct SweepStart {
  std::string name, first;
  /// The result has the records of all starts for each of these in turn. If there are none, the one
  /// value is that of the task's target.
  std::vector<std::string> values = {};
  std::int32_t digits = 0;  ///< That the job asks for, or 1 for a certificate. A crossing is
                            ///< resolved at least so finely.
  bool graded = false;      ///< Its records have a PathKind, which those of format 4 lack.
};

/// The first variant for consecutive starts of one family, or a later variant for one of them.
struct LocateTask {
  Family family = Family::kZeta;
  IndexRange indices;
  std::vector<Complex> points;  ///< The user's starts.
  StartMethod method = StartMethod::kContinuation;
  ProcedureOptions procedure;
  std::int32_t variants = 1;
  double half_width = 0;
  double caution = 1;
  std::optional<Record> previous;
  bool drop_traces = false;
  SweepStart sweep = {};
  std::optional<ValueRules> values = {};  ///< If the function gives only values.
};

struct CountTask {
  Box box;
};

struct SearchTask {
  Box box;
  std::vector<Root> known;
  /// The box is closed and was not counted: roots may lie on its edges, and cuts may cross it.
  bool closed = false;
  /// To which roots that doubles cannot tell apart are compared, if that is more than usual.
  std::int32_t digits = 0;
  std::optional<Sector> sector = {};  ///< Only what lies in this is wanted of the box.
  ValueRules values = {};
  bool audited = false;  ///< It is a search by values, whose list an audit judges.
};

struct RefineTask {
  Complex z;
  double error = 0;
  std::int32_t order = 1;
  std::int32_t digits = 0;
  bool certify = false;
  Method method = Method::kCheaper;
  bool any_order = false;       ///< Certify poles and multiple zeros too.
  std::vector<Root> more = {};  ///< Further roots, to be refined in the same way.
};

struct Name {
  Family family = Family::kZeta;
  std::int64_t index = 0;
  double y = kNaN;
};

/// Checks a row of a result file.
struct VerifyTask {
  Refinement claim;
  std::int32_t order = 1;
  Method method = Method::kCheaper;
  std::optional<Name> name = {};
  bool cluster = false;
};

/// A part of the proof of a count: the turn of one factor of the function along a piece of the
/// boundary, or that all factors are analytic in the rectangle with these two corners.
struct ProofTask {
  static constexpr std::int32_t kInterior = -1;

  std::int32_t factor = 0;
  Complex from, to;
  Method method = Method::kCheaper;
  /// If there is one, the real parts of `from` and `to` are places along its side `side`.
  std::optional<Sector> sector = {};
  std::int32_t side = 0;
};

/// Values of a costly function, as it gives them.
struct ValuesTask {
  std::vector<Complex> points;
  bool derivatives = false;
};

/// Follows roots over a part of a sweep. A value of the parameter is given by its place, which is
/// the value itself, or its logarithm for the a of ζ#.
struct BranchTask {
  std::string name;           ///< Of the parameter.
  double from = 0, to = 0;    ///< Places, in either order.
  double range = 0;           ///< The length of the whole sweep, in places.
  std::vector<double> stops;  ///< The places at which the roots are wanted.
  std::optional<Interval> re, im;
  std::optional<Sector> sector;
  std::vector<CrossLine> lines;
  ValueRules values;
  /// Only these roots are followed, each by itself. Without any, the task searches the region, and
  /// watches its edge for roots that enter.
  std::vector<Root> seeds;
  bool prove = false;  ///< The links, and that the region has no other root. Only for a formula.
};

struct Task {
  Target target;
  std::variant<LocateTask, CountTask, SearchTask, RefineTask, VerifyTask, ProofTask, ValuesTask,
               BranchTask>
      work;
  /// That of RunOptions. It is set only on the way to a worker, and is no part of the task's key.
  double command_timeout = 0;
  bool series_only = false;  ///< Take ζ# from its defining series, in counts and in formulas too.
};

/// One of the roots that a cluster turned out to be.
struct ClusterPart {
  Refinement refinement;
  std::int32_t order = 1;
};

/// Of a search by values.
struct ValueSummary {
  std::int64_t evaluations = 0;
  double least_pair = 0;  ///< A zero and a pole that are closer may have been missed.
  std::vector<std::array<std::uint64_t, 2>> keys = {};  ///< Of its ValuesTasks.
};

struct Result {
  std::vector<Record> records;
  Count count;
  std::vector<Unresolved> unresolved;
  Refinement refinement;  ///< Of a VerifyTask too: `error` is then the distance to the zero.
  std::vector<Refinement> more = {};  ///< For the further roots of a RefineTask.
  ProvedPath path = {};
  std::string remark = {};  ///< Of a search: what the user should know, though it is no fault.
  std::vector<ClusterPart> parts =
      {};  ///< If there are any, they replace the root of a RefineTask.
  std::vector<Complex> values = {}, derivatives = {};
  ValueSummary summary = {};
  std::string traced = {};  ///< The encoded curves and events of a BranchTask.
};

std::string describe(const Task& task);

/// `compiled` is the function for a target whose formula begins with kCompiledPrefix.
Result run_task(const Task& task, const AnalyticFunction* compiled = nullptr);

/// From an encoded task to its encoded result. An error names the task.
std::string run_encoded_task(std::string_view task, const AnalyticFunction* compiled = nullptr);

}  // namespace qzeros
