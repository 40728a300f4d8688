// A function of z from text. The text is parsed into a list of operations, never run as code.
#pragma once

#include <map>
#include <memory>
#include <string>

#include "qzeros/function/ball.hpp"

namespace qzeros {

inline constexpr std::size_t kLongestFormula = 20'000;
inline constexpr int kDeepestNesting = 200;
inline constexpr long kMostSumTerms = 10'000;  ///< Of all sums and products in a formula together.

/// Names, and their values as formulas without z.
using Parameters = std::map<std::string, std::string>;

struct Expression;

class Formula final : public AnalyticFunction, public BallFunction {
 public:
  /// Throws an InputError that points at the column.
  explicit Formula(const std::string& text, const Parameters& parameters = {});
  /// The same, but a parameter may be a formula in z and in the other parameters.
  static Formula with_parts(const std::string& text, const Parameters& parts);

  /// In doubles with a running error; in balls where those overflow or lose too many digits.
  Sample sample(Complex z) const override;
  Ball enclose(const Ball& z, long bits) const override;
  std::vector<std::unique_ptr<AnalyticFunction>> divisors() const override;

  /// For the library's own use; an Expression is private to it.
  explicit Formula(Expression expression);
  const Expression& expression() const { return *expression_; }

 private:
  std::shared_ptr<const Expression> expression_;
};

}  // namespace qzeros
