#include "function/bernoulli.hpp"

#include <array>
#include <cmath>

namespace qzeros {

long double bernoulli_over_factorial(int n) {
  // (z/2)·coth(z/2) = Σ b_n z^2n solves a Riccati equation, which gives a recurrence whose
  // products all have one sign.
  static const auto table = [] {
    std::array<long double, kBernoulliCount> b{1.0L, 1.0L / 12};
    for (int m = 2; m < kBernoulliCount; ++m) {
      for (int j = 1; j < m; ++j) b[m] -= b[j] * b[m - j];
      b[m] /= 2 * m + 1;
    }
    return b;
  }();
  return table.at(n);
}

long double midpoint_bernoulli_over_factorial(int n) {
  return (std::ldexp(1.0L, 1 - 2 * n) - 1) * bernoulli_over_factorial(n);
}

}  // namespace qzeros
