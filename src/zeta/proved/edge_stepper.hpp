// Follows the phase of ζ# along an edge by models of the contour form.
#pragma once

#include "solver/proof/turn.hpp"
#include "zeta/proved/integrand.hpp"

namespace qzeros {

/// Where the models would be very short or do not exist, it hands over to `series`, if there is
/// one.
Stepper contour_stepper(ExactShape shape, Stepper series);

}  // namespace qzeros
