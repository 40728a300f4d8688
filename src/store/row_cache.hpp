// Reading a few rows costs HDF5 as much as reading a thousand, and traces are read a zero at a
// time.
#pragma once

#include "base/recent.hpp"
#include "store/table.hpp"

namespace qzeros::hdf5 {

template <class Row>
class RowCache {
 public:
  RowCache(hid_t file, const std::string& name, std::string_view first_absent = {})
      : table_(file, name, first_absent) {}

  std::size_t size() const { return table_.size(); }

  std::vector<Row> read(std::size_t first, std::size_t count) const {
    if (count > kBlockRows / 2 || first >= size() || count > size() - first)
      return table_.read(first, count);
    std::vector<Row> rows;
    rows.reserve(count);
    for (std::size_t i = first; i < first + count; ++i)
      rows.push_back(block(i / kBlockRows)[i % kBlockRows]);
    return rows;
  }

 private:
  static constexpr std::size_t kBlockRows = (std::size_t{1} << 19) / sizeof(Row);
  static constexpr std::size_t kBlocks = 6;

  const std::vector<Row>& block(std::size_t number) const {
    const std::size_t first = number * kBlockRows;
    return recent_.get(number,
                       [&] { return table_.read(first, std::min(kBlockRows, size() - first)); });
  }

  TableReader<Row> table_;
  mutable Recent<std::size_t, std::vector<Row>, kBlocks> recent_;
};

}  // namespace qzeros::hdf5
