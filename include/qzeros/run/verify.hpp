// Rechecks the rows of a result file in ball arithmetic alone.
#pragma once

#include "qzeros/cluster/master.hpp"
#include "qzeros/store/reader.hpp"

namespace qzeros {

struct Failure {
  std::size_t row = 0;  ///< In /zeros, from 0.
  ZeroRow zero;
  std::string reason;
};

struct Verification {
  std::size_t certificates = 0;  ///< That were proved again.
  double largest_distance = 0;   ///< From a sound row to its zero.
  std::vector<Failure> failures;
};

/// `rows` are places in /zeros, in rising order. Two of them on one zero are a failure too.
Verification verify_rows(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, int threads);

}  // namespace qzeros
