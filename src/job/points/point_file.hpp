// Files of points and of ordinates, with what the user should know of how they were read.
#pragma once

#include "qzeros/job/points.hpp"

namespace qzeros {

enum class Content {
  kPoints,
  kOrdinates,  ///< A row's `point` is then its ordinate, and `number` its index, if it gives one.
};

std::vector<PointRow> read_point_file(const std::filesystem::path& path, Content content,
                                      std::vector<std::string>& warnings);

}  // namespace qzeros
