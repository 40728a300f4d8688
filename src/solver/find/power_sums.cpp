#include "solver/find/power_sums.hpp"

#include <algorithm>

namespace qzeros {

// Newton's identities give the polynomial, and the Durand-Kerner iteration its roots. They are only
// guesses, and Arb's acb_poly_find_roots takes 20 to 80 times as long for them.
std::vector<Complex> points_with_power_sums(const std::vector<Complex>& sums) {
  // Simple roots take about ten. Others are turned down by the caller.
  constexpr int kMostSweeps = 60;
  constexpr double kSettled = 1e-20;  // A squared step.
  const std::size_t n = sums.size();
  std::vector<Complex> coefficients{1};  // The highest power first.
  std::vector<Complex> points;
  for (std::size_t j = 1; j <= n; ++j) {
    Complex sum;
    for (std::size_t i = 1; i <= j; ++i) sum -= coefficients[j - i] * sums[i - 1];
    coefficients.push_back(sum / static_cast<double>(j));
    points.push_back(
        std::polar(0.7, 0.4 + 2 * kPi * static_cast<double>(j) / static_cast<double>(n)));
  }
  double largest = 1;
  for (int sweep = 0; sweep < kMostSweeps && largest > kSettled; ++sweep) {
    largest = 0;
    for (Complex& point : points) {
      Complex value;
      Complex product = 1;
      for (const Complex coefficient : coefficients) value = value * point + coefficient;
      for (const Complex& other : points) product *= &other == &point ? 1 : point - other;
      point -= value / product;
      largest = std::max(largest, std::norm(value / product));
    }
  }
  return points;
}

}  // namespace qzeros
