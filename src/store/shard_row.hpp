#pragma once

#include <cstdint>

namespace qzeros {

/// /shard/tasks: a shard's file also holds its tasks' encoded results, one after another in
/// /shard/results/bytes, for `merge` to resume from.
struct ShardTaskRow {
  std::uint64_t key_low = 0, key_high = 0, length = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("key_low", r.key_low)("key_high", r.key_high)("length", r.length);
  }
};

}  // namespace qzeros
