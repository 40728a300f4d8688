#pragma once

#include <cstdint>

namespace qzeros {

/// /shard/tasks and /unlisted/tasks. The encoded results of these tasks follow each other in
/// results/bytes of the same group.
struct TaskRow {
  std::uint64_t key_low = 0, key_high = 0, length = 0;

  template <class Row, class Visit>
  static void columns(Row& r, Visit& v) {
    v("key_low", r.key_low)("key_high", r.key_high)("length", r.length);
  }
};

}  // namespace qzeros
