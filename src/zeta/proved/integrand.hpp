// μ(x) = (1 - q^x)·e^φ, with φ = kx/a + S(x - c) - S(x + c) and c = k - 1/2, for k in a ball.
// docs/certificates.md proves the bounds on its derivatives under "Between the points".
#pragma once

#include "qzeros/function/decimal.hpp"
#include "zeta/cutoff/cutoff.hpp"
#include "zeta/proved/log_product.hpp"
#include "zeta/shape_text.hpp"

namespace qzeros {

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

  /// A positive `lift` puts S(x - c + i·lift) in place of S(x - c), and a negative one
  /// S(x + c + i·lift) in place of S(x + c). That moves the argument away from the singularities.
  Exponent exponent(const Ball& x, double lift = 0);
  Bends bends(const Ball& x, double lift = 0) const;
  /// Bounds |e^φ| over what it becomes with that lift, for all x and k in their balls.
  Bound lift_factor(const Ball& x, double lift) const;
  /// Bounds |e^φ·K| over the lifted |e^φ|. It is finite on the row k + j too, left of k, where the
  /// zeros of μ cancel the poles of K.
  Bound lifted_kernel_bound(const Ball& x, double lift) const;
  /// Im(x - k) less the nearest multiple of 2πa: the height of x over a row of zeros of μ.
  Ball height_over_zeros(const Ball& x) const;
  /// φ(k + reach·t) - φ(k) - ∂φ/∂k·reach·t, to about e^-nats. `power` is q^x.
  LogProduct::Curve curve(const Ball& x, const Ball& power, double reach, double nats);
  /// 1 - q^x, given q^x. At x = 0, which is a term only as a pole of G, it is 1: that residue has
  /// the rest.
  Ball factor(const Ball& x, const Ball& power) const {
    return acb_is_zero(x) != 0 ? to_ball(1) : m.one_minus(power);
  }
  /// Bounds |1 - q^x|.
  Bound factor_bound(const Ball& x) const;
  /// Bounds |K| = 1/|1 - e^(2πi(x-k))|, for x above or below the row k + j.
  Bound kernel_bound(const Ball& x) const;
  /// Bounds |K - 1|.
  Bound kernel_defect(const Ball& x) const;
  /// Bounds |∂² log K/∂k²| = π²/|sin π(x-k)|².
  Bound kernel_bend(const Ball& x) const;

  /// The x of X = x·√r.
  Ball unscaled(const Ball& scaled) const { return m.mul(scaled, length); }
  /// The pole of G at X = (±1 ± i)·√(πm/N) that has this index, with the signs of `diagonal`.
  Ball pole(long index, Complex diagonal) const;

  Arithmetic m;
  Cutoff cutoff;
  const CutoffTable& table;
  Ball a, over_a, rate;
  Ball length;  ///< 1/√r.
  Ball two_pi_i;
  Ball k, centre;
  Ball offset;  ///< k less its centre.
  LogProduct product;

 private:
  Bound over_growth(const Ball& height) const;

  Ball c_, wide_c_, q_to_c_, q_to_minus_c_;
  Bound sinh_bound_;  ///< Of a·|sinh(c/a)|.
};

/// 1/(1 - e^z), with no exponential where that is far below rounding error.
Ball over_one_minus_exp(const Arithmetic& m, const Ball& z);

}  // namespace qzeros
