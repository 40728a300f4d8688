// A sum or product up to inf. Its tail is estimated from the last terms, and not bounded, so
// nothing that rests on it is proved.
#pragma once

#include <functional>
#include <mutex>

#include "formula/turning_points.hpp"

namespace qzeros {

class InfiniteSeries {
 public:
  struct Sum {
    Ball value;             ///< With the estimated tail in its radius.
    bool diverges = false;  ///< Or converges too slowly. The value is then not finite.
  };

  /// `read_term` may throw InputError.
  InfiniteSeries(bool is_product, std::function<Expression(long)> read_term)
      : is_product_(is_product), read_term_(std::move(read_term)) {}

  bool is_product() const { return is_product_; }
  /// Null if it cannot be written out.
  const Expression* term(long index) const;
  Sum sum(long first, const Ball& z, const Ball& swept, long bits) const;

 private:
  double log2_size(const Ball& term, bool narrow, long bits) const;
  /// The index up to which the sum must go on, as far as a look ahead from `after` tells.
  long last_needed(long after, double log2_limit, const Ball& z, const Ball& swept) const;

  bool is_product_;
  std::function<Expression(long)> read_term_;
  mutable std::mutex mutex_;
  mutable std::map<long, std::optional<Expression>> terms_;
  mutable std::once_flag turning_found_;
  mutable std::optional<TurningPoints> turning_;
};

inline long first_index(const std::vector<Node>& nodes, const Node& series) {
  return std::lround(nodes[arguments_of(nodes, series)[0]].number);
}

/// Whether an infinite sum or product of the expression has no limit within reach at this point.
bool diverges_at(const Expression& expression, Complex z, long bits);

}  // namespace qzeros
