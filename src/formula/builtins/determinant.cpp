// Both versions eliminate with row pivots, and pass over zeros, so that a band is cheap.
#include "formula/builtins/determinant.hpp"

#include <algorithm>
#include <numeric>

#include "function/ball_arithmetic.hpp"
#include "function/scaled.hpp"

#if __FLINT_RELEASE >= 30000
#include <flint/acb_mat.h>
#else
#include <acb_mat.h>
#endif

namespace qzeros {
namespace {

// Up to here Arb's own elimination costs little.
constexpr std::size_t kFewRows = 8;
constexpr double kLog2NarrowEntry = -40;  // Of the largest entry.

/// Elimination widens balls by a bit or two for each row. More bits make up for that only if the
/// entries are narrow. Empty if they are not, or if a pivot may be 0.
std::optional<Ball> eliminate(std::span<const Ball> entries, std::size_t n, long bits) {
  Bound largest, widest;
  for (const Ball& entry : entries) {
    if (acb_is_zero(entry) != 0) continue;
    largest = std::max(largest, upper_bound(entry));
    widest = std::max(widest, radius(entry));
  }
  if (!(log2_of(widest) < log2_of(largest) + kLog2NarrowEntry)) return std::nullopt;
  const Arithmetic m{bits + 2 * static_cast<long>(n)};
  std::vector<Ball> a(entries.begin(), entries.end());
  Ball product = to_ball(1);
  for (std::size_t k = 0; k + 1 < n; ++k) {
    std::size_t pivot = k;
    Bound best;
    for (std::size_t i = k; i < n; ++i) {
      if (acb_is_zero(a[i * n + k]) != 0) continue;
      if (Bound size = lower_bound(a[i * n + k]); best < size) {
        best = std::move(size);
        pivot = i;
      }
    }
    if (mag_is_zero(best) != 0) return std::nullopt;
    Ball* top = &a[k * n];
    if (pivot != k) {
      std::swap_ranges(top + k, top + n, &a[pivot * n + k]);
      acb_neg(product, product);
    }
    product = m.mul(product, top[k]);
    for (std::size_t i = k + 1; i < n; ++i) {
      if (acb_is_zero(a[i * n + k]) != 0) continue;
      const Ball factor = m.div(a[i * n + k], top[k]);
      for (std::size_t j = k + 1; j < n; ++j) {
        if (acb_is_zero(top[j]) == 0) acb_submul(a[i * n + j], factor, top[j], m.bits);
      }
    }
  }
  return m.mul(product, a.back());
}

/// Written out, since std::complex checks each product for NaN.
void subtract_multiple(Complex* row, Complex factor, const Complex* other, std::size_t count) {
  for (std::size_t j = 0; j < count; ++j) {
    row[j] -= Complex(factor.real() * other[j].real() - factor.imag() * other[j].imag(),
                      factor.real() * other[j].imag() + factor.imag() * other[j].real());
  }
}

/// The matrix with its rows in the order `rows` is L·U, to within `rounding` in each entry.
struct Triangles {
  std::size_t n;
  std::vector<Complex> lu;
  std::vector<double> rounding;
  std::vector<std::size_t> rows;
  Scaled product{1};  ///< The determinant.

  explicit Triangles(std::span<const FastValue> entries)
      : n(rows_of_determinant(entries.size())), lu(n * n), rounding(n * n), rows(n) {
    std::ranges::transform(entries, lu.begin(), &FastValue::value);
    std::iota(rows.begin(), rows.end(), 0);
    for (std::size_t k = 0; k < n && product.mantissa != 0.0; ++k) clear_column(k);
  }

  void clear_column(std::size_t k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < n; ++i) {
      if (size_of(lu[i * n + k]) > size_of(lu[pivot * n + k])) pivot = i;
    }
    Complex* top = &lu[k * n];
    if (pivot != k) {
      std::swap_ranges(top, top + n, &lu[pivot * n]);
      std::swap(rows[k], rows[pivot]);
    }
    product.mantissa *= pivot == k ? top[k] : -top[k];
    product = product.normalised();
    std::size_t end = n;
    while (end > k + 1 && top[end - 1] == 0.0) --end;
    for (std::size_t i = k + 1; i < n; ++i) {
      Complex* row = &lu[i * n];
      if (row[k] == 0.0) continue;
      double* lost = &rounding[rows[i] * n];
      lost[k] += 2 * kEpsilon * size_of(row[k]);
      row[k] /= top[k];
      subtract_multiple(row + k + 1, row[k], top + k + 1, end - k - 1);
      const double factor = size_of(row[k]);
      for (std::size_t j = k + 1; j < end; ++j)
        lost[j] += kEpsilon * (factor * size_of(top[j]) + size_of(row[j]) / 2);
    }
  }

  /// Of L·U.
  std::vector<Complex> inverse() const {
    std::vector<Complex> x(n * n);
    for (std::size_t i = 0; i < n; ++i) {
      x[i * n + i] = 1;
      for (std::size_t k = 0; k < i; ++k) {
        if (lu[i * n + k] != 0.0) subtract_multiple(&x[i * n], lu[i * n + k], &x[k * n], k + 1);
      }
    }
    for (std::size_t i = n; i-- > 0;) {
      for (std::size_t k = i + 1; k < n; ++k) {
        if (lu[i * n + k] != 0.0) subtract_multiple(&x[i * n], lu[i * n + k], &x[k * n], n);
      }
      const Complex scale = 1.0 / lu[i * n + i];
      for (std::size_t j = 0; j < n; ++j) x[i * n + j] *= scale;
    }
    return x;
  }
};

}  // namespace

Ball determinant(std::span<const Ball> entries, long bits) {
  const std::size_t n = rows_of_determinant(entries.size());
  if (n > kFewRows) {
    if (auto quick = eliminate(entries, n, bits)) return std::move(*quick);
  }
  const auto size = static_cast<long>(n);
  acb_mat_t matrix;
  acb_mat_init(matrix, size, size);
  for (long i = 0; i < size * size; ++i)
    acb_set(acb_mat_entry(matrix, i / size, i % size), entries[i]);
  Ball result;
  acb_mat_det(result, matrix, bits);
  acb_mat_clear(matrix);
  return result;
}

// A change E of the matrix A changes log det A by the trace of A⁻¹·E, to first order.
FastValue fast_determinant(std::span<const FastValue> entries) {
  constexpr double kMostLinearChange = 1e-4;
  const Triangles t(entries);
  if (!t.product.usable()) return {kNaN, kNaN, kNaN};
  const std::size_t n = t.n;
  const std::vector<Complex> inverse = t.inverse();
  Complex slope;
  double change = 2 * kEpsilon * static_cast<double>(n);
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < n; ++j) {
      const std::size_t place = t.rows[i] * n + j;
      if (entries[place].derivative != 0.0) slope += inverse[j * n + i] * entries[place].derivative;
      change += size_of(inverse[j * n + i]) * (entries[place].error + t.rounding[place]);
    }
  }
  if (!(change < kMostLinearChange)) return {kNaN, kNaN, kNaN};
  const Complex value = t.product.mantissa;
  return {value, value * slope, change * size_of(value), static_cast<int>(t.product.exponent)};
}

}  // namespace qzeros
