// A cut-off in ball arithmetic. With E = e^t it is A(E)/Φ(E), where Φ is the N-th cyclotomic
// polynomial and A has a lower degree. Unlike the sum over a period, that is nowhere 0/0.
#pragma once

#include "qzeros/function/ball.hpp"
#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {

class ExactCutoff {
 public:
  ExactCutoff(Cutoff cutoff, long bits);

  /// Multiplies x by G. `gaussian` is E, and is overwritten.
  void apply(Ball& x, Ball& gaussian, long bits) const;
  Ball at(Ball gaussian, long bits) const;
  /// Φ(x)/Φ(0).
  Ball denominator(const Ball& x, long bits) const;
  /// In t, at t = 2πi·m/N.
  Ball residue(long m) const;

  const CutoffTable& table;

 private:
  long bits_;
  std::vector<Ball> above_, below_;
  Ball first_residue_;
};

/// The residue at a pole over that at the first, for m of either sign.
Ball residue_ratio(const CutoffTable& table, long m, long bits);

}  // namespace qzeros
