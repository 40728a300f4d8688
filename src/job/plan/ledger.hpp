// The little that the master keeps of each start and root. The records themselves, with their
// traces, stay in the ResultStore.
#pragma once

#include <set>

#include "qzeros/job/report.hpp"

namespace qzeros {

/// Notes that tell of a row's region, and not of its root.
inline constexpr std::string_view kOutsideNote = "a zero, but outside the searched region";
inline constexpr std::string_view kOnEdgeNote = "on the edge of the box";

struct Entry {
  Complex z;
  double error = 0;
  float y = 0;
  float moved = 0;  ///< From the start.
  std::uint32_t index = 0;
  std::int32_t order = 1;
  std::uint32_t slot = 0;        ///< Where the ledger keeps the key of the result with its record.
  std::uint32_t place = 0;       ///< Which of that result's records it is.
  std::uint32_t refinement = 0;  ///< The slot of the result with its digits; 0 if none.
  std::uint16_t refinement_place = 0;  ///< Which of that result's refinements it is.
  Family family = Family::kOther;
  Status status = Status::kUnresolved;
  bool repeated = false;  ///< Another start ends on the same zero.
  bool on_edge = false;

  bool found() const { return status == Status::kFound; }
  /// A simple zero that only a search has found.
  bool nameless() const { return found() && family == Family::kOther && order == 1; }
};

class Ledger {
 public:
  /// `first_place` is that of the first of these among the records of their result.
  void add(const Key& key, std::span<const Record> records, std::size_t first_place = 0);
  std::uint32_t add_key(const Key& key);

  /// Keeps the newest entry of each start, and orders all by height. The order of arrival of the
  /// results leaves no trace after this.
  void settle();
  /// Groups of found entries on one zero, as places in `entries`. Needs `settle`.
  std::vector<std::vector<std::size_t>> repeats() const;
  /// Marks starts that end on one zero as unresolved. Among the user's starts, the one that began
  /// nearest keeps the zero. Among classical starts none does, since its name would be a guess.
  void mark_repeats();
  /// Of a root that the searches of two neighbouring boxes both found, keeps one. Needs `settle`.
  void drop_twins();
  /// A `late` start that alone has ended on a nameless zero takes its place; all other late ones
  /// are dropped. Gives the keys of the results of the entries that went. Needs `settle`.
  std::set<Key> adopt_names(const std::function<bool(const Entry&)>& late);
  /// The least and greatest of the found entries; infinite and reversed if there is none.
  Interval real_parts() const;

  /// Passes on the whole rows, in the order of the entries. Gives the keys of the results that hold
  /// the other entries.
  std::set<Key> visit_rows(ResultStore& store, const std::function<bool(const Entry&)>& wanted,
                           const RowVisitor& visit) const;

  std::vector<Entry> entries;

 private:
  std::vector<std::vector<std::size_t>> groups(
      const std::function<bool(const Entry&)>& wanted) const;

  std::vector<Key> keys_{Key{}};
  bool settled_ = true;
};

}  // namespace qzeros
