// How the boxes of a census get their two numbers: the count, and the roots that were found.
#pragma once

#include <map>
#include <set>

#include "job/plan/ledger.hpp"
#include "job/plan/task_patterns.hpp"
#include "job/problem/problem.hpp"

namespace qzeros {

class Survey {
 public:
  Survey(const Problem& problem, const Job& job, Census grid)
      : search_pattern(qzeros::search_pattern(job)),
        problem_(problem),
        job_(job),
        grid_(std::move(grid)) {}
  virtual ~Survey() = default;

  const Census& grid() const { return grid_; }
  /// Zeros outside this are set aside. The grid is `settled` once it will widen no more.
  virtual Box listed_region(bool settled) const {
    return problem_.listed_region(job_, grid_, settled);
  }

  /// The boxes that wait for a CountTask.
  virtual std::vector<Box> uncounted() const { return {}; }
  void record(const CountTask& task, const Count& count) { grid_.record(task.box, count); }
  /// Once all are counted. True if it has moved or added boxes, which must be counted too.
  virtual bool adjust(const Ledger& /*ledger*/) { return false; }

  /// By the place of their box. `in_shard` tells which places are this shard's.
  virtual std::map<std::size_t, SearchTask> searches(
      const Ledger& ledger, const std::function<bool(std::size_t)>& in_shard) const = 0;
  void record(const SearchTask& task, const std::vector<Unresolved>& unresolved);
  /// Leaves one entry of each root that several searches found.
  virtual void drop_twins(Ledger& /*ledger*/) const {}

  std::vector<CensusBox> tally(const Ledger& ledger) const;
  /// Takes back the moves of the outer lines, and the zeros that they took in. Gives the region
  /// that the boxes then tile.
  virtual Box keep_to_region(const Ledger& ledger, std::vector<CensusBox>& boxes) const;

  SearchTask search_pattern;

 protected:
  virtual std::optional<std::size_t> box_of(const Entry& entry) const = 0;
  /// Sets the count of a box whose roots are summed, or else its problem.
  virtual void set_winding(CensusBox& box, bool searched) const = 0;

  const Problem& problem_;
  const Job& job_;
  Census grid_;

 private:
  std::map<std::size_t, std::vector<Unresolved>> searched_;
};

/// Every box is counted, and is searched if its count differs from the roots that are known. A line
/// of the grid that meets a zero is moved.
class CountedSurvey : public Survey {
 public:
  using Survey::Survey;
  std::vector<Box> uncounted() const override;
  bool adjust(const Ledger& ledger) override;
  std::map<std::size_t, SearchTask> searches(
      const Ledger& ledger, const std::function<bool(std::size_t)>& in_shard) const override;

 private:
  std::optional<std::size_t> box_of(const Entry& entry) const override;
  void set_winding(CensusBox& box, bool searched) const override;
};

/// Every box is searched with its edges, and the search counts for itself.
class ClosedSurvey : public Survey {
 public:
  using Survey::Survey;
  std::map<std::size_t, SearchTask> searches(
      const Ledger& ledger, const std::function<bool(std::size_t)>& in_shard) const override;
  void drop_twins(Ledger& ledger) const override { ledger.drop_twins(); }

 private:
  std::optional<std::size_t> box_of(const Entry& entry) const override;
  void set_winding(CensusBox& box, bool searched) const override;
};

/// One search takes the whole region, and has itself decided which of its roots are the same.
class WholeSurvey final : public ClosedSurvey {
 public:
  using ClosedSurvey::ClosedSurvey;
  void drop_twins(Ledger& /*ledger*/) const override {}
};

}  // namespace qzeros
