// One region of an older result, and the tasks of a new job that its rows can answer.
//
// Tasks are cut to suit their job, so the old and the new ones seldom have the same keys. But a
// row tells what became of its start, and a list that its census found complete tells the count
// and the roots of every box within it. A task is answered only if all of it can be.
#pragma once

#include "qzeros/store/reader.hpp"

namespace qzeros {

/// What the tasks of an old job looked like. Its rows answer only tasks of the same patterns.
struct OldTasks {
  LocateTask locate;
  SearchTask search;
  RefineTask refine;
  bool followed = false;      ///< Whether the starts were given for another value of a sweep.
  bool same_windows = false;  ///< As the new job has.
};

class OldRegion {
 public:
  /// Reads a whole row, and its trace if that is asked for.
  using Fetch = std::function<std::pair<ZeroRow, Trace>(ZeroTable, std::size_t, bool with_trace)>;

  /// `traces` tells whether the new job keeps them.
  OldRegion(const RegionRow& region, OldTasks old, bool traces, Fetch fetch);

  /// Takes all rows, and is then closed.
  void add(ZeroTable table, std::size_t place, const ZeroRow& row);
  void close();

  std::optional<Result> answer(const Task& task) const;

 private:
  struct Item {
    Complex z;
    double error;
    std::uint32_t place, index;
    std::int32_t order;
    Family family;
    ZeroTable table;
    bool failed;  ///< To be refined or certified.

    std::pair<Family, std::uint32_t> name() const { return {family, index}; }
  };

  std::optional<Result> locate(const LocateTask& task) const;
  std::optional<Result> count(const Box& box) const;
  std::optional<Result> search(const SearchTask& task) const;
  std::optional<Result> refine(const RefineTask& task) const;

  Record record_of(const Item& item) const;
  /// The listed roots whose discs may meet the box.
  std::vector<const Item*> roots_near(const Box& box) const;
  bool is_complete_in(const Box& box) const;

  std::optional<Box> complete_;
  std::string remark_;
  OldTasks old_;
  bool traces_;
  Fetch fetch_;
  std::vector<Item> starts_;  ///< By name.
  std::map<std::pair<double, double>, std::uint32_t> index_of_point_;
  std::vector<Item> roots_;  ///< From left to right where `along_re_`, and else from the lowest up.
  bool along_re_ = false;
  double largest_error_ = 0;
};

}  // namespace qzeros
