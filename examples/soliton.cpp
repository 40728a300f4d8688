// The solitons of a sampled pulse. For A·sech(t) their eigenvalues are known to be i(A - 1/2 - n)
// (Satsuma and Yajima), which shows the error.
//
//   soliton [SAMPLES]        alone, or under mpirun
#include <cstdio>
#include <cstdlib>
#include <qzeros/qzeros.hpp>
#include <vector>

using qzeros::Complex;

int main(int argc, char** argv) {
  constexpr double kAmplitude = 3.2;
  constexpr double kHalfWindow = 24;  // sech is 1e-10 there.
  qzeros::World world;
  const long samples = argc > 1 ? std::strtol(argv[1], nullptr, 10) : 512;
  if (samples < 16 || samples > 10'000'000) {
    if (world.is_master()) std::fputs("usage: soliton [SAMPLES], from 16 to 10000000\n", stderr);
    return 2;
  }
  const double step = 2 * kHalfWindow / static_cast<double>(samples);
  std::vector<double> t;
  std::vector<Complex> q;
  for (long j = 0; j < samples; ++j) {
    t.push_back(-kHalfWindow + (static_cast<double>(j) + 0.5) * step);
    q.emplace_back(kAmplitude / std::cosh(t.back()));
  }

  const qzeros::Solution solution = qzeros::soliton_spectrum(world, t, q);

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
