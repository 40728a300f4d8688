// Which region of a function is counted, and how its boxes are searched.
#pragma once

#include "qzeros/job/task.hpp"

namespace qzeros {

struct Searched {
  Findings findings;
  std::string remark;
};

/// What a census cannot see.
struct Caveat {
  std::string remark;
  bool too_wide = false;  ///< Whether zeros are expected just beyond the region.
};

class CensusRules {
 public:
  virtual ~CensusRules() = default;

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
  virtual bool searches_closed_boxes() const { return false; }
  /// Whether the master searches the whole region, and the workers only give it values.
  virtual bool searches_by_values() const { return false; }
  virtual Searched search(const SearchTask& task) const = 0;
  /// Whether a closed search may show more at a zero than rectangles and Newton steps do.
  virtual bool hides_roots() const { return false; }
  virtual Caveat caveat(const Job& job, const Box& region) const = 0;
  /// Whether a job could have asked for this region.
  virtual bool can_search(const Box& box) const = 0;
};

}  // namespace qzeros
