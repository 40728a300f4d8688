// Cherednik's sharp q-zeta function, by whichever evaluator can be trusted at a point.
#pragma once

#include <optional>
#include <string>

#include "qzeros/function/ball.hpp"
#include "qzeros/zeta/series.hpp"
#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// ζ# itself. `sample` uses the saddle-point form where its error is that of rounding, and the
/// series elsewhere. `enclose` always uses the series.
class SharpZeta final : public AnalyticFunction, public BallFunction {
 public:
  /// `a` and `d` are exact decimals.
  SharpZeta(std::string a, std::string d);
  SharpZeta(std::string a, std::string d, Cutoff cutoff);

  Sample sample(Complex k) const override;
  Ball enclose(const Ball& k, long bits) const override;

  /// The saddle-point form alone, whatever its error. Empty outside its range.
  std::optional<Sample> by_saddle(Complex k) const;
  /// The terms and the precision that `enclose` takes at a point.
  SeriesPlan plan(const Ball& k, long bits) const;

  const Shape& shape() const { return shape_; }

 private:
  std::string a_;
  std::string d_;
  Shape shape_;
};

/// A function with the zeros of ζ# in the strip that is cheaper and tamer: the saddle-point form's
/// g where the shape has one, and ζ# itself otherwise.
class ReducedZeta final : public AnalyticFunction {
 public:
  explicit ReducedZeta(const Shape& shape) : shape_(shape) {}
  Sample sample(Complex k) const override;

 private:
  Shape shape_;
};

/// The paper's b: about how many terms, in units of √(a/d), the series needs at k for double
/// accuracy. It takes constant time and serves reports and costs; the series finds its own length.
double estimate_series_length(const Shape& shape, Complex k);

}  // namespace qzeros
