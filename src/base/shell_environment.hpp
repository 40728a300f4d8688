// The environment that an outside program would have had from the user's shell.
#pragma once

#include <string>
#include <vector>

namespace qzeros {

/// Ours, as NAME=value, less what a launcher has said of this rank: an MPI program that inherited
/// that would take itself for the rank. It also asks for output without colours.
std::vector<std::string> shell_environment();

}  // namespace qzeros
