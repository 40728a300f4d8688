// What the eigenfunction tells of an eigenvalue: its norming constant, and how it depends on the
// pulse.
#pragma once

#include <span>

#include "soliton/cells.hpp"

namespace qzeros::soliton {

struct BoundState {
  Complex w;
  Complex log_slope;  ///< log a'.
  /// log b, where φ = b·ψ, and φ → (e^(-iws), 0) on the left and ψ → (0, e^(iws)) on the right.
  Complex log_norming;
  double residual = 0;  ///< Newton's step.
  double doubt = 0;     ///< How far the doubts of the samples and rounding may move it.
  double extent = 0;    ///< The mean of |s| over the eigenfunction.
};

std::vector<BoundState> bound_states(const Pulse& pulse, const Cells& cells,
                                     std::span<const Complex> eigenvalues);

}  // namespace qzeros::soliton
