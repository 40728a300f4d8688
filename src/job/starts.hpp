// Which starts a target has, and their batches.
#pragma once

#include <array>

#include "qzeros/job/job.hpp"

namespace qzeros {

struct Batch {
  Family family;
  IndexRange indices;
};

/// The job's own starts are accounted for whatever becomes of them. A census also sends out probes,
/// starts from above and below its region, whose zeros may move into it.
class Starts {
 public:
  Starts(const Job& job, const Target& target);

  /// The own starts and the first probes, the highest first.
  std::vector<Batch> first_batches();
  /// More probes, given the least and greatest ordinates of starts that reached the region's
  /// heights.
  std::vector<Batch> more_probes(double lowest, double highest);

  bool is_own(Family family, std::int64_t index) const;

 private:
  void cut(Family family, IndexRange range, std::vector<Batch>& batches) const;
  std::vector<Batch> cover(Interval heights);

  const Job& job_;
  Target target_;
  Interval heights_;
  std::int64_t batch_size_ = 1;
  std::array<IndexRange, 2> own_;     ///< Of the families zeta and eta, in a census.
  std::array<IndexRange, 2> issued_;  ///< Likewise.
};

}  // namespace qzeros
