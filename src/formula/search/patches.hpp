// A search takes thousands of samples in a cell, and a sample in balls takes two values at three
// times the bits of a double. A *patch* is the polynomial that meets the function at a few dozen
// points of a circle, and gives all samples inside it but those very near a zero.
#pragma once

#include "formula/expression.hpp"

namespace qzeros {

/// Gives the samples of a formula, as accurately as its doubles would. It serves one thread.
class Patches {
 public:
  Patches(const Formula& f, const Box& box) : f_(f), root_{box} {}

  Sample sample(Complex z);

 private:
  struct Patch {
    Box box;
    int visits = 0;
    std::vector<Complex> coefficients = {};  ///< In (z - centre)/radius. Empty if there is no fit.
    double log_scale = 0, error = 0;
    std::vector<Patch> halves = {};
  };

  void fit(Patch& patch);
  Ball value_at(const Ball& z, const Bound& scale);

  const Formula& f_;
  Patch root_;
  long bits_ = 0;  ///< That the last value needed.
};

}  // namespace qzeros
