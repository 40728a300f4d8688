// What the following of all roots over a range of the parameter t has found.
#pragma once

#include <string>

#include "qzeros/solver/finder.hpp"

namespace qzeros {

struct CurvePoint {
  double t = 0;
  Complex z;
  double error = 0;
};

/// A root at one of the stops that were asked for.
struct Passage {
  double t = 0;
  Complex z;
  double error = 0;
  double reach = 0;  ///< It is within this distance of z, and no other is, unless they have `met`.
  bool met = false;
  bool on_edge = false;  ///< It enters or leaves here, so a search may not count it.
  Derivative derivative = {};
};

/// One root, for as long as it stays in the region.
struct Stay {
  std::int32_t order = 1;
  std::vector<CurvePoint> points;
  std::vector<Passage> passages;
};

/// The numbers are stored in checkpoints.
enum class EventKind : std::uint8_t { kEnter = 0, kLeave = 1, kMeet = 2, kNear = 3, kCross = 4 };

struct BranchEvent {
  static constexpr std::int64_t kNone = -1;

  EventKind kind = EventKind::kEnter;
  double t = 0, t_error = 0;
  Complex z;
  double z_error = 0;
  std::int64_t stay = kNone, other = kNone;
  double gap = kNaN;
};

struct Doubt {
  double t = 0;
  std::string text;
};

struct Traced {
  std::vector<Stay> stays;
  std::vector<BranchEvent> events;
  std::vector<Doubt> doubts;  ///< Where the following ended early.
  double widest_step = 0;     ///< Between two looks at the edge.
};

}  // namespace qzeros
