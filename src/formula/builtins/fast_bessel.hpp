// Bessel's functions in doubles, for a real order, at a cost that grows only like the order and
// |z|.
#pragma once

#include "formula/builtins/builtins.hpp"

namespace qzeros {

/// NaN outside their range.
FastValue fast_bessel_j(double order, Complex z);
FastValue fast_bessel_i(double order, Complex z);
FastValue fast_bessel_k(double order, Complex z);
FastValue fast_bessel_y(double order, Complex z);
FastValue fast_hankel1(double order, Complex z);
FastValue fast_hankel2(double order, Complex z);

}  // namespace qzeros
