// Which rows of a file are meant.
#pragma once

#include <string>
#include <vector>

#include "qzeros/store/reader.hpp"
#include "qzeros/zeta/strip.hpp"

namespace qzeros::cli {

struct SelectionArguments {
  std::vector<std::string> families, indices, a, d;
  std::string re, im;
};

bool holds(const std::vector<IndexRange>& ranges, std::int64_t index);

class Selection {
 public:
  /// Throws InputError for an a or d that the file does not have.
  explicit Selection(const ResultFile& file, const SelectionArguments& arguments = {});

  bool has_region(std::size_t region) const { return regions_.at(region); }
  /// By its region and its name; only `for_each` looks at its place too.
  bool has(const ZeroRow& row) const;
  void for_each(ZeroTable table, const std::function<void(const ZeroRow&)>& visit) const;
  const ResultFile& file() const { return file_; }

 private:
  const ResultFile& file_;
  std::vector<std::string> families_;
  std::vector<IndexRange> indices_;
  std::vector<Interval> re_, im_;
  std::vector<bool> regions_;
};

}  // namespace qzeros::cli
