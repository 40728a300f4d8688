// Polynomials in doubles: their values, and all their roots at once.
#pragma once

#include <numeric>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "qzeros/function/analytic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

/// Without the checks for NaN that std::complex makes in each product and quotient.
inline Complex times(Complex x, Complex y) {
  return {x.real() * y.real() - x.imag() * y.imag(), x.real() * y.imag() + x.imag() * y.real()};
}
inline Complex inverse(Complex x) { return std::conj(x) * (1 / std::norm(x)); }

/// The value and the derivative. The lowest power comes first.
inline std::pair<Complex, Complex> horner(std::span<const Complex> coefficients, Complex w) {
  Complex value, slope;
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    slope = slope * w + value;
    value = value * w + coefficients[i];
  }
  return {value, slope};
}

/// A polynomial g·q at a point. Of q, which may be too large for a double, only q'/q is needed.
struct FactoredValue {
  Complex value, slope;    ///< Of g.
  Complex log_slope = {};  ///< Of q.
};

inline std::vector<std::size_t> all_places(std::size_t count) {
  std::vector<std::size_t> places(count);
  std::iota(places.begin(), places.end(), 0);
  return places;
}

/// Aberth's iteration. `points` has a guess for each root, and those at the places `moving` are
/// improved. `at(i)` gives the FactoredValue at `points[i]`, or nothing if that is lost in
/// rounding. A point stops there, and where its step is at most `least_step` of its size.
template <class Polynomial>
void move_to_roots(std::vector<Complex>& points, std::vector<std::size_t> moving, int most_sweeps,
                   double least_step, const Polynomial& at) {
  for (int sweep = 0; sweep < most_sweeps && !moving.empty(); ++sweep) {
    throw_if_stopped();
    std::vector<std::size_t> still;
    for (const std::size_t i : moving) {
      const std::optional<FactoredValue> p = at(i);
      if (!p) continue;
      Complex others = p->log_slope;
      for (std::size_t k = 0; k < points.size(); ++k) {
        if (k != i) others -= inverse(points[i] - points[k]);
      }
      const Complex step = p->value / (p->slope + p->value * others);
      if (!is_finite(step) || size_of(step) <= least_step * size_of(points[i])) continue;
      points[i] -= step;
      still.push_back(i);
    }
    moving = std::move(still);
  }
}

}  // namespace qzeros
