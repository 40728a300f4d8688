// The checks of a result file as a whole: that its totals are those of its rows, that every start
// is accounted for, and that its counts can be had again.
#pragma once

#include "job/plan/count_proof.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/run/verify.hpp"

namespace qzeros {

/// Empty for a zero that has no classical limit.
std::optional<Name> name_of(const ZeroRow& row);
/// What is wrong with a row before any value is computed; empty if nothing is.
std::string fault_of_row(const Job& job, const ZeroRow& row);
/// Whether the row has as many decimals as the job asked for.
std::string fault_of_digits(const Job& job, const ZeroRow& row);

class Audit {
 public:
  /// Makes all the checks that need no task. The paths of the chosen `rows` are followed again.
  Audit(const ResultFile& file, const Job& job, const std::vector<std::size_t>& rows,
        const VerifyOptions& options);

  const std::vector<Task>& tasks() const { return tasks_; }
  void accept(std::size_t task, const Result& result) { takers_.at(task)(result); }
  /// Needs the results of all tasks, and the failures of the rows.
  void finish(Verification& outcome);

 private:
  /// The rows of one region, in brief.
  struct Listed {
    RegionRow totals;
    std::vector<Root> roots;
    std::vector<bool> certified;
    std::vector<std::pair<std::string, std::int64_t>> names;  ///< With those set aside.
  };

  void read_rows();
  void follow_again(const std::vector<std::size_t>& rows);
  void check_region(std::size_t region, const Problem& problem);
  void check_totals(std::size_t region);
  void check_names(std::size_t region, const Problem& problem);
  void check_census(std::size_t region, const Problem& problem,
                    const std::vector<CensusRow>& boxes);
  void recount(std::size_t region, const Problem& problem, const Box& box, std::vector<Root> roots);
  void prove_again(std::size_t region, const Problem& problem);
  void fault(std::size_t region, const std::string& text);
  /// A fault that is only the want of a proof.
  void doubt(std::size_t region, const std::string& text);

  const ResultFile& file_;
  const Job& job_;
  VerifyOptions options_;
  std::vector<Listed> listed_;
  std::vector<Task> tasks_;
  std::vector<std::function<void(const Result&)>> takers_;
  std::map<std::size_t, CountProof> proofs_;
  std::vector<std::string> faults_, undecided_;
  std::size_t recounted_ = 0;
  std::size_t followed_ = 0;
};

}  // namespace qzeros
