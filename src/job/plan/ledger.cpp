#include "job/plan/ledger.hpp"

#include <algorithm>
#include <utility>

#include "job/plan/recent.hpp"

namespace qzeros {
namespace {

constexpr double kSameZero = 4;  // Times the sum of two errors.
constexpr std::size_t kCachedResults = 8;

/// Rows in order of height come from a few batches at a time.
class ResultCache {
 public:
  explicit ResultCache(ResultStore& store) : store_(store) {}

  const Result& get(const Key& key) {
    return recent_.get(key, [&] { return decode_result(store_.find(key).value()); });
  }

 private:
  ResultStore& store_;
  Recent<Key, Result, kCachedResults> recent_;
};

auto position(const Entry& entry) {
  constexpr double kNone = std::numeric_limits<double>::max();
  const bool placed = is_finite(entry.z);
  const double height = placed ? entry.z.imag() : std::isfinite(entry.y) ? entry.y : kNone;
  return std::tuple(height, placed ? entry.z.real() : kNone, entry.family, entry.index, entry.order,
                    entry.error);
}

}  // namespace

std::uint32_t Ledger::add_key(const Key& key) {
  keys_.push_back(key);
  return static_cast<std::uint32_t>(keys_.size() - 1);
}

void Ledger::add(const Key& key, const std::vector<Record>& records) {
  const std::uint32_t slot = add_key(key);
  std::uint32_t place = 0;
  settled_ = settled_ && records.empty();
  for (const Record& record : records) {
    entries.push_back({record.z, record.error, static_cast<float>(record.y),
                       static_cast<float>(std::abs(record.z - record.za)),
                       static_cast<std::uint32_t>(record.index), record.order, slot, place++, 0, 0,
                       record.family, record.status});
  }
}

void Ledger::settle() {
  if (std::exchange(settled_, true)) return;
  // A start is tried again only after its last result has come, so the greatest slot is the newest.
  std::ranges::sort(entries, {},
                    [](const Entry& x) { return std::tuple(x.family, x.index, ~x.slot); });
  const auto stale =
      std::unique(entries.begin(), entries.end(), [](const Entry& x, const Entry& y) {
        return x.family == y.family && x.index == y.index && x.family != Family::kOther;
      });
  entries.erase(stale, entries.end());
  std::ranges::sort(entries, {}, position);
}

std::vector<std::vector<std::size_t>> Ledger::groups(
    const std::function<bool(const Entry&)>& wanted) const {
  // Many zeros may share a height or a real part, so they are ordered along a slanted line.
  const auto along = [&](std::size_t i) {
    return 0.6 * entries[i].z.real() + 0.8 * entries[i].z.imag();
  };
  std::vector<std::uint32_t> order;
  double largest_error = 0;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].found() || !wanted(entries[i])) continue;
    order.push_back(static_cast<std::uint32_t>(i));
    largest_error = std::max(largest_error, entries[i].error);
  }
  std::ranges::stable_sort(order, {}, along);
  std::vector<std::vector<std::size_t>> groups;
  std::vector<bool> taken(order.size());
  for (std::size_t i = 0; i < order.size(); ++i) {
    if (taken[i]) continue;
    const Entry& first = entries[order[i]];
    std::vector<std::size_t> others;
    for (std::size_t j = i + 1;
         j < order.size() && along(order[j]) - along(order[i]) <= 4 * kSameZero * largest_error;
         ++j) {
      const Entry& second = entries[order[j]];
      if (taken[j] || std::abs(first.z - second.z) > kSameZero * (first.error + second.error))
        continue;
      taken[j] = true;
      others.push_back(order[j]);
    }
    if (others.empty()) continue;
    others.push_back(order[i]);
    groups.push_back(std::move(others));
  }
  return groups;
}

std::vector<std::vector<std::size_t>> Ledger::repeats() const {
  return groups([](const Entry& entry) { return entry.family != Family::kOther; });
}

void Ledger::drop_twins() {
  for (const int sign : {1, -1}) {
    const auto searched = [&](const Entry& x) {
      return x.family == Family::kOther && x.order * sign > 0;
    };
    for (const auto& group : groups(searched)) {
      // Slots tell the order of arrival, so the choice must not rest on them.
      const std::uint32_t kept = entries[std::ranges::min(group)].slot;
      for (const std::size_t i : group) entries[i].repeated = entries[i].slot != kept;
    }
  }
  std::erase_if(entries, [](const Entry& x) { return x.family == Family::kOther && x.repeated; });
}

Interval Ledger::real_parts() const {
  Interval re{kInfinity, -kInfinity};
  for (const Entry& entry : entries) {
    if (entry.found()) re = {std::min(re.low, entry.z.real()), std::max(re.high, entry.z.real())};
  }
  return re;
}

void Ledger::mark_repeats() {
  for (const auto& group : repeats()) {
    const std::size_t nearest = std::ranges::min(
        group, {}, [&](std::size_t i) { return std::pair(entries[i].moved, entries[i].index); });
    for (const std::size_t i : group) {
      if (i == nearest && entries[i].family == Family::kStart) continue;
      entries[i].status = Status::kUnresolved;
      entries[i].repeated = true;
    }
  }
}

std::set<Key> Ledger::visit_rows(ResultStore& store,
                                 const std::function<bool(const Entry&)>& wanted,
                                 const RowVisitor& visit) const {
  ResultCache cache(store);
  ResultCache refinements(store);
  std::int64_t others = 0;
  std::set<Key> unlisted;
  for (const Entry& entry : entries) {
    if (!wanted(entry)) {
      unlisted.insert(keys_[entry.slot]);
      continue;
    }
    Row row{cache.get(keys_[entry.slot]).records.at(entry.place), {}, entry.on_edge};
    if (entry.refinement != 0) {
      const Result& refined = refinements.get(keys_[entry.refinement]);
      row.refinement = entry.refinement_place == 0 ? refined.refinement
                                                   : refined.more.at(entry.refinement_place - 1);
    }
    Record& record = row.record;
    record.status = entry.status;
    if (entry.family == Family::kOther && entry.found()) record.index = ++others;
    if (entry.repeated) record.note = "another start ends on the same zero";
    if (entry.status == Status::kOutside) record.note = kOutsideNote;
    if (entry.on_edge && record.note.empty()) record.note = kOnEdgeNote;
    if (is_finite(row.refinement.z))
      std::tie(record.z, record.error) = std::tie(row.refinement.z, row.refinement.error);
    if (!row.refinement.failure.empty()) record.note = row.refinement.failure;
    visit(row);
  }
  return unlisted;
}

}  // namespace qzeros
