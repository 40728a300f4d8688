#include "job/plan/ledger.hpp"

#include <algorithm>
#include <utility>

#include "base/recent.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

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

void Ledger::add(const Key& key, std::span<const Record> records, std::size_t first_place) {
  const std::uint32_t slot = add_key(key);
  auto place = static_cast<std::uint32_t>(first_place);
  settled_ = settled_ && records.empty();
  for (const Record& record : records) {
    entries.push_back({.z = record.z,
                       .error = record.error,
                       .y = static_cast<float>(record.y),
                       .moved = static_cast<float>(std::abs(record.z - record.za)),
                       .index = static_cast<std::uint32_t>(record.index),
                       .order = record.order,
                       .slot = slot,
                       .place = place++,
                       .family = record.family,
                       .status = record.status});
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
  std::vector<std::uint32_t> places;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (entries[i].found() && wanted(entries[i])) places.push_back(static_cast<std::uint32_t>(i));
  }
  std::vector<std::vector<std::size_t>> groups;
  for_each_group_on_one_root(
      std::move(places), [&](std::uint32_t i) -> const Entry& { return entries[i]; },
      [&](const std::vector<std::uint32_t>& group) {
        if (group.size() > 1) groups.emplace_back(group.begin(), group.end());
      });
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

std::set<Key> Ledger::adopt_names(const std::function<bool(const Entry&)>& late) {
  std::vector<bool> dropped(entries.size());
  for (std::size_t i = 0; i < entries.size(); ++i) dropped[i] = late(entries[i]);
  for (const auto& group : groups([](const Entry&) { return true; })) {
    if (group.size() != 2) continue;
    const auto [start, zero] =
        late(entries[group[0]]) ? std::pair(group[0], group[1]) : std::pair(group[1], group[0]);
    if (!late(entries[start]) || !entries[zero].nameless()) continue;
    dropped[start] = false;
    dropped[zero] = true;
  }
  std::set<Key> keys;
  std::vector<Entry> kept;
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (dropped[i]) {
      keys.insert(keys_[entries[i].slot]);
    } else {
      kept.push_back(entries[i]);
    }
  }
  entries = std::move(kept);
  return keys;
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
  const auto pass_on = [&](Row row) {
    Record& record = row.record;
    if (record.family == Family::kOther && record.status == Status::kFound) record.index = ++others;
    if (is_finite(row.refinement.z))
      std::tie(record.z, record.error) = std::tie(row.refinement.z, row.refinement.error);
    if (!row.refinement.failure.empty()) record.note = row.refinement.failure;
    visit(row);
  };
  std::set<Key> unlisted;
  for (const Entry& entry : entries) {
    if (!wanted(entry)) {
      unlisted.insert(keys_[entry.slot]);
      continue;
    }
    Row row{cache.get(keys_[entry.slot]).records.at(entry.place), {}, entry.on_edge};
    std::vector<ClusterPart> parts;
    if (entry.refinement != 0) {
      const Result& refined = refinements.get(keys_[entry.refinement]);
      parts = refined.parts;
      row.refinement = entry.refinement_place == 0 ? refined.refinement
                                                   : refined.more.at(entry.refinement_place - 1);
    }
    Record& record = row.record;
    record.status = entry.status;
    if (!parts.empty()) std::tie(record.grade, record.note) = std::pair(Grade::kVeryGood, "");
    if (entry.repeated) record.note = "another start ends on the same zero";
    if (entry.status == Status::kOutside) record.note = kOutsideNote;
    if (entry.on_edge && record.note.empty()) record.note = kOnEdgeNote;
    if (parts.empty()) {
      pass_on(std::move(row));
      continue;
    }
    for (ClusterPart& part : parts) {
      row.refinement = std::move(part.refinement);
      record.order = part.order;
      pass_on(row);
      record.family = Family::kOther;  // A start names only one row.
    }
  }
  return unlisted;
}

}  // namespace qzeros
