// S(v) = Σ_{j≥0} f(v + 1/2 + j), with f(s) = log(1 - e^(-s/a)), in ball arithmetic. It is the log
// of the infinite products in μ. docs/certificates.md proves its bounds under "The products".
#pragma once

#include <deque>
#include <map>
#include <vector>

#include "function/ball_arithmetic.hpp"

namespace qzeros {

/// Keeps its coefficients, so it serves one thread.
class LogProduct {
 public:
  struct Value {
    Ball value;  ///< S + aπ²/6. The constant cancels in μ.
    Ball slope;
  };

  /// S(v + reach·t) - S(v) - S'(v)·reach·t is within `rest` of the polynomial in t that has these
  /// coefficients, for |t| ≤ 1. The first two are 0.
  struct Curve {
    std::vector<Ball> coefficients;
    Bound rest;
  };

  /// Series are cut off at about e^-nats. With `nats` 0, v is never shifted, which is quick.
  LogProduct(Ball a, long bits, double nats);

  /// For a narrow v. `power` is e^(-v/a). All logs are principal, so the value is analytic in v
  /// wherever the clearance is positive.
  Value at(Ball v, Ball power);
  Value at(const Ball& v) { return at(v, power_of(v)); }
  /// To about e^-nats. The rest is infinite unless the clearance is some times the reach. All
  /// calls must have one reach.
  Curve curve(Ball v, Ball power, double reach, double nats);
  Ball power_of(const Ball& v) const { return m_.exp(negated(m_.mul(v, over_a_))); }

  /// A lower bound on the distance from the half-lines v + [0, ∞) to the singularities 2πia·l.
  Bound clearance(const Ball& v) const;
  /// Im v less the nearest multiple of 2πa.
  Ball reduced_height(const Ball& v) const;
  /// Bounds |S'' + f'|.
  Bound bend_remainder(const Bound& clearance) const;
  /// Bounds |f' + 1/2a|.
  Bound coth_bound(const Bound& clearance) const;

 private:
  /// Place i holds the coefficient of w^(i+1), where w = 1/(e^(v/a) - 1).
  using Polynomial = std::vector<Ball>;
  /// The first N terms of the Euler-Maclaurin formula.
  struct Corrections {
    std::vector<Ball> weights;  ///< Of f', f''', and so on.
    Polynomial value, slope;
    std::vector<Polynomial> curve;  ///< Those coefficients of S that were needed so far.
    Bound bernoulli;                ///< |B_2N|.
  };

  Bound inverse_powers(const Bound& clearance, unsigned long exponent) const;
  long terms_for(double clearance, double nats) const;
  double shifts_for(const Ball& v, double clearance, double nats) const;
  const Polynomial& derivative(std::size_t order);
  void add_corrections(Polynomial& sum, const Corrections& c, std::size_t order);
  Corrections& corrections(long terms);
  Bound value_remainder(const Corrections& c, const Bound& clearance) const;
  Ball taylor_factor(double reach, std::size_t order) const;
  void add_factors(Curve& curve, const Ball& v, long count, double reach);
  Ball integral(const Ball& v, const Ball& power, const Ball& log);
  Ball debye(const Ball& u);

  Arithmetic m_;
  Ball a_, over_a_, period_;
  Bound half_period_;  ///< A lower bound on πa.
  double nats_;
  std::deque<Polynomial> derivatives_;  ///< Of f, from the first on.
  std::map<long, Corrections> corrections_;
  std::vector<Ball> debye_coefficients_;
};

}  // namespace qzeros
