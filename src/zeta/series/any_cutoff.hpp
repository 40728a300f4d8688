// The series for any cut-off.
#pragma once

#include "qzeros/zeta/series.hpp"
#include "zeta/shape_text.hpp"

namespace qzeros {

/// Σ μ(k+j)·G(k+j)/μ(k), divided by G(k) unless the cut-off is a character's.
Ball sum_series(const ExactShape& shape, const Ball& k, const SeriesPlan& plan);

}  // namespace qzeros
