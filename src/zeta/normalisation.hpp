// The smooth factor between ζ# and the saddle-point form's g.
#pragma once

#include <complex>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Logs of size 1e5 and more must keep 1e-12 after the point, which doubles cannot.
using LongComplex = std::complex<long double>;

struct LogWithSlope {
  LongComplex log;  ///< Up to a multiple of 2πi.
  LongComplex slope;
};

/// log(ζ#(k)/g(k)). Needs has_saddle_form(shape).
LogWithSlope log_normalisation(const Shape& shape, Complex k);

}  // namespace qzeros
