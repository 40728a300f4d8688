#include "base/number_text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <cstdlib>

namespace qzeros {

std::string exact(double x) { return std::isnan(x) ? "" : fmt::format("{}", x); }

std::string rounded_up(double error) {
  if (!(error > 0) || std::isinf(error)) return exact(error);
  std::string nearest = fmt::format("{:.1e}", error);
  if (std::strtod(nearest.c_str(), nullptr) >= error) return nearest;
  return fmt::format("{:.1e}", error + std::pow(10, std::floor(std::log10(error)) - 1) / 2);
}

std::string spell(std::complex<double> z) {
  return fmt::format("{:.10g}{:+.10g}i", z.real(), z.imag());
}

}  // namespace qzeros
