// All that differs between the kinds of function. Input, planning and work ask a Problem for its
// facts, for what every kind can answer, and for the parts in optional_parts.hpp.
#pragma once

#include <memory>

#include "job/problem/kind.hpp"
#include "job/problem/optional_parts.hpp"
#include "job/problem/starts.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/estimate.hpp"

namespace qzeros {

/// The cost of a task that cannot be foreseen: long enough not to be taken for brief.
inline constexpr double kUnknownSeconds = 1;
inline constexpr double kFileBytesPerZero = 920;  ///< With its trace, before compression.

/// How the boxes of a census get their numbers. Each way is a Survey, in job/plan/survey.hpp.
enum class Surveying {
  kCounted,  ///< A box is counted first, and searched if roots may be missing.
  kClosed,   ///< A search takes its box as it is, and counts for itself.
  kWhole,    ///< One such search takes the whole region.
};

/// What is known of a function without any work.
struct Facts {
  std::string label;
  Shape shape{kNaN, kNaN};  ///< The columns a and d of a result.
  Surveying surveying = Surveying::kCounted;
  /// If so, poles may cancel zeros in a count, and every box must be searched.
  bool may_have_poles = true;
  /// The greatest half-width of a first rectangle that a job may ask for.
  double widest_rectangle = 0;
  double farthest_point = kInfinity;  ///< From 0, for `qzeros eval`.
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
  explicit Problem(Facts facts) : facts_(std::move(facts)) {}
  virtual ~Problem() = default;

  const Facts& facts() const { return facts_; }

  /// A kind has an optional part by deriving from it.
  template <class Part>
  bool has() const {
    return dynamic_cast<const Part*>(this) != nullptr;
  }
  /// Throws InputError if this kind lacks it. No plan asks for such a part, but a task or a file
  /// from elsewhere may.
  template <class Part>
  const Part& part() const {
    if (const auto* found = dynamic_cast<const Part*>(this)) return *found;
    throw InputError(std::string("this function has no ") + Part::kName);
  }

  /// Throws InputError if this program cannot evaluate it. `source` names where it came from.
  virtual void require_function(const std::string& /*source*/) const {}
  /// Throws InputError if the job, whose costliest target this is, cannot be done. Adds to its
  /// warnings what the user should know of how the function was read.
  virtual void check_job(Job& job) const = 0;
  /// The words about the job in a default output's name, and whether they tell the whole job.
  virtual std::pair<std::string, bool> file_stem(const Job& /*job*/) const { return {"", false}; }

  virtual std::unique_ptr<Starts> starts(const Job& job) const = 0;
  /// A record for each start of the task: ready for its first variant, or else final.
  virtual std::vector<Record> begin(const LocateTask& task) const = 0;

  /// Why this target of a sweep has nothing of what the job asks for; empty if it has.
  virtual std::string out_of_reach(const Job& /*job*/) const { return ""; }
  /// For a job that has one.
  virtual Census census(const Job& job) const = 0;
  /// Zeros outside this are set aside. The census is `settled` once it will widen no more.
  virtual Box listed_region(const Job& job, const Census& census, bool settled) const = 0;
  virtual Caveat caveat(const Job& /*job*/, const Box& /*region*/) const { return {}; }

  virtual double seconds(const Task& /*task*/) const { return kUnknownSeconds; }
  virtual Estimate estimate(const Job& job) const = 0;

 private:
  Facts facts_;
};

std::unique_ptr<Problem> make_problem(const Target& target, OwnCode code = {});

/// Reads the options that belong to one kind of function, and gives the costliest target.
Target read_problem(const Settings& settings, Job& job);

/// The options that stand for a function of the library's user. A Formula gets those that the
/// command line would give it, and so the same search.
Settings options_for(const AnalyticFunction& f);

/// The function of `qzeros eval`, which has no job.
Target read_single_target(const std::string& a, const std::string& d, const std::string& cutoff,
                          const std::optional<std::string>& formula,
                          const std::vector<std::string>& parameters);

}  // namespace qzeros
