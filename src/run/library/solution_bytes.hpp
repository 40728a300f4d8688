// A Solution on its way from the master to the other ranks. These bytes are never stored.
#pragma once

#include "qzeros/qzeros.hpp"

namespace qzeros {

std::string encode(const Solution& solution);
Solution decode_solution(const std::string& bytes);

}  // namespace qzeros
