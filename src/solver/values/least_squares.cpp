#include "solver/values/least_squares.hpp"

#include "solver/find/polynomial.hpp"

#include <algorithm>

namespace qzeros {
namespace {

constexpr int kInverseIterations = 3;  // More would matter only where two vectors fit equally well.
constexpr double kLeastPivot = 1e-18;  // Of a column of length 1; an exact fit makes a pivot 0.

double normalise(std::vector<Complex>& v) {
  double square = 0;
  for (const Complex x : v) square += std::norm(x);
  const double length = std::sqrt(square);
  for (Complex& x : v) x *= length > 0 ? 1 / length : 0;
  return length;
}

}  // namespace

// Gram-Schmidt, twice: the second pass removes what rounding left of the first.
std::vector<Complex> UpdatedQr::orthogonalise(std::vector<Complex>& v) const {
  std::vector<Complex> amounts(q_.size() + 1);
  double length = normalise(v);
  for (int pass = 0; pass < 2; ++pass) {
    for (std::size_t j = 0; j < q_.size(); ++j) {
      Complex product;
      for (std::size_t i = 0; i < rows_; ++i) product += times(std::conj(q_[j][i]), v[i]);
      for (std::size_t i = 0; i < rows_; ++i) v[i] -= times(product, q_[j][i]);
      amounts[j] += length * product;
    }
    const double left = normalise(v);
    length *= left;
    if (left > 0.5) break;  // Little has cancelled.
  }
  amounts.back() = length;
  return amounts;
}

void UpdatedQr::add_column(std::vector<Complex> column) {
  r_.push_back(orthogonalise(column));
  q_.push_back(std::move(column));
}

// Q gets one more column, which completes that row to length 1. Rotations then gather the row into
// this column, which is dropped (Daniel, Gragg, Kaufman and Stewart, 1976).
void UpdatedQr::clear_row(std::size_t row) {
  std::vector<Complex> extra(rows_);
  extra[row] = 1;
  orthogonalise(extra);
  std::vector<Complex> extra_row(q_.size());
  for (std::size_t j = q_.size(); j-- > 0;) {
    const double length = std::sqrt(std::norm(extra[row]) + std::norm(q_[j][row]));
    if (length == 0) continue;
    const Complex c = extra[row] / length;
    const Complex s = q_[j][row] / length;
    for (std::size_t i = 0; i < rows_; ++i) {
      const Complex kept = times(c, q_[j][i]) - times(s, extra[i]);
      extra[i] = times(std::conj(s), q_[j][i]) + times(std::conj(c), extra[i]);
      q_[j][i] = kept;
    }
    for (std::size_t k = j; k < r_.size(); ++k) {
      const Complex kept = times(std::conj(c), r_[k][j]) - times(std::conj(s), extra_row[k]);
      extra_row[k] = times(s, r_[k][j]) + times(c, extra_row[k]);
      r_[k][j] = kept;
    }
  }
}

std::vector<Complex> UpdatedQr::least_vector() const {
  const std::size_t n = r_.size();
  std::vector<Complex> over_pivot(n), x(n);
  for (std::size_t j = 0; j < n; ++j)
    over_pivot[j] = inverse(size_of(r_[j][j]) > kLeastPivot ? r_[j][j] : kLeastPivot);
  x.back() = 1;
  for (int round = 0; round < kInverseIterations; ++round) {
    for (std::size_t j = 0; round > 0 && j < n; ++j) {
      for (std::size_t i = 0; i < j; ++i) x[j] -= times(std::conj(r_[j][i]), x[i]);
      x[j] = times(x[j], std::conj(over_pivot[j]));
    }
    normalise(x);
    for (std::size_t j = n; j-- > 0;) {
      x[j] = times(x[j], over_pivot[j]);
      for (std::size_t i = 0; i < j; ++i) x[i] -= times(r_[j][i], x[j]);
    }
    normalise(x);
  }
  return x;
}

}  // namespace qzeros
