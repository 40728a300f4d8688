// A solution that is followed past its peak drowns in the one that grows. So φ comes from the left,
// ψ from the right, and they are compared where their product is largest.
//
// To first order, a change δu of the pulse changes a by ∫ (δu·φ₂ψ₂ + conj(δu)·φ₁ψ₁), and the
// eigenvalue by that over -a'.
#include "soliton/bound_state.hpp"

#include <algorithm>
#include <tuple>

#include "soliton/transfer.hpp"

namespace qzeros::soliton {
namespace {

double square_of(const Wave& wave) { return std::norm(wave.upper) + std::norm(wave.lower); }

BoundState bound_state(const Pulse& pulse, Complex w, const Sample& a,
                       const std::vector<Wave>& left, const std::vector<Wave>& right,
                       double rounding) {
  BoundState state{w, std::log(a.derivative) + a.log_scale, {}, std::abs(a.value / a.derivative)};
  // Turns a product of the two solutions into |φ||ψ|/|a'|.
  const double log_unit = -w.imag() * pulse.length() - state.log_slope.real();
  double largest = -1, total = 0, unit = 0;
  std::size_t peak = 0;
  for (std::size_t j = 0; j < left.size(); ++j) {
    const int exponent = left[j].exponent + right[j].exponent;
    if (j == 0 || exponent != left[j - 1].exponent + right[j - 1].exponent)
      unit = std::exp(log_unit + exponent * std::numbers::ln2);
    const double weight = unit * std::sqrt(square_of(left[j]) * square_of(right[j]));
    state.doubt += weight * (pulse.doubts[j] + rounding);
    state.extent += weight * std::abs(static_cast<double>(j) - pulse.length() / 2);
    total += weight;
    if (weight > largest) std::tie(largest, peak) = std::pair(weight, j);
  }
  state.extent /= total;
  const Wave &phi = left[peak], &psi = right[peak];
  const Complex ratio =
      (phi.upper * std::conj(psi.upper) + phi.lower * std::conj(psi.lower)) / square_of(psi);
  // The free waves at the two ends are equal, as s is counted from the centre.
  state.log_norming = std::log(ratio) + (phi.exponent - psi.exponent) * std::numbers::ln2;
  return state;
}

}  // namespace

std::vector<BoundState> bound_states(const Pulse& pulse, const Cells& cells,
                                     std::span<const Complex> eigenvalues) {
  const std::vector<Sample> samples = scatter(cells, eigenvalues);
  // In each step. The roundings of its cells add up as a random walk.
  const double rounding = kEpsilon * std::sqrt(static_cast<double>(cells.per_step)) / 4;
  std::vector<BoundState> states;
  while (states.size() < eigenvalues.size()) {
    const auto some = eigenvalues.subspan(
        states.size(), std::min(kPointsAtOnce, eigenvalues.size() - states.size()));
    const auto left = waves(cells, some, From::kLeft), right = waves(cells, some, From::kRight);
    for (std::size_t i = 0; i < some.size(); ++i)
      states.push_back(
          bound_state(pulse, some[i], samples[states.size()], left[i], right[i], rounding));
  }
  return states;
}

}  // namespace qzeros::soliton
