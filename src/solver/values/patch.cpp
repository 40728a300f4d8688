#include "solver/values/patch.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>

namespace qzeros {
namespace {

constexpr double kCutAt = 0.4871;  // Off the middle, where symmetric problems have their roots.
constexpr double kFirstAngle = 0.3719;  // Likewise, for the first cut of a ring.
constexpr double kWidestGap = 1.45;     // Times the mean; halving leaves gaps of 0.6 to 1.45 of it.
// A gap is cut at a random place within this part of its middle. At even spacing a fast wave could
// pass for a slow one.
constexpr double kJitter = 0.3;

/// From 0 to 1. Two patches that share a side get the same points on it.
double scatter(double x, double y, double z) {
  std::uint64_t bits = 0;
  for (const double value : {x, y, z}) {
    bits = (bits ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15;
    bits ^= bits >> 29;
  }
  return static_cast<double>(bits * 0xbf58476d1ce4e5b9 >> 11) * 0x1p-53;
}

void fill(double from, double to, double widest, double fixed, bool at_least_one,
          std::vector<double>& points) {
  const double middle = from + (to - from) * (0.5 + kJitter * (scatter(from, to, fixed) - 0.5));
  if ((to - from > widest || at_least_one) && from < middle && middle < to) {
    fill(from, middle, widest, fixed, false, points);
    fill(middle, to, widest, fixed, false, points);
  } else {
    points.push_back(to);
  }
}

}  // namespace

Patch::Patch(const Region& region) : region_(region) {
  Box span = region.box;
  if (const auto& s = region.sector) {
    closed_round_ = s->whole();
    span = {s->inner, s->outer, closed_round_ ? kFirstAngle : s->from,
            closed_round_ ? kFirstAngle + 2 * kPi : s->to};
  }
  set_span(span);
}

Patch Patch::disc(Complex centre, double radius) { return Patch({{}, Sector{centre, 0, radius}}); }

void Patch::set_span(const Box& span) {
  span_ = region_.box = span;
  if (auto& s = region_.sector) {
    *s = {s->centre, span.re_min, span.re_max, closed_round_ ? 0 : span.im_min,
          closed_round_ ? 0 : span.im_max};
    region_.box = s->bounds();
  }
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    const double low = i % 2 == 0 ? span.re_min : span.im_min;
    const double high = i % 2 == 0 ? span.re_max : span.im_max;
    std::erase_if(sides_[i], [&](double t) { return t <= low || t >= high; });
    sides_[i].insert(sides_[i].begin(), low);
    sides_[i].push_back(high);
  }
}

Complex Patch::point(double x, double y) const {
  return region_.sector ? region_.sector->centre + std::polar(x, y) : Complex(x, y);
}

Complex Patch::point_on(std::size_t side, double t) const {
  return side % 2 == 0 ? point(t, side == 0 ? span_.im_min : span_.im_max)
                       : point(side == 1 ? span_.re_max : span_.re_min, t);
}

double Patch::unit_length(std::size_t side) const {
  if (!region_.sector) return 1;
  if (side % 2 == 0) return closed_round_ ? 0 : 1;
  return side == 1 ? span_.re_max : span_.re_min;
}

double Patch::thickness() const {
  if (closed_round_ && span_.re_min == 0) return span_.re_max;
  return std::min(span_.width(), span_.height() * unit_length(1)) / 2;
}

Complex Patch::inner_point() const {
  return point(span_.re_min + 0.6180339 * span_.width(), span_.im_min + 0.4142135 * span_.height());
}

void Patch::sample(int count) {
  double length = 0;
  for (std::size_t i = 0; i < sides_.size(); ++i)
    length += unit_length(i) * (sides_[i].back() - sides_[i].front());
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    if (unit_length(i) == 0) continue;
    const double fixed = std::array{span_.im_min, span_.re_max, span_.im_max, span_.re_min}.at(i);
    const Side old = std::exchange(sides_[i], {sides_[i].front()});
    for (std::size_t j = 1; j < old.size(); ++j)
      fill(old[j - 1], old[j], kWidestGap * length / count / unit_length(i), fixed, old.size() == 2,
           sides_[i]);
  }
}

std::vector<std::vector<Complex>> Patch::loops() const {
  std::vector<std::vector<Complex>> loops(1);
  for (std::size_t i = 0; i < sides_.size(); ++i) {
    if (unit_length(i) == 0) continue;
    if (closed_round_ && i == 3) loops.emplace_back();
    const Side& side = sides_[i];
    for (std::size_t j = 1; j + 1 < side.size(); ++j) {
      const Complex z = point_on(i, side[i < 2 ? j : side.size() - 1 - j]);
      if (loops.back().empty() || z != loops.back().back()) loops.back().push_back(z);
    }
  }
  return loops;
}

std::pair<Patch, Patch> Patch::halves() const {
  std::pair halves(*this, *this);
  Box first = span_;
  Box second = span_;
  // A disc loses a ring first, so that no cut runs through its centre.
  const bool across_x =
      closed_round_ ? span_.re_min == 0 : span_.width() >= span_.height() * unit_length(1);
  if (across_x) {
    first.re_max = second.re_min = span_.re_min + kCutAt * span_.width();
  } else {
    first.im_max = second.im_min = span_.im_min + kCutAt * span_.height();
    halves.first.closed_round_ = halves.second.closed_round_ = false;
  }
  halves.first.sides_[across_x ? 1 : 2].clear();
  halves.second.sides_[across_x ? 3 : 0].clear();
  halves.first.set_span(first);
  halves.second.set_span(second);
  return halves;
}

}  // namespace qzeros
