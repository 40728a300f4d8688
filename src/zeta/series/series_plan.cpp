#include <algorithm>

#include "qzeros/function/errors.hpp"
#include "qzeros/zeta/series.hpp"

namespace qzeros {
namespace {

constexpr long kShortestBlock = 256;  // A block begins with three exponentials.
constexpr std::size_t kMostBlocks = 4096;

/// log |1 - e^-(x + iy)|, given sin²(y/2). A factor that vanishes counts as a rounding error.
double log_one_minus_exp(double x, double half_sine_square) {
  const double less_one = std::expm1(-std::abs(x));
  const double norm = less_one * less_one + 4 * (1 + less_one) * half_sine_square;
  return std::max(-x, 0.0) + std::log(std::max(norm, 1e-70)) / 2;
}

/// Halves the number of blocks, keeping the largest term of each.
void merge_pairs(std::vector<double>& largest) {
  for (std::size_t i = 0; i < largest.size() / 2; ++i) {
    largest[i] = std::max(largest[2 * i], largest[2 * i + 1]);
  }
  largest.resize(largest.size() / 2);
}

}  // namespace

SeriesPlan plan_series(const Shape& shape, Complex k, long bits, std::optional<double> log2_size,
                       long most_bits) {
  const double a = shape.a;
  const double rate = shape.rate();
  const double re = k.real();
  const double im = k.imag();
  const std::string too_long = "the series needs more than " + std::to_string(kMostSeriesTerms) +
                               " terms here; a/d or |k| is too large for it";
  if (!(std::sqrt(im * im + 40 / rate) - re < kMostSeriesTerms)) throw InputError(too_long);
  const double sine_square = std::pow(std::sin(im / a), 2);
  const double log_accuracy = -static_cast<double>(bits) * std::numbers::ln2;
  double log_error = log2_size.value_or(-kInfinity) * std::numbers::ln2 + log_accuracy;
  // Without a size, the terms are taken to cancel as they do near the imaginary axis.
  const double usual_loss = re < 2 * std::abs(im) ? kPi * std::abs(im) / 2 : 0;

  SeriesPlan plan{0, kShortestBlock, {}};
  std::vector<double> largest;  // The log of the largest term in each block.
  // The factors 1 - q^(k+j) and 1 + q^k are bounded rather than followed.
  const double log_outer =
      2 * (std::max(-re, 0.0) / a + 1) + std::max(0.0, rate * (re * re - im * im));
  double log_product = log_outer + re / a - log_one_minus_exp(1 / a, 0);
  for (long j = 1;; ++j) {
    const auto x = static_cast<double>(j);
    const double exponent = rate * ((re + x) * (re + x) - im * im);
    const double log_term = log_product - std::max(exponent, 0.0);
    if ((j - 1) % plan.block_length == 0) {
      throw_if_stopped();
      if (largest.size() == kMostBlocks) {
        merge_pairs(largest);
        plan.block_length *= 2;
      }
      largest.push_back(log_term);
    }
    largest.back() = std::max(largest.back(), log_term);
    if (!log2_size)
      log_error =
          std::max({log_error, log_accuracy - usual_loss, log_term + log_accuracy - usual_loss});

    const double log_ratio = re / a + log_one_minus_exp((2 * re + x) / a, sine_square) -
                             log_one_minus_exp((x + 1) / a, 0);
    // The same test as the proved bound on the tail: a geometric series from here on.
    const double fall = rate * (2 * (re + x) + 1) - std::max(log_ratio, re / a);
    if (log_term < log_error && re + x > 0 && exponent > 1 && fall > 0 &&
        log_term + 2 - std::log(-std::expm1(-fall)) < log_error) {
      plan.terms = j;
      break;
    }
    if (j >= kMostSeriesTerms) throw InputError(too_long);
    log_product += log_ratio;
  }

  // Rounding errors add up along a block, and 1 - q^j cancels to 1/a.
  const double guard = 8 + std::log2(static_cast<double>(plan.terms)) +
                       2 * std::log2(static_cast<double>(plan.block_length)) + std::log2(1 + a);
  plan.block_bits.resize(largest.size());
  double needed = 0;  // A block's product carries over into all later terms.
  for (std::size_t i = largest.size(); i-- > 0;) {
    needed = std::max(needed, (largest[i] - log_error) / std::numbers::ln2);
    plan.block_bits[i] =
        static_cast<long>(std::min(needed, static_cast<double>(most_bits)) + guard);
  }
  return plan;
}

}  // namespace qzeros
