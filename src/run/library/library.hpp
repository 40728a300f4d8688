// What the entry points for C++ and for Python share.
#pragma once

#include "qzeros/qzeros.hpp"

namespace qzeros {

/// As `run_to_file`, for settings that have their `function`.
int run_settings(World& world, const AnalyticFunction& f, const Settings& settings);

}  // namespace qzeros
