// If f is within B of a constant on the edge of a square, it is so inside. By Schwarz's lemma,
// then, |f(z) - f(p)| ≤ 2·B·|z - p|/R for a point p at the distance R from the edge.
#include "function/removable.hpp"

#include <algorithm>
#include <array>

namespace qzeros {

Ball enclose_removable(const std::function<Ball(const Ball&, long)>& f, const Ball& z, long bits) {
  constexpr int kPiecesOfSide = 4;
  constexpr double kLeastLog2Side = -6;
  Ball direct = f(z, bits);
  if (is_finite(direct) || !is_finite(z)) return direct;
  const Arithmetic m{2 * bits + 64};
  const Ball centre = centre_of(z);
  const Bound near = radius(z) + power_of_two(-static_cast<double>(bits) - 16);
  const Ball half_side = as_ball(std::max(8 * near, power_of_two(kLeastLog2Side)));
  Ball edge;
  for (int i = 0; i < 4 * kPiecesOfSide; ++i) {
    const Complex side = std::array<Complex, 4>{{1, {0, 1}, -1, {0, -1}}}.at(i / kPiecesOfSide);
    const auto point = [&](int step) {
      return m.add(centre, m.mul(half_side, side * Complex(1, 2.0 * step / kPiecesOfSide - 1)));
    };
    Ball values = f(hull(point(i % kPiecesOfSide), point(i % kPiecesOfSide + 1), m.bits), bits);
    if (!is_finite(values)) return values;
    edge = i == 0 ? values : hull(edge, values, bits);
  }
  const Ball p = centre_of(m.add(centre, m.mul(as_ball(near), {0, 2})));
  const Ball beside = f(p, m.bits);
  if (!is_finite(beside)) return edge;
  // p is at least half of `half_side` from the edge.
  return widened(beside, 4 * radius(edge) * upper_bound(m.sub(z, p)) / lower_bound(half_side));
}

}  // namespace qzeros
