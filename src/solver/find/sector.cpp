#include "qzeros/solver/sector.hpp"

#include <vector>

namespace qzeros {

Box Sector::bounds() const {
  if (whole()) return Box::around(centre, outer, outer);
  std::vector<Complex> extremes;
  for (const double radius : {inner, outer})
    extremes.insert(extremes.end(), {std::polar(radius, from), std::polar(radius, to)});
  for (double quarter = std::ceil(from / (kPi / 2)); quarter * kPi / 2 < to; ++quarter)
    extremes.push_back(std::polar(outer, quarter * kPi / 2));
  Box box{kInfinity, -kInfinity, kInfinity, -kInfinity};
  for (const Complex offset : extremes) {
    const Complex z = centre + offset;
    box = {std::min(box.re_min, z.real()), std::max(box.re_max, z.real()),
           std::min(box.im_min, z.imag()), std::max(box.im_max, z.imag())};
  }
  return box;
}

double depth_in(const Sector& sector, Complex z) {
  const Complex offset = z - sector.centre;
  const double radius = std::abs(offset);
  const double radial =
      std::min(sector.outer - radius, sector.inner > 0 ? radius - sector.inner : kInfinity);
  if (sector.whole()) return radial;
  const double half = (sector.to - sector.from) / 2;
  const double spare =
      half - std::abs(std::remainder(std::arg(offset) - sector.from - half, 2 * kPi));
  return std::min(radial, radius * std::sin(std::clamp(spare, -kPi / 2, kPi / 2)));
}

}  // namespace qzeros
