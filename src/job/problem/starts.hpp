// Which starts a target has, and their batches.
#pragma once

#include "qzeros/job/task.hpp"

namespace qzeros {

inline constexpr double kPaperLargest = 0.5;  ///< The paper's greatest rd of a first rectangle.
inline constexpr double kSmallestRectangle =
    1e-7;  ///< Of |z|; below it rounding spoils the angles.

/// Zeros are about a unit apart as a rule. A start that fails with two so near has failed for that.
inline constexpr double kGapOfMeeting = 5e-3;
/// For such a start.
std::string meeting_note(Complex place);

struct Batch {
  Family family;
  IndexRange indices;
};

/// The job's own starts are accounted for whatever becomes of them. A census may also send out
/// probes, starts from above and below its region, whose zeros may move into it.
class Starts {
 public:
  virtual ~Starts() = default;

  /// The own starts and the first probes, the costliest first.
  virtual std::vector<Batch> first_batches() = 0;
  /// More probes, given the least and greatest ordinates of starts that reached the region's
  /// heights.
  virtual std::vector<Batch> more_probes(double /*lowest*/, double /*highest*/) { return {}; }
  virtual bool is_own(Family /*family*/, std::int64_t /*index*/) const { return true; }
  /// The approximations of a batch, where its indices do not tell them.
  virtual std::vector<Complex> points_of(const Batch& /*batch*/) const { return {}; }
  /// Whether a zero that a search found may belong to a start that no probe has reached.
  virtual bool may_have_start(Complex /*z*/) const { return false; }
  /// Whether each start follows a path to a zero of its own. If two then meet, one has jumped.
  virtual bool follow_paths() const { return false; }
  virtual bool empty() const { return false; }
};

/// Whether neighbouring zeros share the work of their digits and certificates.
enum class Refined { kEachAlone, kTogether };

/// For `count` starts. It depends on the job alone, so that any number of ranks can resume it.
std::int64_t batch_size(const Job& job, double count, Refined refined = Refined::kEachAlone);

/// Appends the batches of a range, less the starts that the job skips.
void cut_batches(const Job& job, Family family, IndexRange range, std::int64_t size,
                 std::vector<Batch>& batches);

/// Makes the record that of this root.
void take_root(const Root& root, Record& record);

}  // namespace qzeros
