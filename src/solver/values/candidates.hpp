// What a fit says of the roots in its zone, and how far that can be trusted.
#pragma once

#include "solver/values/edge.hpp"
#include "solver/values/ground.hpp"

namespace qzeros {

/// One root of the fit, or several that it cannot tell apart.
struct Candidate {
  Complex z;
  double radius = 0;  ///< Holds the true roots behind it.
  int zeros = 0, poles = 0;
  double clearance =
      kInfinity;  ///< To the nearest other root of the fit, or about the zone's size.
  /// If the fit allows that it is one multiple root: the error of z as such. Otherwise infinite.
  double error_as_one = kInfinity;

  int order() const { return zeros - poles; }
  bool simple() const { return zeros + poles == 1; }
  bool mixed() const { return zeros > 0 && poles > 0; }
};

struct Candidates {
  std::vector<Candidate> inside;  ///< Or on the edge.
  /// The roots of the fit just outside the edge. They are not confirmed, and only make the function
  /// smoother for the probes of the others.
  std::vector<Root> beside;
  /// Pairs of a zero and a pole that are too close to be told from noise. The error is their
  /// distance.
  std::vector<Root> noise_pairs;
};

/// `noise` is the relative error of the fit, and `resolution` the least distance that doubles
/// allow.
Candidates candidates_of(const RationalFit& fit, const Zone& zone, const Piece& piece,
                         const Edge& edge, double noise, double resolution);

}  // namespace qzeros
