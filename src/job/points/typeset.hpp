// Mathematics as it is pasted from a paper.
#pragma once

#include <optional>
#include <string>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// With ASCII for the typeset minus, dash, times, space and π; "2π" becomes "2*pi".
std::string plain_math(std::string text);

/// The value of a formula without z, such as "pi/2"; empty for any other text.
std::optional<Complex> value_of_constant(std::string_view text);

}  // namespace qzeros
