// Files with the samples of a pulse: a time and a complex value in each row.
#pragma once

#include <filesystem>

#include "soliton/pulse.hpp"

namespace qzeros {

/// Throws an InputError that names the line, for text that is wrong or ambiguous.
soliton::Samples read_pulse_file(const std::filesystem::path& path,
                                 std::vector<std::string>& warnings);

}  // namespace qzeros
