#include "soliton/contour.hpp"

#include <algorithm>

#include "soliton/transfer.hpp"
#include "solver/find/polynomial.hpp"

namespace qzeros::soliton {
namespace {

// On one piece: the most that either slope may predict, and by which their mean may be wrong.
constexpr double kLargestChange = 1, kLargestMisfit = 0.02;
constexpr double kShortestPiece =
    1e-13;                            // Of the box's distance from 0. A zero lies on such a one.
constexpr double kPiecesPerSide = 8;  // At least.
constexpr std::size_t kMostContourPoints = 8'000'000;
// What the rule for the integral may miss on a piece. Beside a zero it is about 1/20.
constexpr double kPartOfMisfit = 1.0 / 8;
constexpr double kNearPiece = 3;  // In its lengths. Farther off, it acts as its middle does.

/// a is a sum of waves e^(2iwτ), with τ up to the length of the window. On the real axis none of
/// them turns by more than π between two points. At the height y, only those with τ of a few 1/y
/// are left.
std::vector<Complex> first_points(const Box& box, double length) {
  const auto corners = box.corners();
  std::vector<Complex> points;
  for (std::size_t side = 0; side < corners.size(); ++side) {
    const Complex from = corners[side], way = corners[(side + 1) % corners.size()] - from;
    for (double part = 0; part < 1;) {
      points.push_back(from + part * way);
      const double gap = std::max(kPi / 2 / length, points.back().imag() / kPiecesPerSide);
      part += std::min(gap / std::abs(way), 1 / kPiecesPerSide);
    }
  }
  points.push_back(corners[0]);
  return points;
}

std::vector<PathPoint> path_points(const Cells& cells, const std::vector<Complex>& places) {
  std::vector<PathPoint> points;
  for (const Sample& a : scatter(cells, places)) {
    const Complex w = places[points.size()];
    if (!a.finite() || a.value == 0.0) throw Obstruction{Obstacle::kZeroOrPole, w};
    points.push_back({w, {a.log_abs(), std::arg(a.value)}, a.log_derivative()});
  }
  return points;
}

Complex predicted_change(const PathPoint& from, const PathPoint& to) {
  return (from.slope + to.slope) / 2.0 * (to.z - from.z);
}

bool is_smooth(const PathPoint& from, const PathPoint& to) {
  return std::max(std::norm(from.slope), std::norm(to.slope)) * std::norm(to.z - from.z) <=
             kLargestChange * kLargestChange &&
         std::abs(log_change_near(from, to, 0) - predicted_change(from, to)) <= kLargestMisfit;
}

}  // namespace

Contour::Contour(const Cells& cells, const Box& box) : box_(box) {
  const std::size_t steps = cells.cells.size() / cells.per_step;
  points_ = path_points(cells, first_points(box, static_cast<double>(steps)));
  const double shortest = kShortestPiece * (std::abs(box.centre()) + box.half_diagonal());
  while (true) {
    std::vector<std::size_t> rough;
    std::vector<Complex> middles;
    for (std::size_t i = 0; i + 1 < points_.size(); ++i) {
      const PathPoint &from = points_[i], &to = points_[i + 1];
      if (size_of(to.z - from.z) < shortest || is_smooth(from, to)) continue;
      rough.push_back(i);
      middles.push_back((from.z + to.z) / 2.0);
    }
    if (rough.empty()) break;
    if (points_.size() > kMostContourPoints) throw Obstruction{Obstacle::kTooMuchWork, middles[0]};
    const std::vector<PathPoint> added = path_points(cells, middles);
    std::vector<PathPoint> all;
    for (std::size_t i = 0, next = 0; i < points_.size(); ++i) {
      all.push_back(points_[i]);
      if (next < rough.size() && rough[next] == i) all.push_back(added[next++]);
    }
    points_ = std::move(all);
  }
  for (std::size_t i = 0; i + 1 < points_.size(); ++i)
    changes_.push_back(log_change_near(points_[i], points_[i + 1], 0));
}

std::int64_t Contour::winding() const { return std::llround(power_sum(0, 0).real()); }

Complex Contour::power_sum(Complex centre, int power) const {
  Complex sum;
  for (std::size_t i = 0; i < changes_.size(); ++i) {
    Complex term = changes_[i];
    for (int k = 0; k < power; ++k) term *= (points_[i].z + points_[i + 1].z) / 2.0 - centre;
    sum += term;
  }
  return sum / Complex(0, 2 * kPi);
}

Complex Contour::cauchy(Complex w) const {
  Complex sum;
  for (std::size_t i = 0; i < changes_.size(); ++i) {
    const Complex from = points_[i].z - w, to = points_[i + 1].z - w, middle = (from + to) / 2.0;
    const bool near = std::norm(middle) < kNearPiece * kNearPiece * std::norm(to - from);
    sum += times(changes_[i], near ? std::log(to / from) / (to - from) : inverse(middle));
  }
  return sum / Complex(0, 2 * kPi);
}

std::vector<PathPoint> Contour::bottom() const {
  return {points_.begin(), std::ranges::find_if(points_, [&](const PathPoint& point) {
            return point.z.imag() != box_.im_min;
          })};
}

Integral Contour::along_bottom() const {
  Integral sum;
  for (std::size_t i = 0; points_[i + 1].z.imag() == box_.im_min; ++i) {
    const PathPoint &from = points_[i], &to = points_[i + 1];
    const double width = (to.z - from.z).real();
    sum.value +=
        width * ((from.log + to.log) / 2.0 + (from.slope - to.slope) * width / 12.0).real();
    sum.error +=
        kPartOfMisfit * width * std::min(1.0, std::abs(changes_[i] - predicted_change(from, to)));
  }
  return sum;
}

}  // namespace qzeros::soliton
