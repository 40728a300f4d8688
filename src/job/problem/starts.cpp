#include "job/problem/starts.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kBatchesPerRoot = 3;  // Times the square root of the number of starts.
constexpr double kLargestBatch = 512;
// A shard refines the zeros of its own batches, so those must be many for the shards to balance.
constexpr double kLeastRefinedBatches = 4096;

}  // namespace

std::string meeting_note(Complex place) {
  return fmt::format(
      "two paths nearly meet at {:.4f}{:+.4f}i, too closely to tell which zero has this name; a "
      "census lists such zeros as 'other'",
      place.real(), place.imag());
}

std::int64_t batch_size(const Job& job, double count, Refined refined) {
  const double most = (job.digits > 0 || job.certify) && refined == Refined::kEachAlone
                          ? count / kLeastRefinedBatches
                          : kLargestBatch;
  return static_cast<std::int64_t>(
      std::max(1.0, std::min({std::sqrt(count) / kBatchesPerRoot, most, kLargestBatch})));
}

void cut_batches(const Job& job, Family family, IndexRange range, std::int64_t size,
                 std::vector<Batch>& batches) {
  for (std::int64_t first = range.first; first <= range.last;) {
    IndexRange batch{first, std::min(range.last, first + size - 1)};
    for (const auto& [skipped_family, index] : job.skip) {
      if (skipped_family == family && index >= first) batch.last = std::min(batch.last, index - 1);
    }
    if (batch.size() > 0) batches.push_back({family, batch});
    first += std::max<std::int64_t>(1, batch.size());
  }
}

void take_root(const Root& root, Record& record) {
  record.status = Status::kFound;
  record.grade = root.cluster ? Grade::kCluster : Grade::kVeryGood;
  record.order = root.order;
  record.z = root.z;
  record.error = root.error;
  record.derivative = root.derivative;
  record.norming = root.norming;
  record.note = root.on_cut ? "on a branch cut" : "";
  if (root.cluster)
    record.note = "a cluster that the function's accuracy cannot resolve; error is its radius";
}

}  // namespace qzeros
