// Riemann's ζ in doubles, by the Euler-Maclaurin formula.
#pragma once

#include "formula/builtins/builtins.hpp"

namespace qzeros {

/// NaN outside their range, where balls take over. The second is (s - 1)·ζ(s).
FastValue fast_zeta(Complex s);
FastValue fast_zeta_without_pole(Complex s);

}  // namespace qzeros
