// A polynomial that stands in for a costly function on one small rectangle, from three samples.
#pragma once

#include <array>
#include <optional>

#include "qzeros/solver/procedure.hpp"

namespace qzeros {

class LocalModel final : public AnalyticFunction {
 public:
  /// For a centre near a simple zero. Empty unless the polynomial's last terms show that it serves
  /// within `half_width` of that.
  static std::optional<LocalModel> fit(const AnalyticFunction& f, Complex centre,
                                       double half_width);

  /// f itself, farther out.
  Sample sample(Complex z) const override;

 private:
  static constexpr std::size_t kTerms = 10;

  explicit LocalModel(const AnalyticFunction& f) : f_(&f) {}

  const AnalyticFunction* f_;
  Complex centre_;
  double over_width_ = 0;
  double error_ = 0;
  double log_scale_ = 0;
  std::array<Complex, kTerms> coefficients_{};  ///< In w = (z - centre)/half_width.
};

/// As `run_variant`, with the rectangles on `near` and only the Newton steps on `f`.
VariantOutcome run_variant_on(const AnalyticFunction& near, const AnalyticFunction& f,
                              const ProcedureOptions& options, int variant, SearchState& state,
                              Trace& trace);

}  // namespace qzeros
