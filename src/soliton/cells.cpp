// Magnus's series to the sixth order, from three Gauss points of a cell (the scheme of Blanes,
// Casas and Ros). The system is v' = i·(Im u, Re u, -w)·σ v, and [i·x·σ, i·y·σ] = i·(2 y × x)·σ, so
// all of it is done with vectors.
#include "soliton/cells.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros::soliton {
namespace {

using Weights = std::array<double, 2 * kWidestReach>;

/// Lagrange's, for the point x among the samples 0, 1, ..., count - 1.
Weights weights_at(double x, std::size_t count) {
  Weights weights{};
  for (std::size_t j = 0; j < count; ++j) {
    double above = 1, below = 1;
    for (std::size_t k = 0; k < count; ++k) {
      if (k == j) continue;
      above *= x - static_cast<double>(k);
      below *= static_cast<double>(j) - static_cast<double>(k);
    }
    weights[j] = above / below;
  }
  return weights;
}

Cell constant(Complex u) { return {{{u.imag(), u.real(), 0}}}; }

/// x + factor·y.
Cell plus(Cell x, double factor, const Cell& y) {
  for (std::size_t k = 0; k < x.size(); ++k) {
    for (std::size_t i = 0; i < 3; ++i) x[k][i] += factor * y[k][i];
  }
  return x;
}

/// For an x of at most the first degree, and a y of at most the second.
Cell commutator(const Cell& x, const Cell& y) {
  Cell sum{};
  for (std::size_t j = 0; j < 2; ++j) {
    for (std::size_t k = 0; k < 3; ++k) {
      sum[j + k][0] += 2 * (y[k][1] * x[j][2] - y[k][2] * x[j][1]);
      sum[j + k][1] += 2 * (y[k][2] * x[j][0] - y[k][0] * x[j][2]);
      sum[j + k][2] += 2 * (y[k][0] * x[j][1] - y[k][1] * x[j][0]);
    }
  }
  return sum;
}

Cell magnus(const std::array<Complex, 3>& u, double width) {
  Cell mean = constant(width * u[1]);
  mean[1][2] = -width;
  const Cell slope = constant(width * std::sqrt(15.0) / 3 * (u[2] - u[0]));
  const Cell bend = constant(width * 10 / 3 * (u[2] - 2.0 * u[1] + u[0]));
  const Cell first = commutator(mean, slope);
  const Cell second = commutator(mean, plus(first, 2, bend));
  const Cell third =
      commutator(plus(plus(first, -20, mean), -1, bend), plus(slope, -1.0 / 60, second));
  return plus(mean, 1, plus(plus({}, 1.0 / 12, bend), 1.0 / 240, third));
}

}  // namespace

Cells::Cells(const Pulse& pulse, std::size_t parts) : per_step(parts) {
  const std::size_t n = pulse.u.size();
  const double width = 1 / static_cast<double>(parts);
  const std::array gauss{0.5 - std::sqrt(0.15), 0.5, 0.5 + std::sqrt(0.15)};
  std::vector<Weights> weights(3 * parts);
  std::pair<std::size_t, std::size_t> weighed;  // The reach and the place that they are for.
  cells.reserve((n - 1) * parts);
  for (std::size_t j = 0; j + 1 < n; ++j) {
    throw_if_stopped();
    const std::size_t reach = std::clamp(std::min(j + 1, n - 1 - j), kLeastReach, kWidestReach);
    const std::size_t first = std::min(j + 1 - std::min(j + 1, reach), n - 2 * reach);
    if (weighed != std::pair(reach, j - first)) {
      weighed = {reach, j - first};
      for (std::size_t i = 0; i < weights.size(); ++i) {
        const std::size_t part = i / 3;
        const double x = (static_cast<double>(part) + gauss[i % 3]) * width;
        weights[i] = weights_at(static_cast<double>(j - first) + x, 2 * reach);
      }
    }
    for (std::size_t part = 0; part < parts; ++part) {
      // From differences, so that the rounding of the weights does not scale the whole pulse.
      std::array<Complex, 3> u{};
      for (std::size_t k = 0; k < 2 * reach; ++k) {
        const Complex difference = pulse.u[first + k] - pulse.u[j];
        for (std::size_t i = 0; i < 3; ++i) u[i] += weights[3 * part + i][k] * difference;
      }
      for (Complex& value : u) value += pulse.u[j];
      cells.push_back(magnus(u, width));
      peak = std::max(peak, std::norm(u[1]));
      energy += width * (5 * std::norm(u[0]) + 8 * std::norm(u[1]) + 5 * std::norm(u[2])) / 18;
    }
  }
  peak = std::sqrt(peak);
}

}  // namespace qzeros::soliton
