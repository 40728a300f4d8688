// On the left, ζ# is a smooth factor times K(x) + ρ·K(x') + the rest, where x and x' are the first
// poles of G on the two diagonals and ρ is the ratio of their residues. With ω = e^(2πi·2ε), the
// first two terms vanish where e^(-2π·depth) = |1 + ρ|/|1/ω + ρω|, once for each unit of Re k.
// The rest is the later poles, and the saddle of μ at x = iπa, which rules where a·d is small.
#include "zeta/left_rows.hpp"

#include <algorithm>

#include "zeta/cutoff/cutoff.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {
namespace {

constexpr double kFirstScanned = 4;   // Every census reaches Re k = -6.
constexpr double kCoarseScan = 0.12;  // Of |Re k|, while ρ is too small to matter.
constexpr double kFineTurn = 0.04;    // Of the phase of ρ, in one step after that.
constexpr double kShortestScan = 0.25;
constexpr int kMostScanSteps = 4000;
constexpr double kSettled = 14;  // Times a: from this |Re k| on, ρ is its limit to e^-14.
// With a·d and 2ε above this, the later poles are below 1e-3 of the first.
constexpr double kFirstPolesRule = 12;
constexpr double kTallestLeftForm = 2.6;  // Times a.
constexpr int kLaterPoles = 7;
constexpr int kScannedHeights = 4;
constexpr double kScanSafety = 0.05;  // In |1 + ρ|, for what changes between two samples.

/// Λ(v) for Im v > 0. Λ(v) + Λ(-v) = -log(2·cos πv) spares the shifts on the left.
LongComplex log_q_gamma_above(LongComplex v, long double a) {
  if (v.real() >= 0) return log_q_gamma(v, a).log;
  const LongComplex turn = LongComplex(0, std::numbers::pi_v<long double>) * v;
  return turn - std::log(1.0L + std::exp(2.0L * turn)) - log_q_gamma(-v, a).log;
}

/// log(μ(x)/x), less a constant.
LongComplex log_measure(const Shape& shape, Complex k, LongComplex x) {
  const LongComplex c = LongComplex(k) - 0.5L;
  const LongComplex even = x.real() < 0 ? -x : x;  // sinh(x/2a)/x is even.
  return log_sinh(even, shape.a).log - std::log(even) + log_q_gamma_above(x + c, shape.a) -
         log_q_gamma_above(x - c, shape.a);
}

LongComplex log_residue(const Shape& shape, Complex k, int m, double side) {
  const long double height =
      shape.strip_top() *
      std::sqrt(static_cast<long double>(table_of(shape.cutoff).pole_number(m)));
  return log_measure(shape, k, {side * height, height});
}

/// The log of the size of the integral through x = iπa, in the units of `log_residue`.
long double log_saddle(const Shape& shape, Complex k) {
  // A character's G falls on the imaginary axis, and leaves little of that saddle.
  const long double cut = shape.cutoff.is_character() ? kPi * kPi * shape.a * shape.d / 4 -
                                                            std::log(shape.cutoff.modulus) / 2
                                                      : 0;
  const double bend = std::abs(std::tanh((k - 0.5) / (2 * shape.a))) / shape.a;
  return log_measure(shape, k, {0, kPi * shape.a}).real() - cut +
         std::log(shape.a * shape.rate() * std::sqrt(2 * kPi / bend));
}

/// Whether that saddle lies well above the strip.
bool has_left_form(const Shape& shape) { return shape.strip_top() < kTallestLeftForm * shape.a; }

class RowTest {
 public:
  RowTest(const Shape& shape, Interval heights)
      : shape_(shape),
        table_(table_of(shape.cutoff)),
        heights_(heights),
        omega_(std::polar(1.0, 2 * kPi * std::fmod(shape.strip_top(), 1.0))),
        depth_(std::exp(-2 * kPi * (shape.strip_top() - heights.high))) {}

  Complex ratio(double re) const {
    const Complex k(re, heights_.high);
    return table_.parity *
           Complex(std::exp(log_residue(shape_, k, 0, -1) - log_residue(shape_, k, 0, 1)));
  }

