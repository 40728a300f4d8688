// Joins the stays that the tasks have traced into branches, and holds them against the roots that
// the searches have found. Here t rises along the sweep.
#pragma once

#include <map>

#include "job/branch_options.hpp"
#include "solver/follow/traced.hpp"

namespace qzeros {

struct ListedRoot {
  Complex z;
  double error = 0;
  std::int32_t order = 1;
  bool on_edge = false;
  std::int64_t stay = BranchEvent::kNone;
};

class BranchSet {
 public:
  /// `sign` turns its t into ours. `backwards` tells that it was traced against the sweep.
  void add(Traced traced, double sign, bool backwards);
  /// Joins the stays that end at t with those that begin there. With `all_of_them`, one that is
  /// left over is a doubt.
  void join_at(double t, bool all_of_them);
  /// A noisy or slow root may be on the line, within its error, where two tasks join. Then neither
  /// has seen it cross.
  void add_crossings_at_joins(CrossLine line, const std::vector<double>& joins);
  /// Gives each root its stay. Gives the passages in `box` that have no root.
  std::vector<Complex> match(double t, std::vector<ListedRoot>& roots, const Box& box) const;
  /// The passages at t with their stays, one for each branch.
  std::vector<std::pair<std::int64_t, const Passage*>> passages_at(double t) const;

  /// For each stay the number of its branch. They count from 1, in the order of their beginnings.
  std::vector<std::int64_t> numbers() const;

  Traced all;

 private:
  std::int64_t leader_of(std::int64_t stay) const;

  std::vector<std::int64_t>
      leaders_;  ///< For each stay the one before it on its branch, or itself.
  std::multimap<double, std::pair<std::int64_t, std::size_t>> passages_;
};

}  // namespace qzeros
