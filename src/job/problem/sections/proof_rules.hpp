// How the roots of a function get their digits and certificates, and its counts their proofs.
#pragma once

#include "qzeros/job/task.hpp"
#include "solver/proof/root_refiner.hpp"

namespace qzeros {

/// Ways to refine a root, the first choice first.
using Refiners = std::vector<std::function<std::unique_ptr<RootRefiner>()>>;

/// Begins the failure of a check that has shown nothing, for or against.
inline constexpr std::string_view kUndecided = "it could not be decided: ";

class ProofRules {
 public:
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
  /// Why the name is not that of the zero at z; empty if it is.
  virtual std::string check_name(const Name& /*name*/, Complex /*z*/) const {
    return "its name is wrong: this function has no classical limits";
  }
  /// The function is a product of whole powers of factors without poles. These are the exponents.
  virtual std::vector<std::int32_t> factor_exponents() const { return {1}; }
  /// The length of the pieces into which a side of the box is cut for the proof of the count.
  virtual double edge_piece(const Box& box, bool horizontal) const = 0;
  virtual ProvedPath prove_part(const ProofTask& task) const = 0;
};

}  // namespace qzeros
