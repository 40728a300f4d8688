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
constexpr long kLeastPatchPoints = 16, kMostPatchPoints = 64;
constexpr double kPatchRadius = 1.02;  // In half diagonals of its box.
constexpr double kPatchTail = 1e-12;   // Of the largest coefficient, for those of the last eighth.
constexpr double kPatchAccuracy = 1e-9;  // Relative; as for a sample in doubles.
constexpr double kLog2PatchRange = 24;   // Of the values on the circle.
constexpr long kPatchBits = 50, kFirstPatchBits = 64, kMostPatchBits = 4096;

double radius_of(const Box& box) { return kPatchRadius * box.half_diagonal(); }

}  // namespace

/// To the bits of a double, of the value or of `scale`.
Ball Patches::value_at(const Ball& z, const Bound& scale) {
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

void Patches::fit(Patch& patch) {
  const Arithmetic m{192};
  const Ball centre = to_ball(patch.box.centre());
  const double r = radius_of(patch.box);
  // Else a weak singularity inside the circle might not show on it.
  if (!is_analytic_on(f_.expression(), widened(centre, to_bound(r)), kCoverBits)) return;
  std::vector<Ball> values;
  Bound scale;
  for (long count = kLeastPatchPoints; count <= kMostPatchPoints; count *= 2) {
    std::vector<Ball> more = points_on_circle(count, m.bits);
    for (std::size_t i = 0; i < more.size(); ++i) {
      more[i] = !values.empty() && i % 2 == 0
                    ? values[i / 2]
                    : value_at(centre_of(m.add(centre, m.mul(more[i], r))), scale);
      if (!is_finite(more[i])) return;
      scale = std::max(scale, upper_bound(more[i]));
    }
    values = std::move(more);
    const double log2_scale = std::floor(log2_of(scale));
    const auto is_tiny = [&](const Ball& x) {
      return log2_of(upper_bound(x)) < log2_scale - kLog2PatchRange;
    };
    if (!(std::abs(log2_scale) < 1e9) || std::ranges::count_if(values, is_tiny) > 1) return;
    std::vector<Complex> coefficients;
    double tail = 0;
    for (Ball& coefficient : coefficients_from_circle(values, kFirstPatchBits + 16)) {
      acb_mul_2exp_si(coefficient, coefficient, -std::lround(log2_scale));
      coefficients.push_back(midpoint(coefficient));
      // At least four, since a function of z² or z⁴ lacks some.
      if (std::ssize(coefficients) > count - std::max(4L, count / 8))
        tail += std::abs(coefficients.back());
    }
    if (tail > kPatchTail) continue;
    patch.coefficients = std::move(coefficients);
    patch.log_scale = log2_scale * std::numbers::ln2;
    patch.error =
        4 * tail + kEpsilon * (static_cast<double>(count) + 4 * std::abs(patch.log_scale));
    return;
  }
}

Sample Patches::sample(Complex z) {
  if (const auto fast = sample_in_doubles(f_.expression(), z)) return *fast;
  Patch* patch = &root_;
  for (int depth = 0; depth <= kDeepestPatch && depth_in(patch->box, z) >= 0; ++depth) {
    if (++patch->visits < kVisitsBeforeFit) break;
    if (patch->visits == kVisitsBeforeFit) fit(*patch);
    const double r = radius_of(patch->box);
    const Complex w = (z - patch->box.centre()) / r;
    Complex value, slope;
    for (std::size_t i = patch->coefficients.size(); i-- > 0;) {
      slope = slope * w + value;
      value = value * w + patch->coefficients[i];
    }
    const double error = patch->error + 4 * kEpsilon * size_of(slope);
    if (error < kPatchAccuracy * size_of(value)) return {value, slope / r, error, patch->log_scale};
    // Very near a zero, no smaller patch would do either.
    if (size_of(value) < 0.01 * size_of(slope)) break;
    if (patch->halves.empty()) {
      const auto [first, second] = halves_of(patch->box);
      patch->halves = {{first}, {second}};
    }
    patch = &patch->halves[depth_in(patch->halves[0].box, z) >= 0 ? 0 : 1];
  }
  return f_.sample(z);
}

}  // namespace qzeros
