// The outcome for one target, as it goes into a result file.
#pragma once

#include <functional>

#include "qzeros/job/encoding.hpp"

namespace qzeros {

struct CensusBox {
  Box box;
  std::optional<std::int64_t> winding;  ///< Empty if it was not, or could not be, counted.
  std::int64_t found = 0;               ///< Zeros less poles, with their multiplicities.
  std::string problem;                  ///< Why the box is in doubt, apart from its two numbers.
};

enum class Verdict {
  kNoCensus,
  kPartial,  ///< A shard, or an unfinished run.
  kAgree,
  kDisagree,
  kFailed,   ///< A box could not be counted or searched.
  kTooWide,  ///< There are zeros up to the limit of the width.
};

const char* verdict_name(Verdict verdict);

struct Row {
  Record record;
  Refinement refinement;
  bool on_edge = false;
};

struct Report {
  Target target;
  bool finished = false;
  Verdict verdict = Verdict::kNoCensus;
  Box region{kNaN, kNaN, kNaN, kNaN};
  std::vector<CensusBox> census;
  bool count_proved = false;           ///< For `proved`.
  std::string proof_failure = {};      ///< Why not, if a proof was asked for and is finished.
  std::string remark = {};             ///< What was assumed or met, though it is no fault.
  Box proved{kNaN, kNaN, kNaN, kNaN};  ///< The region, perhaps less an empty part on its left.
  /// The tasks whose results appear in no row: parts of a proof, and starts from beyond the region.
  std::vector<Key> unlisted = {};
  std::int64_t evaluations = 0;  ///< Of a search by values,
  double least_pair = kNaN;      ///< and the least distance of a zero and a pole that it could see.
};

using RowVisitor = std::function<void(const Row&)>;

/// Plans one target again against stored results, and passes on its rows from the lowest up. What
/// is not in the store is left out, so this reads unfinished runs too.
Report report_target(const Job& job, std::size_t target, ResultStore& store,
                     const RowVisitor& visit);

}  // namespace qzeros
