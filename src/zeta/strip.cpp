#include "qzeros/zeta/strip.hpp"

#include <algorithm>

#include "zeta/cutoff/cutoff.hpp"
#include "zeta/left_rows.hpp"

namespace qzeros {
namespace {

// From the real axis and the poles. Steps along an edge shrink with it, so the least is for a
// window that asks.
constexpr double kUsualMargin = 0.25;
constexpr double kLeastMargin = 0.01;
constexpr double kLeftColumn = 8;  // Holds about as many zeros of a row.
// A row of zeros runs to the left without end, and each unit of it holds more as a grows.
constexpr double kLeftEndOfMinus = -3;
constexpr double kGuardColumn = 2;  // A row that goes on has a zero in so wide a column.

/// Doubles up to the limit. Just right of Re k = 2ε, where zeros end, it takes two short steps:
/// the function gets costly along the poles beyond that.
std::vector<double> right_lines(const Shape& shape, double height) {
  const double top = shape.strip_top();
  // The zeros lie where the first pole's term, about e^(0.164·y³/(2ε)²), meets the saddle's.
  const double curve_end = 0.164 * height * std::pow(height / top, 2) /
                           std::log(height * shape.cutoff.modulus / (2 * kPi) + 3);
  std::vector<double> lines;
  for (double re = std::ceil(1.25 * curve_end + 3); re < top; re *= 2) lines.push_back(re);
  lines.push_back(std::ceil(top + 4));
  const double last = endless_row_on_right(shape) < height ? top + 13 : widest_census(shape);
  for (double re = std::ceil(top + 12); re < last; re *= 2) lines.push_back(re);
  return lines;
}

}  // namespace

Census census_from(const Shape& shape, const std::optional<Interval>& re,
                   const std::optional<Interval>& im, std::vector<double> re_lines,
                   double leftmost) {
  const Interval heights = census_heights(shape, im);
  const double zeros =
      estimate_zeros_below(shape, heights.high) - estimate_zeros_below(shape, heights.low);
  // More bands share the work better, and spend more of it on their horizontal edges.
  const auto bands =
      static_cast<int>(std::sqrt(std::max(0.0, zeros)) / (zeros_wander(shape) ? 1 : 2)) + 1;
  std::vector<double> im_lines;
  im_lines.reserve(bands + 1);
  for (int i = 0; i < bands; ++i)
    im_lines.push_back(heights.low + (heights.high - heights.low) * i / bands);
  im_lines.push_back(heights.high);

  const double largest_shift = std::min(kLeastMargin, shape.strip_top() / 8) / 8;
  if (re) return {{re->low, re->high}, im_lines, largest_shift};
  Widening widening{{}, right_lines(shape, heights.high)};
  if (leftmost < re_lines[1]) {
    const double last = std::max(-widest_census(shape), std::floor(leftmost) - kGuardColumn);
    while (re_lines[0] > last + kGuardColumn)
      re_lines.insert(re_lines.begin(), std::max(last + kGuardColumn, re_lines[0] - kLeftColumn));
    if (last < re_lines[0]) re_lines.insert(re_lines.begin(), last);
  }
  widening.ends_on_left = !table_of(shape.cutoff).pole_at_origin;
  for (double left = 2 * re_lines[0]; widening.ends_on_left && left > -widest_census(shape);
       left *= 2)
    widening.left.push_back(left);
  re_lines.insert(re_lines.end(), {widening.right[0], widening.right[1]});
  widening.right.erase(widening.right.begin(), widening.right.begin() + 2);
  return {re_lines, im_lines, largest_shift, widening};
}

Interval census_heights(const Shape& shape, const std::optional<Interval>& wanted) {
  const double top = shape.strip_top();
  const double margin = std::min(wanted ? kLeastMargin : kUsualMargin, top / 8);
  const Interval all{margin, top - margin};
  if (!wanted) return all;
  return {std::max(all.low, wanted->low), std::min(all.high, wanted->high)};
}

double widest_census(const Shape& shape) { return std::ceil(4 * shape.strip_top() + 60); }

double estimate_zeros_below(const Shape& shape, double height) {
  const double classical =
      height / (2 * kPi) * (std::log(std::max(height * shape.cutoff.modulus / 2, 9.0) / kPi) - 1);
  const double wandering = height * height / (kPi * shape.a * shape.d);
  return std::max(0.0, std::max(classical, classical / 2 + wandering));
}

bool zeros_wander(const Shape& shape) { return shape.strip_top() > shape.a * shape.d / 2; }

Census strip_census(const Shape& shape, const std::optional<Interval>& re,
                    const std::optional<Interval>& im) {
  if (table_of(shape.cutoff).pole_at_origin)
    return census_from(shape, re, im, {kLeftEndOfMinus, -2}, 0);
  return census_from(shape, re, im, {-6, -2},
                     re ? 0 : leftmost_row(shape, census_heights(shape, im)));
}

}  // namespace qzeros
