#include "formula/search/patches.hpp"

#include <algorithm>

#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/find/polynomial.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

constexpr int kVisitsBeforeFit = 2;  // So that one stray sample does not cost a whole patch.
constexpr int kDeepestPatch = 12;
constexpr long kLeastPatchPoints = 8, kMostPatchPoints = 64;
constexpr double kPatchRadius = 1.02;  // In half diagonals of its box.
// The points of a circle take z⁶⁴ for a constant, and this point does not.
constexpr Complex kWitnessPoint(0.5877, -0.6931);
constexpr double kLog2PatchRange = 24;  // Of the values on the circle.
constexpr long kPatchBits = 50, kFirstPatchBits = 60, kMostPatchBits = 4096;
constexpr long kPatchPlaceBits = 192;
// The exponential of a smaller term costs a polynomial only a few more points. Zeros alone, which
// no level can take away, give terms of about 1 each.
constexpr double kLeastGrowth = 3;
constexpr double kLeastLevelTerm = 0.7;
// Of |z·f'|. A value that is right to kPatchBits of this places a zero far within a last place.
constexpr double kNearScale = 1e-7;
constexpr double kNearlyFinal = 1e-12;  // The error of a patch whose derivative serves near a zero.
constexpr double kModelAccuracy = 1e-4;  // Finer than the quadrature of a rectangle.

double radius_of(const Box& box) { return kPatchRadius * box.half_diagonal(); }

/// The polynomial whose real part has the first harmonics of log|f| on the circle. Empty if it
/// would not help.
std::vector<Complex> level_of(const std::vector<Ball>& values) {
  const auto count = static_cast<double>(values.size());
  std::vector<Complex> level(std::min<std::size_t>(values.size() / 2, 8));
  for (std::size_t j = 0; j < values.size(); ++j) {
    const double log = log2_of(upper_bound(values[j])) * std::numbers::ln2;
    for (std::size_t k = 1; k < level.size(); ++k)
      level[k] += 2 * log / count * std::polar(1.0, -2 * kPi * static_cast<double>(j * k) / count);
  }
  if (!(std::abs(level[1]) > kLeastGrowth && std::abs(level[1]) < 1e5)) return {};
  // The terms of a steady growth fall quickly, and those of zeros near the circle do not.
  std::size_t kept = 2;
  while (kept < level.size() && std::abs(level[kept]) > kLeastLevelTerm) ++kept;
  level.resize(kept);
  return level;
}

Ball levelled(const Ball& value, const std::vector<Complex>& level, const Ball& w) {
  if (level.empty()) return value;
  const Arithmetic m{2 * kFirstPatchBits};
  Ball log;
  for (std::size_t i = level.size(); i-- > 0;) log = m.add(m.mul(log, w), level[i]);
  return m.mul(value, m.exp(negated(log)));
}

class PatchedFormula final : public AnalyticFunction {
 public:
  PatchedFormula(Formula f, const Box& box) : f_(std::move(f)), patches_(f_, box) {}
  bool is_slow() const { return patches_.is_slow(); }
  Sample sample(Complex z) const override {
    const auto quick = patches_.sample(z, kModelAccuracy);
    return quick ? *quick : f_.sample(z);
  }

 private:
  Formula f_;
  mutable Patches patches_;
};

}  // namespace

Sample Patches::Patch::at(Complex w) const {
  const auto [value, slope] = horner(coefficients, w);
  return {value, slope, error + 4 * kEpsilon * size_of(slope), log_scale};
}

Bound Patches::Patch::scale_at(Complex w) const {
  if (coefficients.empty()) return upper_bound(witness);
  return power_of_two((log_scale + horner(level, w).first.real()) / std::numbers::ln2);
}

Patches::Patches(const Formula& f, const Box& box) : f_(f), root_{box} {
  const auto fails = [&](Complex z) { return !sample_in_doubles(f.expression(), z); };
  slow_ = fails(box.centre()) || std::ranges::count_if(box.corners(), fails) > 1;
}

/// To the bits of a double, of the value or of `scale`. Leaves the precision that was enough.
Ball Patches::value_at(const Ball& z, const Bound& scale, long& bits) const {
  for (bits = std::max(bits, kFirstPatchBits);;) {
    throw_if_stopped();
    Ball value = f_.enclose(z, bits);
    const double reached = log2_of(std::max(scale, lower_bound(value))) - log2_of(radius(value));
    if (reached >= kPatchBits || acb_is_exact(value) != 0) return value;
    if (bits >= kMostPatchBits || (!is_finite(value) && bits > 4 * kFirstPatchBits))
      return indeterminate();
    bits += reached > 0 ? kFirstPatchBits - std::lround(reached) : bits;
  }
}

Ball Patches::value_at(const Box& box, const Ball& w, const Bound& scale) {
  const Arithmetic m{kPatchPlaceBits};
  return value_at(centre_of(m.add(m.mul(w, radius_of(box)), box.centre())), scale, bits_);
}

/// Keeps the derivative, and takes the value from the formula itself.
std::optional<Sample> Patches::with_true_value(Complex z, Sample s) {
  const Arithmetic m{2 * kFirstPatchBits};
  const Ball unit = m.exp(to_ball(s.log_scale));
  const Bound scale = kNearScale * size_of(z) * size_of(s.derivative) * lower_bound(unit);
  long bits = std::max(near_bits_, bits_ + kFirstPatchBits / 2);
  const Ball value = m.div(value_at(to_ball(z), scale, bits), unit);
  if (!is_finite(value)) return std::nullopt;
  near_bits_ = bits;
  s.value = midpoint(value);
  s.error = mag_get_d(radius(value)) + 2 * kEpsilon * size_of(s.value);
  return s;
}

