// Upper bounds on the parts of the contour form that are not summed, for all k in a ball. All are
// bounds on Φ·e^(-drift·δ), with Φ = μ·G·K and δ the offset of k from its centre.
#pragma once

#include "zeta/proved/contour_plan.hpp"

namespace qzeros {

/// The weight of the trapezoidal rule's error, on a side of its rectangle or at a pole.
enum class Weight {
  kNone,
  kAbove,  ///< At most 2·|e^(2πi(x - node)/step)|.
  kBelow,  ///< At most 2·|e^(-2πi(x - node)/step)|.
};

/// A C with |G| ≤ C·min(1, |e^(-X²)|) on the plan's levels, on a hairpin's axis, and wherever |Re
/// X²| ≥ 1.
Bound cutoff_bound(Cutoff cutoff, const ContourPlan& plan);

class Majorant {
 public:
  struct PoleRun {
    Bound bound;
    bool matters = false;  ///< Whether its middle pole is above the tolerance.
  };

  /// `node` is any node, and `frequency` is 2πi/step, both in x.
  Majorant(Integrand& rough, const ContourPlan& plan, Ball node, Ball frequency);

  /// ∫ |Φ·weight|·|dx| along a segment on which `cutoff_bound` holds.
  Bound segment(const Ball& from, const Ball& to, Weight weight);
  /// ∫ |Φ|·|dx| from `from` horizontally away from the imaginary axis, to infinity.
  Bound tail(const Ball& from);
  /// The sum of the residues' sizes at the poles from `first` to before `end`, each with a weight
  /// of at most 2 if `weight` is kNone.
  PoleRun poles(long first, long end, Complex diagonal, Weight weight);

 private:
  /// The bound on one piece, from Taylor's formula at its middle.
  struct Piece {
    Bound plain;            ///< Of |μ·K·weight|.
    Bound damped;           ///< The same times |e^(-rx²)|.
    double log_middle = 0;  ///< The log of the first at the middle, roughly.
    double slack = 0;       ///< How much of the log of the bound a shorter piece would save.
  };

  Piece piece(const Ball& from, const Ball& to, Weight weight, double lift = 0);
  double lift_for(const Ball& x) const;
  double lift_across(const Ball& from, const Ball& to) const;
  Bound bisect(const Ball& from, const Ball& to, Weight weight, int depth);

  Integrand& f_;
  Ball drift_, node_, frequency_;
  double log_tolerance_;
  Bound tolerance_, cutoff_bound_;
  bool crosses_zeros_;
  long pieces_ = 0;
};

}  // namespace qzeros
