// What the entry points for C++ and for Python share.
#pragma once

#include "job/problem/kind.hpp"
#include "qzeros/cluster/master.hpp"
#include "qzeros/qzeros.hpp"

namespace qzeros {

/// By which files know a callable from Python.
inline constexpr std::string_view kPythonName = "a Python function";

/// Runs `lead` on the master while the other ranks work, and gives all ranks its answer or its
/// error. `job` must be the same on all.
std::string on_all_ranks(World& world, OwnCode code, const std::string& job,
                         const std::function<std::string(Master&)>& lead);

/// What all ranks of a run must have alike.
std::string shared_text(Settings settings);

}  // namespace qzeros
