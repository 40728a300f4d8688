// The soliton eigenvalues of a sampled potential q(t): the zeros in the upper half-plane of the
// scattering coefficient a(ζ) of the Zakharov-Shabat system
//
//   v' = [ -iζ  q ; -conj(q)  iζ ] v.
//
// No formula gives a(ζ) for samples, so this needs the library. For A·sech(t) the eigenvalues are
// known to be i(A - 1/2 - n) (Satsuma and Yajima), which shows the error.
//
//   soliton [SAMPLES]        alone, or under mpirun
#include <cstdio>
#include <cstdlib>
#include <qzeros/qzeros.hpp>
#include <vector>

using qzeros::Complex;

namespace {

constexpr double kAmplitude = 3.2;
constexpr double kHalfWindow = 24;  // sech is 1e-10 there.

std::vector<Complex> sample_potential(long count, double step) {
  std::vector<Complex> q;
  for (long j = 0; j < count; ++j) {
    q.emplace_back(kAmplitude / std::cosh(-kHalfWindow + (static_cast<double>(j) + 0.5) * step));
  }
  return q;
}

/// Takes q as constant in each cell, where the transfer matrix is exact. The error is O(step²).
Complex scattering_coefficient(const std::vector<Complex>& potential, double step, Complex zeta) {
  const Complex i_zeta = Complex(0, 1) * zeta;
  const Complex free_wave = std::exp(i_zeta * step);  // Divided out in each cell, against overflow.
  Complex upper = 1;
  Complex lower = 0;
  for (const Complex q : potential) {
    const Complex kappa = std::sqrt(i_zeta * i_zeta - std::norm(q));
    const Complex even = free_wave * std::cosh(kappa * step);
    const Complex odd = free_wave * (kappa == 0.0 ? step : std::sinh(kappa * step) / kappa);
    const Complex next_upper = (even - i_zeta * odd) * upper + q * odd * lower;
    lower = -std::conj(q) * odd * upper + (even + i_zeta * odd) * lower;
    upper = next_upper;
  }
  return upper;
}

}  // namespace

int main(int argc, char** argv) {
  qzeros::World world;
  const long samples = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 512;
  if (samples < 16 || samples > 10'000'000) {
    if (world.is_master()) std::fputs("usage: soliton [SAMPLES], from 16 to 10000000\n", stderr);
    return 2;
  }
  const double step = 2 * kHalfWindow / static_cast<double>(samples);
  const std::vector<Complex> potential = sample_potential(samples, step);

  const qzeros::Solution solution = qzeros::find_zeros(
      world, [&](Complex zeta) { return scattering_coefficient(potential, step, zeta); },
      {-2, 2, 0.1, 4}, /*threads=*/0);

  if (!world.is_master()) return 0;
  std::puts("re,im,distance_from_exact");
  for (const qzeros::Zero& zero : solution.zeros) {
    const Complex exact(0, kAmplitude - 0.5 - std::round(kAmplitude - 0.5 - zero.z.imag()));
    std::printf("%.12f,%.12f,%.3e\n", zero.z.real(), zero.z.imag(), std::abs(zero.z - exact));
  }
  for (const std::string& problem : solution.problems)
    std::fprintf(stderr, "%s\n", problem.c_str());
  return solution.complete() ? 0 : 3;
}
