// The samples of a pulse as the text that a job holds.
#pragma once

#include <string_view>

#include "soliton/pulse.hpp"

namespace qzeros {

/// Base 64 of t, Re q and Im q for each sample in turn, as little-endian doubles.
std::string pulse_text(const soliton::Samples& samples);
/// Throws InputError.
soliton::Samples parse_pulse_text(std::string_view text);

}  // namespace qzeros
