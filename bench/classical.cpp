// The yardstick for proofs: the core seconds that Arb takes for classical zeros at 80 bits.
//
//   bench_classical FIRST COUNT
#include <cstdio>
#include <cstdlib>
#include <ctime>

#include "qzeros/function/arb.hpp"

int main(int argc, char** argv) {
  constexpr long kBits = 80;
  if (argc != 3) return 2;
  const long count = std::strtol(argv[2], nullptr, 10);
  fmpz_t first;
  fmpz_init_set_si(first, std::strtol(argv[1], nullptr, 10));
  arb_ptr zeros = _arb_vec_init(count);
  const std::clock_t start = std::clock();
  acb_dirichlet_hardy_z_zeros(zeros, first, count, kBits);
  std::printf("%g\n", static_cast<double>(std::clock() - start) / CLOCKS_PER_SEC);
  _arb_vec_clear(zeros, count);
  fmpz_clear(first);
  return 0;
}
