// Let g(t, w) = f(z + dz·t + radius·w, k + dk·t).
//   1. One ball shows that g is analytic, and within M of a constant, for |t| ≤ 3 and |w| ≤ 8. By
//      Cauchy's estimate the coefficient of t^i·w^j is then at most M·3^-i·8^-j.
//   2. A polynomial p meets g at n by m roots of unity. Each higher term of g is folded onto a
//      lower one, so |g - p| ≤ 2M·(3^-n + 8^-m)/((1 - 1/3)(1 - 1/8)) for |t|, |w| ≤ 1.
//   3. If the coefficient of w exceeds that error and all other coefficients together, Rouché's
//      theorem gives exactly one root in |w| < 1, for each t.
// M may be far too large, since balls lose what cancels. That costs only a few more points.
#include "solver/follow/tube.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr double kOuterTime = 3;
constexpr double kOuterWidth = 8;
constexpr double kFoldingFactor = 3.43;  // Above 2/((1 - 1/3)(1 - 1/8)).
constexpr double kErrorBits =
    6;  // So each of the two parts of the error is 1/18 of the slope's term.
constexpr long kPointBits = 64;       // Beyond those that tell two points of the tube apart.
constexpr double kMostLostBits = 80;  // This needs 1,400 points; a shorter step is then cheaper.

}  // namespace

TubeProof prove_tube(const MovingFunction& f, const Chord& chord, const Ball& radius,
                     const Ball& slope, long bits) {
  // Its points are rounded, and must still be told apart.
  const auto finer = [](const Ball& x, const Ball& step) {
    return log2_of(upper_bound(x)) - log2_of(upper_bound(step));
  };
  const bool still = acb_is_zero(chord.dz) != 0 && acb_is_zero(chord.dk) != 0;
  bits =
      std::max(bits, kPointBits + std::lround(std::max({0.0, still ? 0 : finer(chord.k, chord.dk),
                                                        finer(chord.z, radius)})));
  const Arithmetic m{bits};
  Chord wide = chord;
  wide.z = widened(chord.z, kOuterWidth * upper_bound(radius));
  const Ball outer = f.enclose_along(wide, widened(Ball(), to_bound(kOuterTime)), bits);
  if (!is_finite(outer)) return TubeProof::kNotAnalytic;
  const Bound spread = qzeros::radius(outer);
  const double lost =
      std::max(0.0, log2_of(spread) - log2_of(lower_bound(m.mul(slope, radius)))) + kErrorBits;
  if (!(lost < kMostLostBits)) return TubeProof::kUndecided;

  const std::vector<Ball> times =
      points_on_circle(still ? 1 : std::ceil(lost / std::log2(kOuterTime)), bits);
  const std::vector<Ball> offsets =
      points_on_circle(std::ceil(lost / std::log2(kOuterWidth)), bits);
  std::vector<std::vector<Ball>> by_power(offsets.size());  // Of w; then by the point in t.
  for (const Ball& t : times) {
    throw_if_stopped();
    const Ball z = m.add(chord.z, m.mul(chord.dz, t));
    const Ball k = m.add(chord.k, m.mul(chord.dk, t));
    std::vector<Ball> values;
    values.reserve(offsets.size());
    for (const Ball& w : offsets) values.push_back(f.enclose(m.add(z, m.mul(radius, w)), k, bits));
    values = coefficients_from_circle(values, bits);
    for (std::size_t j = 0; j < values.size(); ++j) by_power[j].push_back(values[j]);
  }
  Bound folded = over_power(lower_bound(to_ball(kOuterWidth)), offsets.size());
  if (!still) folded = folded + over_power(lower_bound(to_ball(kOuterTime)), times.size());
  Bound rest = kFoldingFactor * spread * folded;
  Bound linear;
  for (std::size_t j = 0; j < by_power.size(); ++j) {
    const std::vector<Ball> coefficients = coefficients_from_circle(by_power[j], bits);
    if (j == 1) linear = lower_bound(coefficients[0]);
    for (std::size_t i = j == 1 ? 1 : 0; i < coefficients.size(); ++i)
      rest = rest + upper_bound(coefficients[i]);
  }
  return rest < linear ? TubeProof::kProved : TubeProof::kUndecided;
}

}  // namespace qzeros
