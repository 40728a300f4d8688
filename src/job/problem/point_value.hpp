// The value of a function at one point, as `qzeros eval` prints it.
#pragma once

#include <string>

#include "qzeros/function/ball.hpp"
#include "qzeros/function/decimal.hpp"

namespace qzeros {

inline constexpr double kLargestK = 1e7;

struct ValueOptions {
  std::string method = "auto";
  int digits = 0;
  double tolerance = 1e-10;
  std::function<void(const std::string&)> warn;  ///< Told of a value that will take minutes.
};

struct PointValue {
  std::string log_abs, arg, error;
  std::string method;
  std::string terms = {}, b = {};  ///< Of the series.
  bool resolved = true;
};

PointValue no_value(const std::string& method);
/// The relative error, with the rounding of the point, of the parameters and of the printed
/// numbers.
double total_error(const Sample& s, Complex k);
PointValue value_of_sample(const Sample& s, double error, const std::string& method);
/// The relative accuracy that so many decimals of a logarithm need.
long wanted_bits(int digits);
PointValue value_by_balls(const BallFunction& f, const DecimalPoint& point, int digits,
                          const std::string& method);

}  // namespace qzeros
