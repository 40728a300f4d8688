// What one value of ζ# costs by each evaluator. cost.cpp counts the values that a task needs.
#pragma once

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// seconds = fixed + count·(each + growing·size^power).
struct CostLaw {
  double fixed, each, growing, power;
};

/// What a law is applied to. The count is infinite where the evaluator has no value.
struct Workload {
  double count = 1;
  double size = 0;
  double slowdown = 1;  ///< A factor on the whole.
};

// For one core of an AMD EPYC with AVX-512. bench/fit_costs.py fits them, and prints these lines.
inline constexpr CostLaw kSaddleLaw{0, 1.6e-6, 1.2e-8, 0.5};
inline constexpr CostLaw kSeriesLaw{0, 2.2e-6, 2e-5, 1.7};
inline constexpr CostLaw kContourLaw{1e-3, 1.1e-5, 1.1e-5, 2.1};

double seconds_by(const CostLaw& law, const Workload& work);

/// The bits that cancel in the series at the height y.
double lost_bits(double y);
/// How many times a·d the strip is high. From 1/2 on, zeros crowd along the diagonal.
double crowding(const Shape& shape);

/// At the height y, for an error of 2^-bits.
Workload saddle_work(const Shape& shape, double y);
Workload series_work(const Shape& shape, double y, double bits);
Workload contour_work(const Shape& shape, double y, double bits);

}  // namespace qzeros
