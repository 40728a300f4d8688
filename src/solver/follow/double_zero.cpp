// Near a double zero, f' has one simple zero c, and the two zeros of f lie at about c ± √D, where
// D = -2f(c)/f''(c). Unlike those zeros, D is smooth in the parameters. Newton's steps make it 0.
#include "solver/follow/double_zero.hpp"

#include <algorithm>

#include "solver/find/polynomial.hpp"

namespace qzeros {
namespace {

constexpr int kPointsRoundPair = 16;
constexpr int kMostPairSteps = 60;
constexpr double kQuietTail = 1e-13;  // Of f'': the circle need be no smaller.
constexpr double kCoverOfTail = 8;
constexpr double kPoleInNoise = 12;

struct ZeroPair {
  Complex centre, square;  ///< c and D.
  double radius = 0;
  double noise = 0;         ///< Of the values, against their part from f''.
  bool round_pole = false;  ///< The circle holds one, so the series is not that of f.
};

std::optional<ZeroPair> pair_on_circle(const ValuesOfTwo& f, const TwoReals& x, Complex centre,
                                       double radius) {
  for (int move = 0; move < 30; ++move) {
    throw_if_stopped();
    const auto unit = [](int k) {
      return std::polar(1.0, 2 * kPi * (k % kPointsRoundPair) / kPointsRoundPair);
    };
    std::vector<Complex> points(kPointsRoundPair), series(kPointsRoundPair), slopes;
    for (int k = 0; k < kPointsRoundPair; ++k) points[k] = centre + radius * unit(k);
    const std::vector<Reading> values = f(points, x);
    const double scale =
        std::ranges::max(values, {}, [](const Reading& y) { return y.log.real(); }).log.real();
    double noise = kEpsilon;
    for (int k = 0; k < kPointsRoundPair; ++k) {
      const Complex value = std::exp(values[k].log - scale);
      if (value != 0.0) noise = std::max(noise, values[k].error * std::abs(value) / 4);
      for (int j = 0; j < kPointsRoundPair; ++j)
        series[j] += value * std::conj(unit(j * k)) / double{kPointsRoundPair};
    }
    for (int j = 1; j < kPointsRoundPair; ++j) slopes.push_back(series[j] * static_cast<double>(j));
    // The last terms also hold the powers -3 to -1. Noise would show in those before them too.
    double last = 0, earlier = noise;
    for (int j = kPointsRoundPair / 2; j < kPointsRoundPair; ++j) {
      double& largest = j < kPointsRoundPair - 3 ? earlier : last;
      largest = std::max(largest, std::abs(series[j]));
    }
    noise = std::max(noise, last);
    Complex w = -slopes[0] / slopes[1];
    if (!is_finite(w)) break;
    if (std::abs(w) > 0.25) {
      centre += radius * w * std::min(1.0, 4 / std::abs(w));
      continue;
    }
    Complex bend;
    for (int i = 0; i < 8; ++i) {
      const auto both = horner(slopes, w);
      w -= both.first / (bend = both.second);
    }
    if (!(std::abs(w) < 0.5)) break;
    return ZeroPair{centre + radius * w, -2.0 * horner(series, w).first / bend * radius * radius,
                    radius, 2 * noise / std::abs(bend), last > kPoleInNoise * earlier};
  }
  return std::nullopt;
}

/// On the circle that gives c best. A wide one has too long a series, and a small one too much
/// noise.
std::optional<ZeroPair> best_pair(const ValuesOfTwo& f, const TwoReals& x, Complex centre,
                                  double radius) {
  std::optional<ZeroPair> best;
  for (int i = 0; i < 24 && !(best && best->noise < kQuietTail); ++i, radius /= 3) {
    const auto pair = pair_on_circle(f, x, centre, radius);
    if (pair && pair->round_pole) {
      best.reset();
      continue;
    }
    if (best && best->noise < 1e-3 && !(pair && pair->noise < best->noise)) break;
    if (pair && (!best || pair->noise < best->noise)) best = pair;
  }
  return best && best->noise < 1e-2 ? best : std::nullopt;
}

}  // namespace

std::optional<DoubleZero> double_zero_from(const ValuesOfTwo& f, Complex z, TwoReals start,
                                           bool one_complex) {
  TwoReals x = start;
  auto here =
      best_pair(f, x, z, z == 0.0 ? 0.25 : std::min(0.25, std::abs(z) / 2) + 1e-4 * std::abs(z));
  for (int step = 0; here && step < kMostPairSteps; ++step) {
    const double square_error = kCoverOfTail * here->noise * here->radius * here->radius;
    std::array<Complex, 2> slope{}, drift{};  // Of D and of c, by each parameter.
    for (std::size_t i = 0; i < 2; ++i) {
      const auto size_at = [&](const TwoReals& p) {
        return one_complex ? std::hypot(p[0], p[1]) : std::abs(p[i]);
      };
      const double size =
          size_at(start) > 0 ? std::max(size_at(start), size_at(x)) : std::max(1.0, size_at(x));
      TwoReals moved = x;
      moved[i] += size * std::clamp(std::sqrt(here->noise), 1e-7, 1e-2);
      const auto there = pair_on_circle(f, moved, here->centre, here->radius);
      // If the parameter does not part the two zeros, then they are one for all its values.
      if (!there || std::abs(there->square - here->square) < square_error / 2) return std::nullopt;
      slope[i] = (there->square - here->square) / (moved[i] - x[i]);
      drift[i] = (there->centre - here->centre) / (moved[i] - x[i]);
    }
    const auto cross = [](Complex u, Complex v) { return (std::conj(u) * v).imag(); };
    const double area = cross(slope[0], slope[1]);
    // Otherwise the double zeros lie along a curve, as those of a real function do.
    if (!(std::abs(area) > 1e-5 * std::abs(slope[0]) * std::abs(slope[1]))) return std::nullopt;
    const TwoReals way{cross(slope[1], here->square) / area, cross(here->square, slope[0]) / area};
    const double rounding = kEpsilon * (std::abs(slope[0] * x[0]) + std::abs(slope[1] * x[1]));
    if (std::abs(here->square) <= square_error + rounding) {
      DoubleZero found{
          here->centre,
          kCoverOfTail * here->noise * here->radius + kEpsilon * std::abs(here->centre), x};
      for (std::size_t i = 0; i < 2; ++i) {
        found.errors[i] = 2 * (square_error + rounding) * std::abs(slope[1 - i] / area);
        found.error += std::abs(drift[i]) * found.errors[i];
      }
      return found;
    }
    std::optional<ZeroPair> next;
    for (int halvings = 0; halvings < 12 && !next; ++halvings) {
      const double part = std::ldexp(1.0, -halvings);
      const TwoReals tried{x[0] + part * way[0], x[1] + part * way[1]};
      next = best_pair(f, tried, here->centre + part * (drift[0] * way[0] + drift[1] * way[1]),
                       here->radius);
      if (next && std::abs(next->square) < std::abs(here->square)) {
        x = tried;
      } else {
        next.reset();
      }
    }
    here = next;
  }
  return std::nullopt;
}

}  // namespace qzeros
