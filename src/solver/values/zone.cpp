#include "solver/values/zone.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr double kCutAt = 0.4871;  // Off the middle, where symmetric problems have their roots.
constexpr double kRingRatio =
    8;  // Of its radii. One fit serves so wide a ring round a singularity.
constexpr double kHoleInPerimeter = 20;  // Times its radius; the gaps shrink on a smaller hole.

std::pair<Zone, Zone> split(const Zone& zone, const std::shared_ptr<Curve>& curve) {
  return {zone.clipped({curve, 1}), zone.clipped({curve, -1})};
}

}  // namespace

std::vector<Complex> points_of(const std::vector<Loop>& loops) {
  std::vector<Complex> points;
  for (const Loop& loop : loops) {
    for (const EdgePoint& point : loop) points.push_back(point.z);
  }
  return points;
}

Zone::Zone(std::vector<CurveSide> sides, const std::vector<CurveSide>& bounding)
    : sides_(std::move(sides)) {
  for (const CurveSide& side : bounding) add_borders(side, bounding);
  if (!empty()) measure();
}

Zone Zone::of(const Box& box) {
  const Complex low(box.re_min, box.im_min), high(box.re_max, box.im_max), up(0, 1);
  const std::vector<CurveSide> sides{{Curve::line(low, 1), 1},
                                     {Curve::line(high, up), 1},
                                     {Curve::line(high, 1), -1},
                                     {Curve::line(low, up), -1}};
  return {sides, sides};
}

Zone Zone::disc(Complex centre, double radius) {
  const std::vector<CurveSide> sides{{Curve::circle(centre, radius), 1}};
  return {sides, sides};
}

Zone Zone::clipped(const CurveSide& side) const {
  const auto same = [&](const CurveSide& old) {
    return std::ranges::all_of(box_.corners(), [&](Complex z) {
      return std::abs(old.depth(z) - side.depth(z)) <= rounding();
    });
  };
  if (empty() || std::ranges::any_of(sides_, same)) return *this;
  std::vector<CurveSide> sides = sides_, bounding;
  for (const Border& border : borders_) {
    if (bounding.empty() || bounding.back().curve != border.side.curve)
      bounding.push_back(border.side);
  }
  sides.push_back(side);
  bounding.push_back(side);
  return {sides, bounding};
}

void Zone::add_borders(const CurveSide& side, const std::vector<CurveSide>& bounding) {
  const Curve& curve = *side.curve;
  std::vector<double> ends;
  if (curve.is_circle()) ends = {Curve::kFirstAngle, Curve::kFirstAngle + 2 * kPi};
  for (const CurveSide& other : bounding) {
    if (other.curve == side.curve) continue;
    for (const double place : curve.crossings(*other.curve)) ends.push_back(place);
  }
  std::ranges::sort(ends);
  for (std::size_t i = 1; i < ends.size(); ++i) {
    const Complex middle = curve.at(std::lerp(ends[i - 1], ends[i], kCutAt));
    if (ends[i - 1] == ends[i] || !std::ranges::all_of(sides_, [&](const CurveSide& other) {
          return other.curve == side.curve || other.depth(middle) > 0;
        }))
      continue;
    if (!empty() && borders_.back().side.curve == side.curve &&
        borders_.back().high == ends[i - 1]) {
      borders_.back().high = ends[i];
    } else {
      borders_.push_back({side, ends[i - 1], ends[i]});
    }
  }
}

void Zone::measure() {
  box_ = {kInfinity, -kInfinity, kInfinity, -kInfinity};
  for (const auto& [side, low, high] : borders_) {
    std::vector<double> extremes{low, high};
    for (int quarter = 1; quarter <= 4 && side.curve->is_circle(); ++quarter)
      extremes.push_back(std::clamp(quarter * kPi / 2, low, high));
    for (const double place : extremes) {
      const Complex z = side.curve->at(place);
      box_ = {std::min(box_.re_min, z.real()), std::max(box_.re_max, z.real()),
              std::min(box_.im_min, z.imag()), std::max(box_.im_max, z.imag())};
    }
  }
  double deepest = -kInfinity;
  for (const auto& [side, low, high] : borders_) {
    const double place = std::lerp(low, high, 0.4142135);
    Complex step = 0.83 * side.sense * size() * side.curve->normal(place);
    for (; std::abs(step) > std::max(deepest, rounding() / 16); step *= 0.7) {
      const Complex z = side.curve->at(place) + step;
      if (depth(z) > deepest) std::tie(deepest, inner_point_) = std::pair(depth(z), z);
    }
  }
  thickness_ = std::max(deepest, 0.0);
  inner_point_ += std::polar(0.3 * thickness_, 1.0);
}

