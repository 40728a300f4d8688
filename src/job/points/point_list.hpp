// A file that is one list, as Python, Julia and Mathematica print it.
#pragma once

#include "job/points/point_file.hpp"

namespace qzeros {

/// Empty if the text is no such list. Throws InputError for an element that is no point.
std::optional<std::vector<PointRow>> read_point_list(std::string_view text,
                                                     const std::string& source_name,
                                                     Content content,
                                                     std::vector<std::string>& warnings);

}  // namespace qzeros
