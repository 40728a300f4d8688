// Roots that are followed together, by steps in which none can take another's place.
#pragma once

#include "solver/follow/track.hpp"

namespace qzeros {

/// Roots that came closer than the function or the parameter can resolve, between `from` and `to`.
struct Meeting {
  std::vector<std::size_t> tracks;
  double from = 0, to = 0;
  double t = 0, t_error = 0;
  Complex z;
  double z_error = 0;
  double gap = 0;  ///< They came at least so close.
};

struct Stretch {
  double begin = 0, end = 0;  ///< No value is taken beyond these; `begin` is the lower.
  double range = 0;           ///< Of the whole sweep.
  double length = 0;          ///< The size of the region; 0 if there is none.

  /// Doubles leave a step that is shorter too few digits.
  double least_step(double t) const {
    return 1e-12 * (std::abs(t) + std::min(range, std::max(1.0, std::abs(begin))));
  }
};

/// A plain value, so a copy can try a stretch of the way.
class Swarm {
 public:
  Swarm(const MovingValues& f, const Stretch& course);

  /// Takes in the root that is within `error` of z now. False if the values show none there.
  /// `apart` is the distance to the nearest other root that is known.
  bool add(Complex z, double error, int order, double apart = kInfinity);
  /// The same for a guess, whose error says nothing of the function's noise.
  bool add_guess(Complex z, double error, int order) {
    if (!add(z, error, order)) return false;
    tracks_.back().blur = 0;
    return true;
  }
  void drop(std::size_t track) { tracks_[track].followed = false; }

  /// One step towards the target, or a jump past a meeting, which may end beyond it. False if the
  /// root `culprit()` cannot be followed any further.
  bool step_towards(double target);

  double now() const { return now_; }
  std::size_t culprit() const { return culprit_; }
  const std::vector<Track>& tracks() const { return tracks_; }
  std::vector<std::size_t> followed() const;
  const std::vector<Meeting>& meetings() const { return meetings_; }

 private:
  /// How much longer the step could have been; it is taken if `taken`.
  struct Attempt {
    bool taken = true;
    double room = kInfinity;
  };

  double widest_clearance(Complex z) const;
  Attempt try_step(double t);
  // In meeting.cpp.
  bool pass_meetings();
  bool try_jump(const std::vector<std::vector<std::size_t>>& groups, double earlier, double t);

  const MovingValues* f_;
  Stretch course_;
  double now_, step_;
  std::vector<Track> tracks_;
  std::vector<Meeting> meetings_;
  std::size_t culprit_ = 0;
  int attempts_ = 0;
};

}  // namespace qzeros
