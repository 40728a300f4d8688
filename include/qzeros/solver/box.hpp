#pragma once

#include <algorithm>
#include <array>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

struct Box {
  double re_min = 0;
  double re_max = 0;
  double im_min = 0;
  double im_max = 0;

  static Box around(Complex centre, double half_width, double half_height) {
    return {centre.real() - half_width, centre.real() + half_width, centre.imag() - half_height,
            centre.imag() + half_height};
  }

  double width() const { return re_max - re_min; }
  double height() const { return im_max - im_min; }
  Complex centre() const { return {(re_min + re_max) / 2, (im_min + im_max) / 2}; }
  double half_diagonal() const { return std::hypot(width(), height()) / 2; }

  /// Half-open, so that each point lies in exactly one box of a tiling.
  bool contains(Complex z) const {
    return z.real() >= re_min && z.real() < re_max && z.imag() >= im_min && z.imag() < im_max;
  }

  /// Anticlockwise from the lower left.
  std::array<Complex, 4> corners() const {
    return {{{re_min, im_min}, {re_max, im_min}, {re_max, im_max}, {re_min, im_max}}};
  }
};

/// The distance from z to the nearest side; negative outside.
inline double depth_in(const Box& box, Complex z) {
  return std::min(
      {z.real() - box.re_min, box.re_max - z.real(), z.imag() - box.im_min, box.im_max - z.imag()});
}

}  // namespace qzeros
