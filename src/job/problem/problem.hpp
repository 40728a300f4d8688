// All that differs between the kinds of function: ζ#, a formula, compiled code. Input, planning and
// work ask a Problem, and never ask what kind it is. Only choose.cpp knows that.
#pragma once

#include <memory>

#include "job/problem/point_value.hpp"
#include "job/problem/starts.hpp"
#include "qzeros/job/estimate.hpp"
#include "solver/root_refiner.hpp"

namespace qzeros {

/// The cost of a task that cannot be foreseen: long enough not to be taken for brief.
inline constexpr double kUnknownSeconds = 1;
inline constexpr double kFileBytesPerZero = 920;

/// Ways to refine a root, the first choice first.
using Refiners = std::vector<std::function<std::unique_ptr<RootRefiner>()>>;

struct Searched {
  Findings findings;
  std::string remark;
};

/// What a census cannot see.
struct Caveat {
  std::string remark;
  bool too_wide = false;  ///< Whether zeros are expected just beyond the region.
};

/// One target of a job. The master makes one for each plan, and a worker one for each task, so
/// making one must be cheap. It serves one thread, except that after `require_function` several
/// may call `value_at`.
class Problem {
 public:
  virtual ~Problem() = default;

  // What it is called.

  virtual std::string label() const = 0;
  /// The columns a and d of a result; NaN where they do not apply.
  virtual Shape shape() const { return {kNaN, kNaN}; }
  /// Whether its zeros are named after classical limits.
  virtual bool has_limits() const { return false; }
  /// What a default output's name says of the job, and whether that is all there is to say.
  virtual std::pair<std::string, bool> file_stem(const Job& /*job*/) const { return {"", false}; }

  // Its evaluators.

  /// Throws InputError if this program cannot evaluate it. `source` names where it came from.
  virtual void require_function(const std::string& /*source*/) const {}
  virtual const AnalyticFunction& exact() const = 0;
  /// Has the same zeros.
  virtual const AnalyticFunction& quick() const { return exact(); }
  /// For `qzeros eval`. The first throws InputError for a point that is out of range.
  virtual void check_point(const DecimalPoint& /*point*/) const {}
  virtual PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const = 0;

  // Its starts.

  virtual std::unique_ptr<Starts> starts(const Job& job) const = 0;
  /// A record for each start of the task: ready for its first variant, or else with its fate.
  virtual std::vector<Record> begin(const LocateTask& task) const = 0;
  /// The greatest half-width of a first rectangle that a job may ask for.
  virtual double widest_rectangle() const = 0;
  /// The paper's b at a zero; NaN without a series.
  virtual double series_length(Complex /*z*/) const { return kNaN; }

  // Its census.

  virtual bool has_census(const Job& job) const = 0;
  /// Why this target of a sweep has nothing of what the job asks for; empty if it has.
  virtual std::string out_of_reach(const Job& /*job*/) const { return ""; }
  virtual Census census(const Job& job) const = 0;
  /// Zeros outside this are set aside. The census is `settled` once it will widen no more.
  virtual Box listed_region(const Job& job, const Census& census, bool settled) const = 0;
  /// The longest first step along an edge of the box.
  virtual double census_step(const Box& box) const = 0;
  /// If so, poles may cancel zeros in a count, and every box must be searched.
  virtual bool may_have_poles() const = 0;
  /// Whether a search takes its box as it is, and counts for itself. There are then no CountTasks.
  virtual bool searches_closed_boxes(const Job& /*job*/) const { return false; }
  virtual Searched search(const SearchTask& task) const {
    return {search_box(quick(), task.box, task.known), ""};
  }
  /// Whether a closed search may show more at a zero than rectangles and Newton steps do.
  virtual bool hides_roots() const { return false; }
  virtual Caveat caveat(const Job& job, const Box& region) const = 0;
  /// Whether a job could have asked for this region.
  virtual bool can_search(const Box& box) const = 0;

  // Its proofs.

  virtual Refiners refiners(const RootGuess& guess, Method method) const = 0;
  /// Why the name is not that of the zero at z; empty if it is.
  virtual std::string check_name(const Name& /*name*/, Complex /*z*/) const {
    return "its name is wrong: this function has no classical limits";
  }
  /// The function is a product of whole powers of factors without poles. These are the exponents.
  virtual std::vector<std::int32_t> factor_exponents() const { return {1}; }
  /// The length of the pieces into which a side of the box is cut for the proof of the count.
  virtual double edge_piece(const Box& box, bool horizontal) const = 0;
  virtual ProvedPath prove_part(const ProofTask& task) const = 0;

  // Its costs.

  /// Throws InputError if the job, whose costliest target this is, cannot be done.
  virtual void check_job(const Job& /*job*/) const {}
  virtual double seconds(const Task& task) const = 0;
  virtual Estimate estimate(const Job& job) const = 0;
};

/// `compiled` is the function of a target whose formula begins with kCompiledPrefix.
std::unique_ptr<Problem> make_problem(const Target& target,
                                      const AnalyticFunction* compiled = nullptr);

/// Reads the options that belong to one kind of function, and gives the costliest target.
Target read_problem(const Settings& settings, Job& job);

/// The options that stand for a function of the library's user, and why its list in this box may be
/// incomplete whatever the search finds.
std::pair<Settings, std::string> options_for(const AnalyticFunction& f, const Box& box);

/// The function of `qzeros eval`, which has no job.
Target read_single_target(const std::string& a, const std::string& d,
                          const std::optional<std::string>& formula,
                          const std::vector<std::string>& parameters);

}  // namespace qzeros
