#include "solver/values/curve.hpp"

#include <bit>
#include <cstdint>

namespace qzeros {
namespace {

constexpr double kJitter = kWidestGap - 1;
constexpr double kToleratedGap = 1.5;  // Its halves are nearer to the mean than it is.

}  // namespace

// The origin is the point nearest to 0, so that a line along an axis has exact points.
std::shared_ptr<Curve> Curve::line(Complex through, Complex direction) {
  auto curve = std::make_shared<Curve>();
  curve->origin_ = direction * Complex(0, (through * std::conj(direction)).imag());
  curve->direction_ = direction;
  return curve;
}

std::shared_ptr<Curve> Curve::circle(Complex centre, double radius) {
  auto curve = std::make_shared<Curve>();
  curve->origin_ = centre;
  curve->radius_ = radius;
  return curve;
}

double Curve::place_of(Complex z) const {
  if (!is_circle()) return ((z - origin_) * std::conj(direction_)).real();
  const double angle = std::arg(z - origin_);
  return angle < kFirstAngle ? angle + 2 * kPi : angle;
}

double Curve::height(Complex z) const {
  const Complex w = z - origin_;
  return is_circle() ? radius_ - std::abs(w)
                     : w.imag() * direction_.real() - w.real() * direction_.imag();
}

std::vector<double> Curve::crossings(const Curve& other) const {
  std::vector<double> places;
  if (!is_circle() && !other.is_circle()) {
    const double rise = (direction_ * std::conj(other.direction_)).imag();
    if (rise != 0) places.push_back(-other.height(origin_) / rise);
    return places;
  }
  // They are found on the smaller circle, where they are well placed however small that is.
  const bool own = is_circle() && !(other.is_circle() && other.radius_ < radius_);
  const Curve& small = own ? *this : other;
  const Curve& large = own ? other : *this;
  double height = large.height(small.origin_);
  Complex down = Complex(0, -1) * large.direction_;
  if (large.is_circle()) {
    const double distance = std::abs(small.origin_ - large.origin_);
    down = (small.origin_ - large.origin_) / distance;
    height = (height * (large.radius_ + distance) - small.radius_ * small.radius_) / (2 * distance);
  }
  if (!(std::abs(height) < small.radius_)) return places;
  const double across = std::sqrt(small.radius_ - height) * std::sqrt(small.radius_ + height);
  for (const double side : {-across, across})
    places.push_back(place_of(small.origin_ + down * Complex(height, side)));
  return places;
}

double Curve::scatter(double from, double to) const {
  std::uint64_t bits = 0;
  for (const double value : {from, to, origin_.real() + origin_.imag() + radius_}) {
    bits = (bits ^ std::bit_cast<std::uint64_t>(value)) * 0x9e3779b97f4a7c15;
    bits ^= bits >> 29;
  }
  return static_cast<double>(bits * 0xbf58476d1ce4e5b9 >> 11) * 0x1p-53 - 0.5;
}

double Curve::between(double from, double to) const {
  return from + (to - from) * (0.5 + kJitter / 2 * scatter(from, to));
}

void Curve::fill(double from, double to, double gap, bool at_most) {
  std::vector<double> old(samples.upper_bound(from), samples.lower_bound(to));
  old.insert(old.begin(), from);
  old.push_back(to);
  gap /= unit();
  for (std::size_t i = 1; i < old.size(); ++i) {
    // An end is no sample, and counts as half a step.
    const double lead = i == 1 ? 0.5 : 1;
    const double spare = lead + (i + 1 == old.size() ? 0.5 : 1) - 1;
    const double length = old[i] - old[i - 1];
    if (length <= spare * gap * (at_most ? 1 : kToleratedGap)) continue;
    const double count = std::max(1.0, at_most ? std::ceil(length * kWidestGap / gap - spare - 0.01)
                                               : std::round(length / gap - spare));
    const double step = length / (count + spare);
    for (std::int64_t j = 0; j < static_cast<std::int64_t>(count); ++j) {
      const double even = old[i - 1] + (static_cast<double>(j) + lead) * step;
      samples.insert(even + 0.95 * kJitter * step * scatter(even, step));
    }
  }
}

}  // namespace qzeros
