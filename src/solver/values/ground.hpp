// The region as a search by values sees it: in pieces that no declared branch cut crosses.
#pragma once

#include <array>

#include "solver/find/region.hpp"
#include "solver/values/zone.hpp"

namespace qzeros {

/// The two ends of a straight branch cut.
using BranchCut = std::array<Complex, 2>;

/// Where values may be taken for the roots of one piece.
class Piece {
 public:
  struct Wall {
    BranchCut cut;
    std::optional<CurveSide> side =
        {};  ///< On which the piece lies, if it was split along this cut.
  };

  Piece(Zone zone, const Region& region, double margin, std::vector<Wall> walls)
      : zone_(std::move(zone)), region_(region), margin_(margin), walls_(std::move(walls)) {}

  const Zone& zone() const { return zone_; }
  /// The radius of the largest circle round z. It may reach a little out of the region, but never
  /// across a cut.
  double room(Complex z) const;
  /// For a point on a cut: the centre of a circle of that radius beside it, on this piece's side.
  std::optional<Complex> beside_cut(Complex z, double radius) const;

 private:
  Zone zone_;
  Region region_;
  double margin_;
  std::vector<Wall> walls_;
};

struct Ground {
  Ground(const Region& asked, const std::vector<BranchCut>& cuts);

  Region region;  ///< A line has been widened to a thin box.
  double size = 0, width = 0, perimeter = 0;
  double off_cut = 0;     ///< How far from a cut its two sides are sampled.
  double end_radius = 0;  ///< What is left out round the ends of cuts; 0 if the region has none.
  std::vector<Piece> pieces;
};

double distance_to(const BranchCut& cut, Complex z);

}  // namespace qzeros
