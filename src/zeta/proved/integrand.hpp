// μ(x) = (1 - q^x)·e^φ, with φ = kx/a + S(x - c) - S(x + c) and c = k - 1/2, for k in a ball.
// docs/certificates.md proves the bounds on its derivatives under "Between the points".
#pragma once

#include <string>

#include "zeta/proved/log_product.hpp"

namespace qzeros {

/// The two parameters of ζ#, as exact decimals.
struct ExactShape {
  std::string a, d;
};

class Integrand {
 public:
  /// φ and its derivatives, at one x and the centre of k.
  struct Exponent {
    Ball value, by_x, by_k;
    Ball power;  ///< q^x.
  };
  /// Bounds for all x and k in their balls. ∂²φ/∂x² and ∂²φ/∂k² are equal.
  struct Bends {
    Bound pure, mixed;
  };

  /// `nats` is as for LogProduct.
  Integrand(const ExactShape& shape, Ball k_ball, long bits, double nats);

  Exponent exponent(const Ball& x);
  Bends bends(const Ball& x) const;
  /// Bounds |1 - q^x|.
  Bound factor_bound(const Ball& x) const;
  /// Bounds |K| = 1/|1 - e^(2πi(x-k))|, for x above or below the row k + j.
  Bound kernel_bound(const Ball& x) const;
  /// Bounds |∂² log K/∂k²| = π²/|sin π(x-k)|².
  Bound kernel_bend(const Ball& x) const;

  /// The x of X = x·√r.
  Ball unscaled(const Ball& scaled) const { return m.mul(scaled, length); }
  /// The pole of G at X = (±1 ± i)·√(π(index + 1/2)), with the signs of `diagonal`.
  Ball pole(double index, Complex diagonal) const;

  Arithmetic m;
  Ball a, over_a, rate;
  Ball length;  ///< 1/√r.
  Ball two_pi_i;
  Ball k, centre;
  Ball offset;  ///< k less its centre.
  LogProduct product;

 private:
  Ball c_, wide_c_, q_to_c_, q_to_minus_c_;
  Bound sinh_bound_;  ///< Of a·|sinh(c/a)|.
};

/// 1/(1 - e^z), with no exponential where that is far below rounding error.
Ball over_one_minus_exp(const Arithmetic& m, const Ball& z);

}  // namespace qzeros
