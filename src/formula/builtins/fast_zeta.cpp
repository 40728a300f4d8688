#include "formula/builtins/fast_zeta.hpp"

#include <algorithm>

#include "function/bernoulli.hpp"

namespace qzeros {
namespace {

// Four roundings of a long double, in those of a double.
constexpr double kLongRounding = 4 * std::numeric_limits<long double>::epsilon() / kEpsilon;

struct Factored {
  int factor = 1;  ///< The least prime one.
  int cofactor = 1;
  long double log = 0;
};

void extend_factored(std::vector<Factored>& numbers, int last) {
  for (auto n = static_cast<int>(numbers.size()); n <= last; ++n) {
    int factor = 2;
    while (factor * factor <= n && n % factor != 0) ++factor;
    if (factor * factor > n) factor = std::max(n, 1);
    numbers.push_back({factor, n / factor, std::log(static_cast<long double>(std::max(n, 1)))});
  }
}

}  // namespace

FastValue fast_zeta(Complex s) {
  constexpr int kCorrections = 28;  // Each is a quarter of the last at most.
  if (s.real() < -4 || std::abs(s) > 1e6) return {kNaN, kNaN};
  const int n = static_cast<int>((std::abs(s) + 2 * kCorrections) / kPi);
  // Only primes need an exponential. Their phases are reduced in long doubles.
  thread_local std::vector<Factored> numbers;
  extend_factored(numbers, n);
  thread_local std::vector<Complex> powers;
  powers.resize(n + 1);
  FastValue zeta{1, 0, 1};
  for (int j = 2; j <= n; ++j) {
    const auto& [factor, cofactor, log] = numbers[j];
    if (cofactor == 1) {
      const long double turns = -s.imag() * log / (2 * std::numbers::pi_v<long double>);
      powers[j] = std::polar(std::exp(-s.real() * static_cast<double>(log)),
                             2 * kPi * static_cast<double>(turns - std::llrint(turns)));
    } else {
      powers[j] = powers[factor] * powers[cofactor];
    }
    if (j == n) break;
    zeta.value += powers[j];
    zeta.derivative -= static_cast<double>(log) * powers[j];
    zeta.error += size_of(powers[j]);
  }
  const double size = n;
  Complex rest = size / (s - 1.0) + 0.5;
  Complex rest_slope = -size / ((s - 1.0) * (s - 1.0));
  Complex rising = s / size;  // s(s+1)…(s+2j-2)/n^(2j-1)
  Complex rising_slope = 1 / size;
  for (int j = 1; j <= kCorrections; ++j) {
    const auto weight = static_cast<double>(bernoulli_over_factorial(j));
    rest += weight * rising;
    rest_slope += weight * rising_slope;
    const Complex factor = (s + (2.0 * j - 1)) * (s + 2.0 * j) / (size * size);
    rising_slope = rising_slope * factor + rising * (2.0 * s + (4.0 * j - 1)) / (size * size);
    rising *= factor;
  }
  const Complex power = powers[n];
  return {zeta.value + power * rest, zeta.derivative + power * (rest_slope - std::log(size) * rest),
          kEpsilon * (zeta.error + std::abs(power * rest)) *
              (4 + (6 + std::abs(s.real()) + std::abs(s.imag()) * kLongRounding) * std::log(size))};
}

FastValue fast_zeta_without_pole(Complex s) {
  const FastValue zeta = fast_zeta(s);
  const Complex less_one = s - 1.0;
  if (size_of(less_one) < 0.01) return {kNaN, kNaN};  // The derivative would cancel.
  return {zeta.value * less_one, zeta.derivative * less_one + zeta.value,
          zeta.error * size_of(less_one)};
}

}  // namespace qzeros
