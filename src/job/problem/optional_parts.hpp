// What only some kinds of function can do. `Problem::part` hands these out, and `kName` ends its
// complaint "this function has no ...". Code that needs only one part takes only that.
#pragma once

#include "job/problem/point_value.hpp"
#include "qzeros/job/task.hpp"
#include "solver/follow/follow.hpp"
#include "solver/proof/root_refiner.hpp"

namespace qzeros {

struct Searched {
  Findings findings;
  std::string remark;
};

/// A function that a worker can evaluate anywhere, with its derivative, and so count and search.
class Evaluators {
 public:
  static constexpr const char* kName = "evaluator with derivatives";
  virtual ~Evaluators() = default;

  virtual const AnalyticFunction& exact() const = 0;
  /// A cheaper function with the same zeros.
  virtual const AnalyticFunction& quick() const { return exact(); }
  /// Stands in for `exact` in a box, where that is costly; else null. It serves one thread.
  virtual std::unique_ptr<AnalyticFunction> model_in(const Box& /*box*/) const { return nullptr; }
  /// For `qzeros eval`.
  virtual PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const = 0;
  /// The paper's b at a zero; NaN without a series.
  virtual double series_length(Complex /*z*/) const { return kNaN; }

  /// The longest first step along an edge of the box.
  virtual double census_step(const Box& box) const = 0;
  virtual Searched search(const SearchTask& task) const = 0;
  /// Whether a closed search may show more at a zero than rectangles and Newton steps do.
  virtual bool hides_roots() const { return false; }
};

/// Ways to refine a root, the first choice first.
using Refiners = std::vector<std::function<std::unique_ptr<RootRefiner>()>>;

/// Begins the failure of a check that has shown nothing, for or against.
inline constexpr std::string_view kUndecided = "it could not be decided: ";

/// How the roots get their digits and certificates, and the counts their proofs.
class ProofRules {
 public:
  static constexpr const char* kName = "long digits or proofs";
  virtual ~ProofRules() = default;

  virtual Refiners refiners(const RootGuess& guess, Method method) const = 0;
  /// Why nothing can be proved of this function; empty if something can.
  virtual std::string why_unprovable() const { return ""; }
  /// Roots with the same answer share work, and are refined in one task.
  virtual std::optional<double> group_of(Complex /*z*/, const RefineTask& /*pattern*/) const {
    return std::nullopt;
  }
  /// The whole function in balls, for taking a cluster apart. Null where there are no clusters.
  virtual const BallFunction* for_clusters() const { return nullptr; }

  /// Whether a job could have asked for the count of this box.
  virtual bool can_count(const Box& box) const = 0;
  /// The function is a product of whole powers of factors without poles. These are the exponents.
  virtual std::vector<std::int32_t> factor_exponents() const { return {1}; }
  /// The length of the pieces into which a side of the box is cut for the proof of the count.
  virtual double edge_piece(const Box& box, bool horizontal) const = 0;
  virtual ProvedPath prove_part(const ProofTask& task) const = 0;
};

class Following {
 public:
  static constexpr const char* kName = "parameter to sweep";
  virtual ~Following() = default;

  /// The root at the values of a sweep, whose first value is this problem's.
  virtual std::vector<FollowedRoot> follow(const Root& root, const SweepStart& sweep,
                                           const ValueRules& rules) const = 0;
};

/// The zeros are named after their classical limits.
class ClassicalNames {
 public:
  static constexpr const char* kName = "classical limits";
  virtual ~ClassicalNames() = default;

  /// The start that is likely to lead to a zero which a search found.
  virtual std::optional<Name> propose_name(Complex z) const = 0;
  /// Why the name is not that of the zero at z; empty if it is.
  virtual std::string check_name(const Name& name, Complex z) const = 0;
};

/// The master searches the function, and the workers only give it values. They may be costly, so
/// only a real run asks for any.
class GivenValues {
 public:
  static constexpr const char* kName = "search by values";
  virtual ~GivenValues() = default;

  virtual Result values(const ValuesTask& task) const = 0;
};

}  // namespace qzeros
