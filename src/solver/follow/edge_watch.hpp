// Makes sure that no root crosses the edge of a region but those that a swarm follows.
#pragma once

#include <string>

#include "solver/find/region.hpp"
#include "solver/follow/swarm.hpp"

namespace qzeros {

class EdgeWatch {
 public:
  /// Roots are taken in up to `margin` outside the region. `widest_gap` is 0 to choose it.
  EdgeWatch(const MovingValues& f, const Region& region, double margin, double widest_gap);

  /// Looks at the edge where the swarm now is. Gives how much the function has changed since the
  /// looks before, against the most that is allowed.
  double strain_at(const Swarm& swarm);
  /// Accepts that look, and adds to the swarm the roots that have come near. Gives what is wrong,
  /// if something is.
  std::string settle(Swarm& swarm);
  /// Where the last strain was greatest.
  Complex worst_place() const { return worst_; }
  /// Whether the next strain has two looks to go by, and so grows like the square of the step.
  bool has_rate() const { return times_.size() == 2; }

 private:
  struct Post {
    double s = 0;  ///< The whole part is the side.
    Complex z;
    bool fixed = false;
    std::vector<Complex> logs = {};  ///< At each of `times_`, and then at the look on trial.
  };
  struct Loop {
    int first_side = 0, sides = 0;
    std::vector<Post> posts = {};
  };

  Complex point_at(double s) const;
  void read(const std::vector<Post*>& posts, double t) const;
  /// Gives the places of new posts. Adds to `rough` where a root may be near, with the gap there.
  std::vector<double> inspect(Loop& loop, const Swarm& swarm, double& turn,
                              std::vector<std::pair<Complex, double>>& rough) const;
  bool take_root_near(Complex z, double gap, Swarm& swarm) const;

  const MovingValues& f_;
  Region region_;
  double margin_;
  std::vector<Loop> loops_;
  std::vector<double> times_;  ///< Of the last two looks that were accepted.
  Complex worst_;
};

}  // namespace qzeros
