#include "solver/proof/sector_edge.hpp"

#include "function/ball_arithmetic.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

enum Side : int { kFirstRadius, kOuterArc, kLastRadius, kInnerArc };

class AlongSide final : public BallFunction {
 public:
  AlongSide(const BallFunction& f, const Sector& sector, int side)
      : f_(f), sector_(sector), side_(side) {}

  Ball point(const Ball& t, long bits) const {
    const Arithmetic m{bits};
    const bool arc = side_ == kOuterArc || side_ == kInnerArc;
    const Ball radius = arc ? to_ball(side_ == kOuterArc ? sector_.outer : sector_.inner) : t;
    const Ball angle = arc ? t : to_ball(side_ == kFirstRadius ? sector_.from : sector_.to);
    const Ball unit =
        sector_.whole() ? m.unary(acb_exp_pi_i, angle) : m.exp(m.mul(angle, Complex(0, 1)));
    return m.add(m.mul(radius, unit), sector_.centre);
  }
  Ball enclose(const Ball& t, long bits) const override { return f_.enclose(point(t, bits), bits); }

 private:
  const BallFunction& f_;
  Sector sector_;
  int side_;
};

}  // namespace

std::vector<std::vector<SectorSide>> loops_of(const Sector& sector) {
  const double from = sector.from;
  const double to = sector.whole() ? 2 : sector.to;
  const SectorSide outer{kOuterArc, from, to};
  const SectorSide inner{kInnerArc, to, from};
  std::vector<std::vector<SectorSide>> loops{{outer}};
  if (!sector.whole())
    loops = {{{kFirstRadius, sector.inner, sector.outer},
              outer,
              {kLastRadius, sector.outer, sector.inner}}};
  if (sector.inner > 0) (sector.whole() ? loops.emplace_back() : loops[0]).push_back(inner);
  return loops;
}

ProvedPath walk_along_sector(const BallFunction& f, const Sector& sector, int side, double from,
                             double to) {
  const AlongSide g(f, sector, side);
  ProvedPath path = walk_along(g, from, to);
  if (!path.proved) path.stuck = midpoint(g.point(to_ball(path.stuck), 64));
  return path;
}

}  // namespace qzeros
