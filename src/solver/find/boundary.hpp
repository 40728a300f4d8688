// f'/f on the boundary of a box, sampled finely enough for its moments. Sides are lists of
// Gauss-Legendre panels, so that the halves of a box inherit the samples of the whole.
#pragma once

#include <array>
#include <memory>
#include <utility>
#include <vector>

#include "qzeros/solver/phase.hpp"

namespace qzeros {

// Enough to integrate the highest moment with the degree that is left for f'/f.
inline constexpr std::size_t kPanelNodes = 20;
// The powers 0 to 12: six to place six zeros, and six to check them.
inline constexpr std::size_t kMoments = 13;

struct Panel {
  PathPoint from;
  PathPoint to;
  std::array<Complex, kPanelNodes> weighted;  ///< f'/f times the weight of the node.
  double error = 0;                           ///< Of their sum.
  double variation = 0;                       ///< The sum of their sizes.
};

/// Runs rightwards or upwards.
using Side = std::vector<std::shared_ptr<const Panel>>;

struct Frame {
  Box box;
  Side bottom, right, top, left;
};

/// Σ order·w^p over the zeros and poles in a frame, with w = (z - centre)/half diagonal.
struct Moments {
  std::array<Complex, kMoments> sums{};
  double tolerance = 0;
  double variation = 0;  ///< ∮ |f'/f|·|dz|.
};

Moments moments_of(const Frame& frame);

class FrameBuilder {
 public:
  /// Lengths far below `size`, that of the whole search, count as zero.
  FrameBuilder(PathSampler& sampler, double size) : sampler_(sampler), size_(size) {}

  /// A zero or pole within about `clearance` of a new side is an Obstruction.
  Frame build(const Box& box, double clearance);
  /// Cuts the longer side at `fraction` of its length.
  std::pair<Frame, Frame> split(const Frame& frame, double fraction, double clearance);

 private:
  void extend(Side& side, const PathPoint& from, const PathPoint& to, double clearance);
  std::pair<Side, Side> cut(const Side& side, const PathPoint& at);

  PathSampler& sampler_;
  double size_;
};

}  // namespace qzeros
