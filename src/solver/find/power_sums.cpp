#include "solver/find/power_sums.hpp"

#include <algorithm>

#include "solver/find/polynomial.hpp"

namespace qzeros {

// Newton's identities give the polynomial, and Aberth's iteration its roots. They are only
// guesses, and Arb's acb_poly_find_roots takes 20 to 80 times as long for them.
std::vector<Complex> points_with_power_sums(const std::vector<Complex>& sums) {
  // Simple roots take about ten. Others are turned down by the caller.
  constexpr int kMostSweeps = 60;
  constexpr double kSettled = 1e-10;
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
  std::ranges::reverse(coefficients);
  move_to_roots(points, all_places(n), kMostSweeps, kSettled, [&](std::size_t i) {
    const auto [value, slope] = horner(coefficients, points[i]);
    return FactoredValue{value, slope};
  });
  return points;
}

}  // namespace qzeros
