// Where a function and its derivative vanish together, as two real parameters vary.
#pragma once

#include <array>
#include <optional>

#include "solver/follow/moving_values.hpp"

namespace qzeros {

using TwoReals = std::array<double, 2>;
using ValuesOfTwo =
    std::function<std::vector<Reading>(const std::vector<Complex>&, const TwoReals&)>;

struct DoubleZero {
  Complex z;
  double error = 0;
  TwoReals parameters{}, errors{};
  bool certified = false;
};

/// From values alone. `one_complex` tells that the parameters are the parts of one number. Empty if
/// the steps from that start lead to none.
std::optional<DoubleZero> double_zero_from(const ValuesOfTwo& f, Complex z, TwoReals start,
                                           bool one_complex);

}  // namespace qzeros
