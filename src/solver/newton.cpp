#include "qzeros/solver/newton.hpp"

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr int kMostNewtonSteps = 16;
// A zero at the origin has no size to be relative to; it is measured against the reach.
constexpr double kSmallestReach = 1e-6;

}  // namespace

void drop_noise(Complex& z, double& error) {
  const Complex kept(std::abs(z.real()) < error / 4 ? 0 : z.real(),
                     std::abs(z.imag()) < error / 4 ? 0 : z.imag());
  error += std::abs(z - kept);
  z = kept;
}

Polished polish(const AnalyticFunction& f, Complex start, double reach, int order) {
  Polished result{start, kInfinity, {}};
  for (int i = 0; i < kMostNewtonSteps; ++i) {
    throw_if_stopped();
    const Sample s = f.sample(result.z);
    if (!s.finite() && order > 0) break;
    // A value that is not finite, on the way to a pole, is the pole.
    const Complex step = is_finite(s.value) ? s.value / s.derivative : 0;
    const double noise = is_finite(s.value) ? s.error / std::abs(s.derivative) : 0;
    const double rounding = kEpsilon * (std::abs(result.z) + kSmallestReach * reach);
    result.steps.push_back({result.z, s.log_abs(), std::abs(step)});
    const Complex next = result.z - static_cast<double>(order) * step;
    if (!(std::abs(next - start) <= reach && noise < reach)) break;
    result.z = next;
    if (std::abs(step) <= noise + rounding) {
      result.error = noise + rounding + std::abs(step);
      drop_noise(result.z, result.error);
      break;
    }
  }
  return result;
}

}  // namespace qzeros
