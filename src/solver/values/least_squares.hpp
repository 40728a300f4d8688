// The vector that a matrix shrinks most, while the matrix gains columns and loses rows.
//
// A rational fit does both at each degree. Updating the factors Q and R costs one pass over Q,
// where a library's singular value decomposition would begin anew and cost as many passes as there
// are columns.
#pragma once

#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

class UpdatedQr {
 public:
  explicit UpdatedQr(std::size_t rows) : rows_(rows) {}

  void add_column(std::vector<Complex> column);
  /// Sets one row of the matrix to zero.
  void clear_row(std::size_t row);
  /// The right singular vector of the least singular value, by inverse iteration.
  std::vector<Complex> least_vector() const;

 private:
  /// Takes the columns of Q out of `v`, and scales it to length 1. Gives the amounts, and the
  /// length.
  std::vector<Complex> orthogonalise(std::vector<Complex>& v) const;

  std::size_t rows_;
  std::vector<std::vector<Complex>> q_, r_;  ///< By columns.
};

}  // namespace qzeros