std::pair<Zone, Zone> Zone::halves() const {
  const Complex through(std::lerp(box_.re_min, box_.re_max, kCutAt),
                        std::lerp(box_.im_min, box_.im_max, kCutAt));
  return split(*this, Curve::line(through, box_.width() >= box_.height() ? Complex(0, 1) : -1));
}

std::optional<std::pair<Zone, Zone>> Zone::peeled() const {
  for (const Border& border : borders_) {
    const Curve& hole = *border.side.curve;
    if (hole.is_circle() && border.side.sense < 0 && 1.5 * kRingRatio * hole.radius() < size())
      return split(*this, Curve::circle(hole.centre(), kRingRatio * hole.radius()));
  }
  return std::nullopt;
}

double Zone::depth(Complex z) const {
  double least = kInfinity;
  for (const CurveSide& side : sides_) least = std::min(least, side.depth(z));
  return least;
}

double Zone::perimeter() const {
  double sum = 0;
  for (const Border& border : borders_) sum += border.length();
  return sum;
}

double Zone::gap_on(const Border& border, double gap) const {
  const Curve& curve = *border.side.curve;
  return curve.is_circle() && border.side.sense < 0
             ? gap * std::min(1.0, kHoleInPerimeter * curve.radius() / perimeter())
             : gap;
}

void Zone::sample(int count) const {
  for (const Border& border : borders_)
    border.side.curve->fill(border.low, border.high, gap_on(border, perimeter() / count), false);
}

void Zone::sample_to(double widest_gap) const {
  for (const Border& border : borders_)
    border.side.curve->fill(border.low, border.high, gap_on(border, widest_gap), true);
}

void Zone::sample_corners(double distance) const {
  for (const Border& border : borders_) {
    Curve& curve = *border.side.curve;
    const double step = std::min(distance, border.length() / 8) / curve.unit();
    if (!curve.is_circle() || border.low != Curve::kFirstAngle)
      curve.samples.insert(border.low + step);
    if (!curve.is_circle() || border.high != Curve::kFirstAngle + 2 * kPi)
      curve.samples.insert(border.high - step);
  }
}

bool Zone::sample_between(const EdgePoint& from, const EdgePoint& to) const {
  const Border& first = borders_[from.border];
  const Border& second = borders_[to.border];
  Curve* curve = first.side.curve.get();
  std::pair ends(from.place, to.place);
  if (from.border != to.border || (to.place - from.place) * first.side.sense <= 0) {
    // A corner lies between them, and the longer way to it is halved.
    ends.second = first.last();
    if (std::abs(second.first() - to.place) * second.side.curve->unit() >
        std::abs(first.last() - from.place) * curve->unit())
      std::tie(curve, ends) =
          std::pair(second.side.curve.get(), std::pair(second.first(), to.place));
  }
  return std::abs(ends.second - ends.first) * curve->unit() >
             rounding() / 4 + 4 * first.side.slack &&
         curve->samples.insert(curve->between(ends.first, ends.second)).second;
}

std::vector<Loop> Zone::loops(double least_gap) const {
  std::vector<Loop> loops;
  std::vector<std::size_t> open;
  for (std::size_t i = borders_.size(); i-- > 0;) open.push_back(i);
  while (!open.empty()) {
    Loop loop;
    const std::size_t first = open.back();
    std::size_t i = first;
    do {
      const Border& border = borders_[i];
      const Curve& curve = *border.side.curve;
      const double gap = std::min(gap_on(border, least_gap), border.length() / 2) / curve.unit();
      const std::ptrdiff_t before = std::ssize(loop);
      double next = border.low + gap / 2;
      for (auto place = curve.samples.upper_bound(next);
           place != curve.samples.end() && *place < border.high - gap / 2; ++place) {
        if (*place < next) continue;
        loop.push_back({curve.at(*place), i, *place});
        next = *place + gap;
      }
      if (border.side.sense < 0) std::reverse(loop.begin() + before, loop.end());
      i = std::ranges::min(open, {}, [&](std::size_t j) {
        const Border& other = borders_[j];
        return std::abs(other.side.curve->at(other.first()) - curve.at(border.last()));
      });
      std::erase(open, i);
    } while (i != first);
    const auto same = [](const EdgePoint& x, const EdgePoint& y) { return x.z == y.z; };
    loop.erase(std::unique(loop.begin(), loop.end(), same), loop.end());
    if (!loop.empty()) loops.push_back(std::move(loop));
  }
  return loops;
}

}  // namespace qzeros
