// Gathers the terms of the contour form, over a wide ball of k, into a few polynomials.
// docs/certificates.md has the argument under "The model".
#pragma once

#include "zeta/proved/integrand.hpp"

namespace qzeros {

/// Terms whose logs have nearly one slope: e^(slope·δ)·(polynomial + e), with |e| ≤ error.
struct Bundle {
  Complex slope;                   ///< Less the drift.
  std::vector<Ball> coefficients;  ///< In δ/reach.
  Bound error;
  /// A term too near the row k + j is a bundle by itself, which is multiplied by K at this x.
  std::optional<Ball> kernel_at;
};

/// At least the distance from the centre of k to any point of its ball.
inline double reach_of(const Integrand& f) { return mag_get_d(upper_bound(f.offset)); }

class Bundler {
 public:
  /// The two integrands are for one ball of k. Each term gets an error of about e^log_aim.
  Bundler(Integrand& f, const Integrand& rough, Complex drift, double log_aim, long bits)
      : f_(f), rough_(rough), drift_(drift), reach_(reach_of(f)), log_aim_(log_aim), bits_(bits) {}

  /// Adds weight·μ(x)·K(x)·e^(-drift·δ).
  void add(const Ball& x, const Ball& weight);

  std::vector<Bundle> bundles;
  Bound error;  ///< Of the terms that are in no bundle. Infinite if the ball is too wide.

 private:
  bool drop(const Ball& x, const Bound& linear);
  Bundle& bundle_for(Complex slope);

  Integrand& f_;
  const Integrand& rough_;
  Complex drift_;
  double reach_, log_aim_;
  long bits_;
  std::map<std::pair<double, double>, std::size_t> places_;
};

}  // namespace qzeros
