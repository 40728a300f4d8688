#pragma once

#include <string>
#include <vector>

namespace qzeros {

/// "; did you mean 'NAME'?" for the name that is nearest to a misspelt word; empty if none is near.
std::string suggestion(const std::string& word, const std::vector<std::string>& names);

}  // namespace qzeros