  /// That of μ(x)/x = sinh(x/2a)·e^(πix - x²/2a)/x, which μ tends to on the left.
  Complex last_ratio() const {
    const Complex x = shape_.strip_top() * Complex(1, 1);
    const Complex half = x / (2 * shape_.a);
    const double phase = half.imag() + std::arg((1.0 - std::exp(-2.0 * half)) / x) +
                         kPi * std::fmod(x.real(), 2.0) - 2 * table_.first_pole() / shape_.d;
    return table_.parity * std::polar(1.0, -2 * phase);
  }

  /// Negative if the first two terms have a zero below the top of the region.
  double clearance(Complex ratio) const {
    return std::abs(1.0 + ratio) - depth_ * std::abs(std::conj(omega_) + ratio * omega_);
  }

  /// Below this size of ρ the clearance cannot be small.
  bool matters(Complex ratio) const { return std::abs(ratio) > 0.7 * (1 - depth_) / (1 + depth_); }

  /// The phase of ρ is about 4·(2ε)²/|Re k|.
  double step(double far, Complex ratio) const {
    const double fine = kFineTurn * far / (4 * std::pow(shape_.strip_top(), 2));
    return std::max(kShortestScan,
                    far * (matters(ratio) ? std::min(kCoarseScan, fine) : kCoarseScan));
  }

  /// The size of the other terms over that of the first, with room for the factors K. It is minus
  /// infinity where the saddle outweighs all residues, so that there is no zero.
  double rest(double re) const {
    const double top = shape_.strip_top();
    if (shape_.a * shape_.d > kFirstPolesRule && top > kFirstPolesRule) return 0;
    double largest = 0;
    bool saddle_rules = true;
    for (int i = 0; i <= kScannedHeights; ++i) {
      const Complex k(re, heights_.low + (heights_.high - heights_.low) * i / kScannedHeights);
      const long double first = log_residue(shape_, k, 0, 1).real();
      const auto relative = [&](long double log) {
        return static_cast<double>(std::exp(std::min(log - first, 600.0L)));
      };
      double sum = 4 * std::exp(-2 * kPi * top);  // The poles below the real axis.
      // Only the poles below the saddle count.
      for (int m = 1; m <= kLaterPoles && top * std::sqrt(table_.pole_number(m)) < kPi * shape_.a;
           ++m) {
        for (const double side : {1, -1}) sum += relative(log_residue(shape_, k, m, side).real());
      }
      const double saddle = relative(log_saddle(shape_, k));
      saddle_rules = saddle_rules && saddle > 2 * (sum + 2 / (1 - depth_));
      largest = std::max(largest, sum + saddle);
    }
    return saddle_rules && table_.divides ? -kInfinity : 2 * largest;
  }

 private:
  Shape shape_;
  const CutoffTable& table_;
  Interval heights_;
  Complex omega_;
  double depth_;  ///< e^(-2π·depth) at the top of the region.
};

}  // namespace

double leftmost_row(const Shape& shape, Interval heights) {
  const RowTest test(shape, heights);
  const double limit = widest_census(shape);
  // With no form to go by, scans have shown rows this far out.
  if (!has_left_form(shape)) return -2 * shape.strip_top() - kFirstScanned;
  double leftmost = 0;
  double rest = 0;
  double next_rest = 0;
  for (double far = kFirstScanned; far <= limit;) {
    const Complex ratio = test.ratio(-far);
    if (far >= next_rest)
      std::tie(rest, next_rest) = std::pair(test.rest(-far), far * (1 + kCoarseScan));
    far += test.step(far, ratio);
    if (!(test.clearance(ratio) > rest + (test.matters(ratio) ? kScanSafety : 0)))
      leftmost = -std::min(limit, far);
  }
  return leftmost;
}

FarRows far_rows(const Shape& shape, Interval heights) {
  const RowTest test(shape, heights);
  if (!has_left_form(shape) || !(std::abs(test.rest(-widest_census(shape))) < 1)) return {};
  FarRows rows{kNaN, test.clearance(test.last_ratio()) < 0};
  double far = widest_census(shape);
  const double last = std::max(2 * far, kSettled * shape.a);
  for (int i = 0; i < kMostScanSteps && far < last && std::isnan(rows.first); ++i) {
    const Complex ratio = test.ratio(-far);
    if (test.clearance(ratio) < 0) rows.first = -far;
    far += test.step(far, ratio);
  }
  return rows;
}

}  // namespace qzeros
