// All zeros and poles of a function in a box, with no approximations to start from.
#pragma once

#include <cstdint>
#include <vector>

#include "qzeros/solver/newton.hpp"
#include "qzeros/solver/phase.hpp"

namespace qzeros {

/// f' at a simple zero, or the residue at a simple pole. NaN where it is not known.
struct Derivative {
  Complex value{kNaN, kNaN};
  double error = kNaN;  ///< Absolute.

  bool known() const { return !std::isnan(error); }
};

struct Root {
  Complex z;
  double error = 0;        ///< For a multiple root or a cluster, a radius that holds all of it.
  std::int32_t order = 1;  ///< The multiplicity, negative for a pole.
  bool cluster = false;    ///< The function is too noisy to tell it from a multiple root.
  std::vector<NewtonStep> steps;
  bool on_cut = false;
  Derivative derivative = {};
  Derivative norming = {};  ///< The norming constant of a soliton.
};

/// A part of the box about which nothing is claimed.
struct Unresolved {
  Box box;
  Obstruction obstruction;
};

struct Findings {
  std::vector<Root> roots;
  std::vector<Unresolved> unresolved;
};

/// Halves the box until the moments of f'/f round each part are those of one point or of none.
/// Roots that are `known` are subtracted, and not reported again. The edges of `box` must be
/// clear of zeros and poles; find_zeros in qzeros.hpp sees to that.
Findings search_box(const AnalyticFunction& f, const Box& box, std::vector<Root> known = {});

}  // namespace qzeros
