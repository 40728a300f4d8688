// The residues of the saddle-point form in multiple precision. Where a·d is small and Re k is near
// Im k they rise to a peak and cancel, while the line's integral is still good in doubles.
#pragma once

#include <optional>

#include "qzeros/zeta/shape.hpp"
#include "zeta/saddle/floor.hpp"
#include "zeta/saddle/kernel.hpp"

namespace qzeros {

struct PreciseSums {
  kernel::Sums sums;  ///< `size` is that of the sum near k, not of its terms.
  double log_scale = 0;
};

/// What kernel::compute_pole_terms and kernel::add_terms give for the first poles, whose terms are
/// about e^log_sizes; K included, over e^(reference + log_scale). Empty if Re k is not well left of
/// those that matter.
std::optional<PreciseSums> precise_pole_sums(const Shape& shape, Complex k,
                                             const kernel::Line& line,
                                             const std::vector<double>& log_sizes,
                                             Complex reference, SumKernel with);

}  // namespace qzeros
