// The polynomial p of degree below n meets f at the points centre + r·e^(2πij/n). If f is analytic
// and within B of a constant on the disc of radius R, Hermite's formula gives
//   |f - p| ≤ 2·B·R·r^n/((R^n - r^n)·(R - r))    for |z - centre| ≤ r.
#include "solver/proof/interpolant.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kOuterRatio = 3;  // R/r. The cost for a unit of length is least near e.
// 2·R/(R - r), over 1 - (r/R)^n for n ≥ 4.
constexpr double kHermiteFactor = 3.04;
constexpr double kAccuracyBits = 14;  // Of the value at the centre.
// In bits that cancel; each costs two thirds of a point. Beyond this a shorter segment is cheaper.
constexpr double kMostPoints = 2000;
// The polynomial need only be right to kAccuracyBits.
constexpr long kFirstBits = 64;

}  // namespace

std::optional<Interpolant> Interpolant::round(const BallFunction& f, const Ball& z,
                                              long most_bits) {
  Interpolant p;
  p.centre_ = centre_of(z);
  // A little more, so that balls round the parts of `z` stay inside.
  const Bound r = 1.01 * radius(z);
  arf_set_mag(&p.radius_->real.mid, r);
  const long place_bits =
      kFirstBits + std::lround(std::max(0.0, log2_of(upper_bound(z)) - log2_of(r)));
  const Ball outer = f.enclose(widened(p.centre_, kOuterRatio * r), place_bits);
  if (!is_finite(outer)) return std::nullopt;
  const Ball middle = enclose_relative(f, p.centre_, 2, most_bits);
  const double lost =
      std::max(0.0, log2_of(radius(outer)) - log2_of(lower_bound(middle))) + kAccuracyBits;
  if (!(lost < kMostPoints)) return std::nullopt;

  const Arithmetic m{place_bits + 2 * std::lround(lost)};
  const std::vector<Ball> roots =
      points_on_circle(std::lround(lost / std::log2(kOuterRatio)) + 1, m.bits);
  const long n = std::ssize(roots);
  std::vector<Ball> values;
  for (const Ball& root : roots) {
    throw_if_stopped();
    const Ball node = m.add(p.centre_, m.mul(p.radius_, root));
    values.push_back(
        enclose_relative(f, node, 2 * std::lround(kAccuracyBits), m.bits + kFirstBits));
  }
  p.coefficients_ = coefficients_from_circle(values, kFirstBits);
  p.error_ = kHermiteFactor * radius(outer) * over_power(lower_bound(to_ball(kOuterRatio)), n);
  // The coefficients' own errors go into the error, so that Horner's rule cannot widen them.
  for (long i = 0; i < n; ++i) {
    Ball& coefficient = p.coefficients_[i];
    p.error_ = p.error_ + radius(coefficient);
    coefficient = centre_of(coefficient);
    p.bend_ = p.bend_ + static_cast<double>(i * (i - 1)) * upper_bound(coefficient);
  }
  return p;
}

Ball Interpolant::enclose(const Ball& z, long bits) const {
  const Arithmetic m{bits + std::ssize(coefficients_)};
  const Ball all = m.div(m.sub(z, centre_), radius_);
  if (!(upper_bound(all) < lower_bound(to_ball(1)))) return indeterminate();
  const Ball w = centre_of(all);
  Ball value, slope;
  for (std::size_t i = coefficients_.size(); i-- > 0;) {
    slope = m.add(m.mul(slope, w), value);
    value = m.add(m.mul(value, w), coefficients_[i]);
  }
  const Ball offset = m.sub(all, w);
  const Bound reach = upper_bound(offset);
  return widened(m.add(value, m.mul(slope, offset)), error_ + 0.5 * bend_ * reach * reach);
}

}  // namespace qzeros
