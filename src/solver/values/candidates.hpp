// What a fit says of the roots in its patch, and how far that can be trusted.
#pragma once

#include "solver/values/edge.hpp"

namespace qzeros {

/// A zero and a pole are told from noise if they are this many times as far apart as the fit's
/// relative error, times their distance from the edge. Fitting noise makes closer pairs.
inline constexpr double kPairMargin = 24;

/// One root of the fit, or several that it cannot tell apart.
struct Candidate {
  Complex z;
  double radius = 0;  ///< Holds the true roots behind it.
  int zeros = 0, poles = 0;
  double clearance =
      kInfinity;  ///< To the nearest other root of the fit, or about the patch's size.
  /// If the fit allows that it is one multiple root: the error of z as such. Otherwise infinite.
  double error_as_one = kInfinity;

  int order() const { return zeros - poles; }
  bool simple() const { return zeros + poles == 1; }
  bool mixed() const { return zeros > 0 && poles > 0; }
};

struct Candidates {
  std::vector<Candidate> inside;  ///< Or on the edge.
  std::vector<Root> beside;       ///< The roots of the fit just outside the edge.
};

/// `noise` is the relative error of the fit, and `resolution` the least distance that doubles
/// allow.
Candidates candidates_of(const RationalFit& fit, const Patch& patch, const Edge& edge, double noise,
                         double resolution);

}  // namespace qzeros
