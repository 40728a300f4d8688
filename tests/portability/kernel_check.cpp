// The vector kernel against reference values, for a processor that is only emulated.
//   kernel_check DATA_FOLDER INSTRUCTION_SET
#include <algorithm>
#include <cstdio>
#include <fstream>
#include <sstream>

#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

using namespace qzeros;

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  std::ifstream values(std::string(argv[1]) + "/values.csv");
  std::string line;
  std::getline(values, line);
  int compared = 0;
  int failures = 0;
  while (std::getline(values, line)) {
    std::ranges::replace(line, ',', ' ');
    std::string a, d;
    double re = 0, im = 0;
    long double log_abs = 0, arg = 0;
    std::istringstream(line) >> a >> d >> re >> im >> log_abs >> arg;
    const auto sample = SharpZeta(a, d).by_saddle({re, im});
    if (!sample || !(sample->relative_error() < 1e-9)) continue;
    const std::complex<long double> value = sample->value;
    const auto ratio =
        value * std::exp(std::complex<long double>(sample->log_scale - log_abs, -arg));
    ++compared;
    if (std::abs(ratio - 1.0L) <= sample->relative_error() + kEpsilon * std::abs(sample->log_scale))
      continue;
    ++failures;
    std::printf("wrong: %s\n", line.c_str());
  }
  // These go through the local model, which has loops of its own. The values are Odlyzko's.
  for (const auto& [index, ordinate] : {std::pair{1000, 1419.422480946}, {2000, 2515.286482925}})
    failures += std::abs(zeta_ordinates(index, index).at(0) - ordinate) < 2e-9 ? 0 : 1;
  const std::string used = saddle_instruction_set();
  std::printf("%s: %d values and 2 classical zeros, %d wrong\n", used.c_str(), compared, failures);
  return failures == 0 && compared >= 15 && used.starts_with(argv[2]) ? 0 : 1;
}
