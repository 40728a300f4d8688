// The one description of a cut-off, which every evaluator reads. With t = r·x² and c of the period
// N,
//   G = Σ_{n≥1} c(n)·e^(-nt).
// Its poles are at t = 2πi·m/N for each m that is prime to N, with the residue conj(c(m))·R in t.
// That holds for the paper's c = 1, -1, for c = 1, and for a primitive character.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

inline constexpr int kLargestModulus = 100;

/// "plus", "minus" or "dirichlet:N.n". Throws InputError.
Cutoff parse_cutoff(std::string_view text);
std::string cutoff_name(Cutoff cutoff);
/// Why Conrey's label names no primitive character within the limit; empty if it names one.
std::string fault_of_character(long modulus, long number);
/// It has the mirror image of the zeros in the lower half-plane.
Cutoff conjugate_of(Cutoff cutoff);

class CutoffTable {
 public:
  explicit CutoffTable(Cutoff cutoff);

  /// For any whole n from -N on. The entries within N of it, on both sides, may be read too.
  const Complex& coefficient(long n) const { return coefficients_[period + (n + period) % period]; }
  /// c(n) = e^(2πi·turn/order), for n from 0 to N - 1; empty where it is 0.
  std::vector<std::optional<long>> turns;
  long order = 1;

  long period;
  /// c(n + short_period) = wrap·c(n), which halves the work for some.
  long short_period;
  double wrap = 1;
  double parity =
      1;  ///< c(-1), the ratio of the residues on the left diagonal to those on the right.
  Complex first_residue;
  /// As G has no zeros, the sum is divided by G(k), as in the paper. A character's G has zeros.
  bool divides;
  bool pole_at_origin;

  /// The poles on one diagonal are counted from 0. So many lie in a period.
  long poles_in_period() const { return std::ssize(units_); }
  long pole_number(long index) const {
    return index / poles_in_period() * period + units_[index % poles_in_period()];
  }
  /// Its |Re X| and Im X, where X² = t.
  double pole_height(long index) const {
    return std::sqrt(kPi * static_cast<double>(pole_number(index)) / static_cast<double>(period));
  }
  /// The phase of its residue over that of the first, on the right diagonal.
  double pole_turn(long index) const { return pole_turns_[index % poles_in_period()]; }
  /// |t| at the first pole.
  double first_pole() const { return 2 * kPi / static_cast<double>(period); }
  /// In units of the first residue, the integral of μ·e^(-t) is this times that of
  /// (μ/x)·e^(-t)·iX/π in X.
  Complex line_weight() const { return -1.0 / first_residue; }
  /// The poles in a period, over the share of the c(n) that are not 0. A value costs its square
  /// root.
  double crowding() const { return divides ? 1 : static_cast<double>(period); }

 private:
  std::vector<Complex> coefficients_;
  std::vector<long> units_;
  std::vector<double> pole_turns_;
};

/// Made once, and kept for good.
const CutoffTable& table_of(Cutoff cutoff);

inline Shape classical_shape(Cutoff cutoff) {
  return {kClassicalShape.a, kClassicalShape.d, cutoff};
}
/// The shape whose values above the real axis give those at k: as they are, or by conjugation.
inline Shape shape_above(Shape shape, Complex k) {
  if (k.imag() < 0) shape.cutoff = conjugate_of(shape.cutoff);
  return shape;
}
inline Shape with_a(Shape shape, double a) {
  shape.a = a;
  return shape;
}

}  // namespace qzeros
