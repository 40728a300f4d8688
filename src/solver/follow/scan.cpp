// A few points of a step miss a change of f that is far shorter than the step. A ball does not: it
// is large, or not finite, on the piece that holds the change. So the chord is halved again and
// again, only the worst pieces are kept, and f is taken at their middles. Those close in on the
// change, and land on it when the pieces are as short as it is.
//
// At a branch point or a removable singularity the ball is never finite, but the values beside it
// stay small. That is the step which is taken without a proof.
#include "solver/follow/scan.hpp"

#include <algorithm>

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kKeptPieces = 3;  // A point between two pieces spoils both.
constexpr long kLeastHalvings = 16;     // Balls are too large by some factor on any step.

struct ScanPiece {
  Ball middle;            ///< In t.
  double log2_size = 0;   ///< Of f on it, at most.
  bool singular = false;  ///< It may hold a singularity of f, or meet a cut.
};

Ball value_on_chord(const MovingFunction& f, const Chord& chord, const Ball& t, long bits) {
  const Arithmetic m{bits};
  return f.enclose(m.add(chord.z, m.mul(chord.dz, t)), m.add(chord.k, m.mul(chord.dk, t)), bits);
}

/// The half of a piece on one side of its middle. It reaches 2^-level to both sides of its own.
ScanPiece half_of(const MovingFunction& f, const Chord& chord, const ScanPiece& whole, double side,
                  long level, long bits) {
  ScanPiece half{to_ball(side)};
  acb_mul_2exp_si(half.middle, half.middle, -level);
  acb_add(half.middle, half.middle, whole.middle, ARF_PREC_EXACT);
  Ball t = half.middle;
  arb_add_error_2exp_si(&t->real, -level);
  Ball values = f.enclose_along(chord, t, bits);
  half.singular = !is_finite(values);
  if (half.singular) values = value_on_chord(f, chord, t, bits);  // This is finite on a cut.
  half.log2_size = is_finite(values) ? log2_of(upper_bound(values)) : kInfinity;
  return half;
}

}  // namespace

bool strays_from_chord(const MovingFunction& f, const Chord& chord, double log2_most,
                       double log2_least, long bits) {
  const long halvings =
      std::max(kLeastHalvings, std::lround(log2_of(upper_bound(chord.dk)) - log2_least));
  std::vector<ScanPiece> pieces(1);
  for (long level = 1; level <= halvings; ++level) {
    throw_if_stopped();
    std::vector<ScanPiece> halves;
    for (const ScanPiece& piece : pieces) {
      const Ball value = value_on_chord(f, chord, piece.middle, bits + level);
      if (is_finite(value) && log2_of(lower_bound(value)) > log2_most) return true;
      for (const double side : {-1, 1}) {
        ScanPiece half = half_of(f, chord, piece, side, level, bits + level);
        if (half.log2_size > log2_most) halves.push_back(std::move(half));
      }
    }
    if (halves.empty()) return false;
    std::ranges::stable_sort(halves, std::greater(), &ScanPiece::log2_size);
    halves.resize(std::min(halves.size(), kKeptPieces));
    pieces = std::move(halves);
  }
  return std::ranges::none_of(pieces, &ScanPiece::singular);
}

}  // namespace qzeros
