// The proof that a list of roots is complete: its tasks, and the sums that must agree. A run and a
// verification both use it. docs/certificates.md has the argument under "The count".
#pragma once

#include <algorithm>

#include "job/problem/optional_parts.hpp"
#include "solver/find/region.hpp"

namespace qzeros {

/// The part of a region whose count is proved, given the least real part of its roots.
Box box_to_prove(const Job& job, Box region, double leftmost_root);

class CountProof {
 public:
  CountProof(const ProofRules& problem, const Box& box, Method method,
             const std::optional<Sector>& sector = {});

  const Box& box() const { return region_.box; }
  const std::vector<ProofTask>& tasks() const { return tasks_; }
  void accept(std::size_t task, const ProvedPath& path) { paths_.at(task) = path; }

  /// A listed root, whose disc lies within `error` of z if it is `certified`.
  void add_root(Complex z, double error, std::int32_t order, bool certified);

  /// Why the count is not proved; empty if it is. Needs all results.
  std::string failure() const;
  /// Whether every task has succeeded, so that a failure is one of the list.
  bool walked() const {
    return std::ranges::all_of(paths_, [](const auto& path) { return path && path->proved; });
  }

 private:
  struct Enclosure {
    Complex z;
    double error;
  };
  struct Roots {
    std::vector<Enclosure> discs;
    std::int64_t total = 0;
  };

  void cut_side(Complex from, Complex to, double longest, std::int32_t factor);
  const char* name_of_region() const { return region_.sector ? "region" : "rectangle"; }
  void cut_round_edge(std::int32_t factor);
  std::string fault_of(const Roots& roots) const;

  Region region_;
  Method method_;
  std::vector<std::int32_t> exponents_;
  std::vector<ProofTask> tasks_;  ///< The interior, and then each factor's boundary in order.
  std::vector<std::size_t>
      loop_ends_;  ///< The places in `tasks_` after the last of each closed loop.
  std::vector<std::optional<ProvedPath>> paths_;
  Roots zeros_, poles_;
  std::int64_t uncertified_ = 0;
};

}  // namespace qzeros
