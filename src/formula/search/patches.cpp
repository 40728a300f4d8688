#include "formula/search/patches.hpp"

#include <algorithm>

#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

constexpr int kVisitsBeforeFit = 2;  // So that one stray sample does not cost a whole patch.
constexpr int kDeepestPatch = 6;
constexpr long kLeastPatchPoints = 8, kMostPatchPoints = 64;
constexpr double kPatchRadius = 1.02;  // In half diagonals of its box.
// The points of a circle take z⁶⁴ for a constant, and this point does not.
constexpr Complex kWitnessPoint(0.5877, -0.6931);
constexpr double kLog2PatchRange = 24;  // Of the values on the circle.
constexpr long kPatchBits = 50, kFirstPatchBits = 60, kMostPatchBits = 4096;
constexpr long kPatchPlaceBits = 192;

double radius_of(const Box& box) { return kPatchRadius * box.half_diagonal(); }

Bound largest_of(const std::vector<Ball>& values) {
  Bound largest;
  for (const Ball& value : values) largest = std::max(largest, upper_bound(value));
  return largest;
}

}  // namespace

Sample Patches::Patch::at(Complex w) const {
  Complex value, slope;
  for (std::size_t i = coefficients.size(); i-- > 0;) {
    slope = slope * w + value;
    value = value * w + coefficients[i];
  }
  return {value, slope, error + 4 * kEpsilon * size_of(slope), log_scale};
}

/// To the bits of a double, of the value or of `scale`.
Ball Patches::value_at(const Box& box, const Ball& w, const Bound& scale) {
  const Arithmetic m{kPatchPlaceBits};
  const Ball z = centre_of(m.add(m.mul(w, radius_of(box)), box.centre()));
  for (bits_ = std::max(bits_, kFirstPatchBits);;) {
    throw_if_stopped();
    Ball value = f_.enclose(z, bits_);
    const double reached = log2_of(std::max(scale, lower_bound(value))) - log2_of(radius(value));
    if (reached >= kPatchBits || acb_is_exact(value) != 0) return value;
    if (bits_ >= kMostPatchBits || (!is_finite(value) && bits_ > 4 * kFirstPatchBits))
      return indeterminate();
    bits_ += reached > 0 ? kFirstPatchBits - std::lround(reached) : bits_;
  }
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
  const Bound scale = std::max(largest_of(patch.values), upper_bound(patch.witness));
  std::vector<Ball> more =
      points_on_circle(std::max(kLeastPatchPoints, 2 * std::ssize(patch.values)), kPatchPlaceBits);
  for (std::size_t i = 0; i < more.size(); ++i) {
    more[i] = !patch.values.empty() && i % 2 == 0 ? patch.values[i / 2]
                                                  : value_at(patch.box, more[i], scale);
    if (!is_finite(more[i])) return false;
  }
  patch.values = std::move(more);
  return true;
}

void Patches::fit(Patch& patch) {
  const long count = std::ssize(patch.values);
  const double log2_scale =
      std::floor(log2_of(std::max(largest_of(patch.values), upper_bound(patch.witness))));
  const auto is_tiny = [&](const Ball& x) {
    return log2_of(upper_bound(x)) < log2_scale - kLog2PatchRange;
  };
  patch.final = !(std::abs(log2_scale) < 1e9) || std::ranges::count_if(patch.values, is_tiny) > 1;
  if (patch.final) return;
  const auto scaled = [&](Ball x) {
    acb_mul_2exp_si(x, x, -std::lround(log2_scale));
    return midpoint(x);
  };
  patch.coefficients.clear();
  for (const Ball& x : coefficients_from_circle(patch.values, 2 * kFirstPatchBits))
    patch.coefficients.push_back(scaled(x));
  patch.log_scale = log2_scale * std::numbers::ln2;
  double tail = std::abs(patch.at(kWitnessPoint).value - scaled(patch.witness));
  for (long i = count - std::max(2L, count / 16); i < count; ++i)
    tail += std::abs(patch.coefficients[i]);
  const double rounding =
      kEpsilon * (16 + static_cast<double>(count) + 4 * std::abs(patch.log_scale));
  patch.error = 4 * tail + rounding;
  patch.final = count == kMostPatchPoints || tail < rounding;
}

std::optional<Sample> Patches::sample(Complex z, double accuracy) {
  if (const auto fast = sample_in_doubles(f_.expression(), z)) return *fast;
  Patch* patch = &root_;
  for (int depth = 0; slow_ && depth <= kDeepestPatch && depth_in(patch->box, z) >= 0;) {
    if (++patch->visits < kVisitsBeforeFit) break;
    const double r = radius_of(patch->box);
    const Sample s = patch->at((z - patch->box.centre()) / r);
    if (s.error < accuracy * size_of(s.value))
      return Sample{s.value, s.derivative / r, s.error, s.log_scale};
    if (!patch->final) {
      patch->final = !double_points(*patch);
      if (!patch->final) fit(*patch);
      continue;
    }
    // Very near a zero, no smaller patch would do either.
    if (std::max(size_of(s.value), s.error) < 0.01 * size_of(s.derivative)) break;
    if (patch->halves.empty()) {
      const auto [first, second] = halves_of(patch->box);
      patch->halves = {{first}, {second}};
    }
    patch = &patch->halves[depth_in(patch->halves[0].box, z) >= 0 ? 0 : 1];
    ++depth;
  }
  return std::nullopt;
}

}  // namespace qzeros
