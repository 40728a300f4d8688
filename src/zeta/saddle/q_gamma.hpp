// The q-gamma function behind μ, anywhere in the plane, in long doubles.
#pragma once

#include <complex>

namespace qzeros {

/// Logs of size 1e5 and more must keep 1e-12 after the point, which doubles cannot.
using LongComplex = std::complex<long double>;

struct LogWithSlope {
  LongComplex log;  ///< Up to a multiple of 2πi.
  LongComplex slope;
};

/// φ(v) = log(2a·sinh(v/2a)), on the branch that is continuous for Re v > 0.
LogWithSlope log_sinh(LongComplex v, long double a);

/// Λ(v), the solution of Λ(v + 1) - Λ(v) = φ(v + 1/2), by the midpoint Euler-Maclaurin formula.
/// Its cost grows with -Re v, unless v is well above the real axis and small against a.
LogWithSlope log_q_gamma(LongComplex v, long double a);

}  // namespace qzeros
