// A sampled pulse q(t), in the units in which it is solved, and how well its samples define it.
//
// Time is counted in steps, and the mean frequency is divided out: u = step·q·e^(-i·carrier·s),
// where s is the time from the centre of the window. The point ζ is then w = step·ζ + carrier/2.
#pragma once

#include <string>
#include <vector>

#include "qzeros/solver/box.hpp"

namespace qzeros::soliton {

/// As the user gave them.
struct Samples {
  std::vector<double> t;
  std::vector<Complex> q;
};

/// Between two samples, the pulse is the polynomial through so many on each side. Near the ends of
/// the window it takes fewer, since a lopsided one would amplify their errors.
inline constexpr std::size_t kWidestReach = 8, kLeastReach = 3;

class Pulse {
 public:
  /// Throws InputError for samples that are too few or too strong, not finite, or not evenly
  /// spaced.
  explicit Pulse(Samples samples);

  Complex to_zeta(Complex w) const { return (w - carrier / 2) / step; }
  Complex to_w(Complex zeta) const { return zeta * step + carrier / 2; }
  double length() const { return static_cast<double>(u.size() - 1); }

  /// In ζ. It stands on the real axis.
  Box region() const;
  /// The energy of the linear spectrum beyond the real parts of a box in w.
  double energy_beyond(const Box& box) const;
  /// That it is cut off, or sampled too coarsely.
  std::vector<std::string> warnings() const;

  std::vector<Complex> u;
  /// For each sample, an estimate of ∫|u - the true pulse| round it. The first and the last take in
  /// the tails beyond the window.
  std::vector<double> doubts;
  double step = 0, centre = 0;  ///< In the user's time.
  double jitter = 0;            ///< The farthest that a stated time is from its place, in steps.
  double carrier = 0;
  double peak = 0;  ///< Of |u|.

 private:
  void take_times(const std::vector<double>& t);
  void trim();
  void remove_carrier();
  void estimate_doubts();
  double frequency(std::size_t place) const;

  std::vector<double> power_;  ///< |û|² of the pulse with its carrier, at equal steps of frequency.
  double area_ = 0, roughness_ = 0, tails_ = 0;
};

}  // namespace qzeros::soliton
