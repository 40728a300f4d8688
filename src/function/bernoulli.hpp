#pragma once

namespace qzeros {

inline constexpr int kBernoulliCount = 96;

/// B_2n / (2n)!, for n below kBernoulliCount.
long double bernoulli_over_factorial(int n);

/// B_2n(1/2) / (2n)!, the coefficients of the midpoint Euler-Maclaurin formula.
long double midpoint_bernoulli_over_factorial(int n);

}  // namespace qzeros
