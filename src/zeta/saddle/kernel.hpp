// The inner loops of the saddle-point form, compiled once for each instruction set and chosen at
// run time. Every loop is elementwise and the sums have a fixed order, so all instruction sets with
// fused multiply-add give the same bits.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "zeta/cutoff/cutoff.hpp"

namespace qzeros::kernel {

/// Ranges of nodes begin at a multiple of this, and have a multiple of it as their length.
inline constexpr std::size_t kBlock = 8;
inline constexpr std::size_t kProxies = 32;
inline constexpr int kFactorsInRun = 8;  ///< One log serves so many.
inline constexpr int kMostDegree = 64;
inline constexpr int kMostStirlingTerms = 8;

struct Range {
  std::size_t begin = 0;
  std::size_t end = 0;
};

/// Nodes X = x·√r and what is computed at them, as a structure of arrays.
struct Nodes {
  std::vector<double> re, im;
  std::vector<double> log_re, log_im;      ///< log(μ(x)/x), less a constant.
  std::vector<double> slope_re, slope_im;  ///< Its derivative in k.
  std::vector<double> term_re, term_im;
  std::vector<double> alias_re, alias_im;  ///< What the term gains when the step is doubled.
};

/// log μ by Stirling's series and a power series in x/a. All lengths are multiplied by √r.
struct Measure {
  Complex c;          ///< k - 1/2.
  double unit = 0;    ///< √r, the scaled length of 1.
  double over_a = 0;  ///< 1/(a√r).
  int degree = 0;
  int stirling_terms = 0;
  std::array<double, kMostDegree + 1> q_series;     ///< Q(v)/v in powers of (v/a)².
  std::array<double, kMostDegree + 1> sinh_series;  ///< log(sinh(v/2a)/(v/2a)), likewise.
  std::array<double, kMostStirlingTerms> stirling;
};

/// log μ by a series in q^(x ± c), for nodes whose real parts are far from 0 and have one sign. For
/// other nodes, the first factors of the two products in μ are multiplied out, until the series
/// serves.
struct FarMeasure {
  Complex c;
  double over_a = 0;                               ///< 1/(a√r), with that sign.
  Complex shift;                                   ///< The slope, less x/a and the series.
  Complex up, down;                                ///< q^c and q^-c.
  const std::array<double, 2>* weights = nullptr;  ///< Of the series, and of its derivative.
  int terms = 0;
  int runs = 0;  ///< Of kFactorsInRun factors each.
  double q = 0, log_q = 0;
};

/// A horizontal line with the trapezoidal rule on it. Its integrand is μ times the term of G with
/// n = `power`, or if it is `cut_off`, times all the terms after that.
struct Line {
  Complex first;  ///< The first node.
  double step = 0;
  int power = 0;
  const CutoffTable* table = nullptr;
  bool cut_off = false;

  /// Where Re t > 0 (`side` 1), or Re t < 0 (-1), the integrand is about μ·e^(-nt) for this n.
  int leading(int side) const {
    int n = power + (cut_off && side > 0 ? 1 : 0);
    while (cut_off && table->coefficient(n) == 0.0) n += side;
    return n;
  }
};

struct Sums {
  Complex value;
  Complex derivative;
  Complex alias;
  double size = 0;  ///< The sum of |Re| + |Im| of the terms.
};

/// For the first block of nodes and kProxies more: a term is its weight, times the growth of its μ
/// over that of the first node's since the logs were these.
struct Weights {
  std::array<double, kBlock + kProxies> re, im, log_re, log_im;
};

void compute_logs(const Measure& measure, Range range, Nodes& nodes);
void compute_far_logs(const FarMeasure& measure, Range range, Nodes& nodes);
/// Terms are divided by e^reference.
void compute_line_terms(const Line& line, Complex reference, Range range, Nodes& nodes);
/// Residues at poles of G, with the weights that make the rule on `line` exact for those poles.
void compute_pole_terms(const Line& line, Complex reference, Range range, Nodes& nodes);
/// Each term becomes the exponential of what it holds.
void exponentiate_terms(Range range, Nodes& nodes);
void compute_weighted_terms(const Weights& weights, Nodes& nodes);
Sums add_terms(Range range, const Nodes& nodes);
/// Σ term·T_n((slope - middle)/half_length), for the first Chebyshev polynomials T_n.
std::array<Complex, kProxies> chebyshev_moments(Complex middle, double half_length, Range range,
                                                const Nodes& nodes);

/// The name of the instruction set in use.
const char* instruction_set();

}  // namespace qzeros::kernel