/// False if the function has no patch here.
bool Patches::double_points(Patch& patch) {
  if (patch.values.empty()) {
    // Else a weak singularity inside the circle might not show on it.
    const Ball disc = widened(to_ball(patch.box.centre()), to_bound(radius_of(patch.box)));
    if (!is_analytic_on(f_.expression(), disc, kCoverBits)) return false;
    patch.witness = value_at(patch.box, to_ball(kWitnessPoint), Bound());
    if (!is_finite(patch.witness)) return false;
  }
  std::vector<Ball> more =
      points_on_circle(std::max(kLeastPatchPoints, 2 * std::ssize(patch.values)), kPatchPlaceBits);
  for (std::size_t i = 0; i < more.size(); ++i) {
    more[i] = !patch.values.empty() && i % 2 == 0
                  ? patch.values[i / 2]
                  : value_at(patch.box, more[i], patch.scale_at(midpoint(more[i])));
    if (!is_finite(more[i])) return false;
  }
  patch.values = std::move(more);
  return true;
}

void Patches::fit(Patch& patch) {
  const long count = std::ssize(patch.values);
  const std::vector<Ball> points = points_on_circle(count, kPatchPlaceBits);
  patch.level = level_of(patch.values);
  patch.coefficients.clear();
  patch.error = kInfinity;
  const Ball witness = levelled(patch.witness, patch.level, to_ball(kWitnessPoint));
  std::vector<Ball> values;
  Bound largest = upper_bound(witness), noise;
  for (long i = 0; i < count; ++i) {
    values.push_back(levelled(patch.values[i], patch.level, points[i]));
    largest = std::max(largest, upper_bound(values.back()));
    noise = std::max(noise, radius(values.back()));
  }
  const double log2_scale = std::floor(log2_of(largest));
  const auto is_tiny = [&](const Ball& x) {
    return log2_of(upper_bound(x)) < log2_scale - kLog2PatchRange;
  };
  patch.final = !(std::abs(log2_scale) < 1e9) || std::ranges::count_if(values, is_tiny) > 1;
  if (patch.final) return;
  const auto scaled = [&](Ball x) {
    acb_mul_2exp_si(x, x, -std::lround(log2_scale));
    return midpoint(x);
  };
  for (const Ball& x : coefficients_from_circle(values, 2 * kFirstPatchBits))
    patch.coefficients.push_back(scaled(x));
  patch.log_scale = log2_scale * std::numbers::ln2;
  double tail = std::abs(patch.at(kWitnessPoint).value - scaled(witness));
  for (long i = count - std::max(2L, count / 16); i < count; ++i)
    tail += std::abs(patch.coefficients[i]);
  double log_size = std::abs(patch.log_scale);
  for (std::size_t k = 0; k < patch.level.size(); ++k)
    log_size += static_cast<double>(k + 1) * std::abs(patch.level[k]);
  const double rounding = kEpsilon * (16 + static_cast<double>(count) + 4 * log_size) +
                          4 * std::exp2(log2_of(noise) - log2_scale);
  patch.error = 4 * tail + rounding;
  patch.final = count == kMostPatchPoints || tail < rounding;
}

std::optional<Sample> Patches::sample(Complex z, double accuracy) {
  if (const auto fast = sample_in_doubles(f_.expression(), z)) return *fast;
  Patch* patch = &root_;
  for (int depth = 0; slow_ && depth <= kDeepestPatch && depth_in(patch->box, z) >= 0;) {
    if (depth > 0 && ++patch->visits < kVisitsBeforeFit) break;
    const double r = radius_of(patch->box);
    const Complex w = (z - patch->box.centre()) / r;
    const Sample s = patch->at(w);
    const auto with_level = [&] {
      const auto [log, rate] = horner(patch->level, w);
      const Complex turn = std::polar(1.0, log.imag());
      return Sample{turn * s.value, turn * (s.derivative + rate * s.value) / r, s.error,
                    s.log_scale + log.real()};
    };
    if (s.error < accuracy * size_of(s.value)) return with_level();
    // A patch is scaled to about 1, so more points cannot give the digits of so small a value.
    const bool is_lost = s.error < kNearlyFinal && accuracy * size_of(s.value) < 16 * kEpsilon;
    if (!patch->final && !is_lost) {
      patch->final = !double_points(*patch);
      if (!patch->final) fit(*patch);
      continue;
    }
    // Very near a zero, no smaller patch would do either.
    if (std::max(size_of(s.value), s.error) < 0.01 * size_of(s.derivative)) {
      // By Bernstein's inequality.
      const double slope_error = s.error * static_cast<double>(patch->coefficients.size());
      if (z == 0.0 || !(slope_error < kFine * size_of(s.derivative))) break;
      Sample near = with_level();
      near.derivative_error = slope_error / r;
      return with_true_value(z, near);
    }
    if (patch->halves.empty()) {
      const auto [first, second] = halves_of(patch->box);
      patch->halves = {{first}, {second}};
    }
    patch = &patch->halves[depth_in(patch->halves[0].box, z) >= 0 ? 0 : 1];
    ++depth;
  }
  return std::nullopt;
}

std::unique_ptr<AnalyticFunction> patched(const Formula& f, const Box& box) {
  auto model = std::make_unique<PatchedFormula>(f, box);
  return model->is_slow() ? std::move(model) : nullptr;
}

}  // namespace qzeros
