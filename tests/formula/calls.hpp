// Every function that users may call, as a formula in z.
#pragma once

#include <array>

#include "formula/builtins/builtins.hpp"

namespace qzeros::test {

inline std::vector<std::string> calls_of_all_builtins() {
  std::vector<std::string> calls{"z^0.3"};
  for (const std::string& name : function_names()) {
    const Builtin* function = find_builtin(name);
    if (function == nullptr) continue;  // Such as diff and sum.
    std::string call = name + "(";
    if (name == "polygamma" || name == "dirichletl" || name == "jtheta") {
      call += function->arguments == 2 ? "2," : "3,2,";
    } else if (name == "sharpl") {
      call += "5,2,1.25,0.375,";
    } else {
      call += std::string("1.25,0.375,2.125,")
                  .substr(0, std::array{0, 5, 11, 17}.at(function->arguments - 1));
    }
    calls.push_back(call + "z)");
  }
  return calls;
}

}  // namespace qzeros::test
