// The evaluators take a and d as text, which they read anew at each precision.
#pragma once

#include <string>
#include <string_view>

#include "qzeros/function/decimal.hpp"
#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// Each is an exact decimal, or a ball in the form "750.1 +/- 1e-30".
inline Shape rounded_shape(std::string_view a, std::string_view d) {
  return {to_double(a.substr(0, a.find(' '))), to_double(d.substr(0, d.find(' ')))};
}

struct ExactShape {
  std::string a, d;
  Cutoff cutoff = {};

  Shape rounded() const {
    Shape shape = rounded_shape(a, d);
    shape.cutoff = cutoff;
    return shape;
  }
};

}  // namespace qzeros
