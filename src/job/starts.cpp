#include "job/starts.hpp"

#include <algorithm>

#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"

namespace qzeros {
namespace {

// Batches depend on the job alone, so that any number of ranks can resume it.
constexpr double kBatchesPerRoot = 3;  // Times the square root of the number of starts.
constexpr double kLargestBatch = 512;
constexpr double kProbeMargin = 8;  // In height.
// Probes go this many times as far from the region as the farthest one that entered it.
constexpr double kProbeReach = 3;
// Times the region's top. Where d is small, zeros come down from tens of times as high; their
// paths would cost far more than all else, so the census finds them instead, without a name.
constexpr double kHighestProbe = 2;

IndexRange between(Family family, Interval heights) {
  const auto below = family == Family::kZeta ? count_zeta_below : count_eta_below;
  return {below(heights.low) + 1, below(heights.high)};
}

double height_of(const Batch& batch) {
  if (batch.family == Family::kStart) return -static_cast<double>(batch.indices.first);
  return ordinate_near(batch.family, batch.indices.last);
}

}  // namespace

Starts::Starts(const Job& job, const Target& target) : job_(job), target_(target) {
  auto count = static_cast<double>(job.starts.size());
  for (const IndexRange range : job.zeros) count += static_cast<double>(range.size());
  if (target.is_zeta() && job.zeros.empty()) {
    heights_ = job.im.value_or(Interval{0, target.shape().strip_top()});
    own_ = {between(Family::kZeta, heights_), between(Family::kEta, heights_)};
    count = static_cast<double>(own_[0].size());
  }
  // Slow zeros go one by one, for the sake of balance; and so do those that are to be refined,
  // since a shard refines the zeros of its own batches.
  const bool slow =
      target.is_zeta() && (!has_saddle_form(target.shape()) || zeros_wander(target.shape()));
  const double most = job.digits > 0 || job.certify ? count / 4096 : kLargestBatch;
  if (!slow)
    batch_size_ = static_cast<std::int64_t>(
        std::max(1.0, std::min({std::sqrt(count) / kBatchesPerRoot, most, kLargestBatch})));
}

void Starts::cut(Family family, IndexRange range, std::vector<Batch>& batches) const {
  for (std::int64_t first = range.first; first <= range.last;) {
    IndexRange batch{first, std::min(range.last, first + batch_size_ - 1)};
    for (const auto& [skipped_family, index] : job_.skip) {
      if (skipped_family == family && index >= first) batch.last = std::min(batch.last, index - 1);
    }
    if (batch.size() > 0) batches.push_back({family, batch});
    first += std::max<std::int64_t>(1, batch.size());
  }
}

std::vector<Batch> Starts::cover(Interval heights) {
  heights.high = std::min({heights.high, kHighestProbe * heights_.high + 2 * kProbeMargin,
                           approximate_ordinate(kMostClassicalIndex)});
  std::vector<Batch> batches;
  for (const Family family : {Family::kZeta, Family::kEta}) {
    IndexRange& issued = issued_[static_cast<std::size_t>(family)];
    const IndexRange wanted = between(family, heights);
    cut(family, {wanted.first, issued.first - 1}, batches);
    cut(family, {issued.last + 1, wanted.last}, batches);
    issued = {std::min(issued.first, wanted.first), std::max(issued.last, wanted.last)};
  }
  return batches;
}

std::vector<Batch> Starts::first_batches() {
  std::vector<Batch> batches;
  if (!target_.is_zeta()) {
    cut(Family::kStart, {1, static_cast<std::int64_t>(job_.starts.size())}, batches);
  } else if (job_.has_census()) {
    for (std::size_t i = 0; i < own_.size(); ++i) issued_[i] = {own_[i].first, own_[i].first - 1};
    batches = cover(zeros_wander(target_.shape())
                        ? Interval{0, kInfinity}
                        : Interval{heights_.low - kProbeMargin, heights_.high + kProbeMargin});
  } else {
    for (const IndexRange range : job_.zeros.empty() ? std::vector{own_[0]} : job_.zeros)
      cut(job_.family, range, batches);
  }
  std::vector<std::pair<double, Batch>> by_height;
  by_height.reserve(batches.size());
  for (const Batch& batch : batches) by_height.emplace_back(height_of(batch), batch);
  std::ranges::stable_sort(by_height, std::greater(), &std::pair<double, Batch>::first);
  std::ranges::transform(by_height, batches.begin(), &std::pair<double, Batch>::second);
  return batches;
}

std::vector<Batch> Starts::more_probes(double lowest, double highest) {
  if (!target_.is_zeta() || !job_.has_census()) return {};
  return cover(
      {heights_.low - kProbeMargin - kProbeReach * std::max(0.0, heights_.low - lowest),
       heights_.high + kProbeMargin + kProbeReach * std::max(0.0, highest - heights_.high)});
}

bool Starts::is_own(Family family, std::int64_t index) const {
  if (family > Family::kEta || !job_.has_census()) return true;
  const IndexRange own = own_[static_cast<std::size_t>(family)];
  return index >= own.first && index <= own.last;
}

}  // namespace qzeros
