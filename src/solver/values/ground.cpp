#include "solver/values/ground.hpp"

#include <algorithm>

namespace qzeros {
namespace {

// A root on the edge needs a circle round it, so points may lie so far outside, in the region's
// width.
constexpr double kMargin = 0.01;
constexpr double kLineThickness = 1e-3;  // Of its length, on each side.
constexpr double kOffCut = 8;            // Roundings, so that no point falls on the wrong side.
constexpr double kEndRadius = 1e-6;      // Of the region's size, to a power of ten.
constexpr double kLeastEndRadius = 1e3;  // Times the distance off the cut.

Region with_inside(Region region) {
  Box& box = region.box;
  const double pad = kLineThickness * std::max(box.width(), box.height());
  if (box.width() == 0) box = {box.re_min - pad, box.re_max + pad, box.im_min, box.im_max};
  if (box.height() == 0) box = {box.re_min, box.re_max, box.im_min - pad, box.im_max + pad};
  return region;
}

/// A sector of more than half a turn takes two.
std::vector<Zone> zones_of(const Region& region) {
  if (!region.sector) return {Zone::of(region.box)};
  const Sector& s = *region.sector;
  Zone round = Zone::disc(s.centre, s.outer);
  if (s.inner > 0) round = round.clipped({Curve::circle(s.centre, s.inner), -1});
  if (s.whole()) return {round};
  const auto ray = [&](double angle) { return Curve::line(s.centre, std::polar(1.0, angle)); };
  const CurveSide first{ray(s.from), 1}, last{ray(s.to), -1};
  if (s.to - s.from <= kPi * (1 + 2 * kEpsilon)) return {round.clipped(first).clipped(last)};
  const auto middle = ray((s.from + s.to) / 2);
  return {round.clipped(first).clipped({middle, -1}), round.clipped(last).clipped({middle, 1})};
}

Complex direction_of(const BranchCut& cut) { return (cut[1] - cut[0]) / std::abs(cut[1] - cut[0]); }

/// Whether z lies between the two lines that cross the cut squarely at its ends.
bool is_abreast(const BranchCut& cut, Complex z) {
  const Complex back = std::conj(direction_of(cut));
  return ((z - cut[0]) * back).real() >= 0 && ((z - cut[1]) * back).real() <= 0;
}

Complex nearer_end(const BranchCut& cut, Complex z) {
  return cut[std::abs(cut[0] - z) <= std::abs(cut[1] - z) ? 0 : 1];
}

double distance_to_wall(const Piece::Wall& wall, Complex z) {
  return wall.side && is_abreast(wall.cut, z) ? wall.side->depth(z) : distance_to(wall.cut, z);
}

}  // namespace

double distance_to(const BranchCut& cut, Complex z) {
  const Complex offset = z - nearer_end(cut, z);
  return is_abreast(cut, z) ? std::abs((offset * std::conj(direction_of(cut))).imag())
                            : std::abs(offset);
}

double Piece::room(Complex z) const {
  double room = region_.depth(z) + margin_;
  for (const Wall& wall : walls_) room = std::min(room, 0.9 * distance_to_wall(wall, z));
  return room;
}

std::optional<Complex> Piece::beside_cut(Complex z, double radius) const {
  for (const Wall& wall : walls_) {
    const double distance = distance_to_wall(wall, z);
    if (!wall.side || std::abs(distance) > radius) continue;
    z += (1.2 * radius - distance) * wall.side->sense * wall.side->curve->normal(0);
  }
  return room(z) >= radius ? std::optional(z) : std::nullopt;
}

Ground::Ground(const Region& asked, const std::vector<BranchCut>& cuts)
    : region(with_inside(asked)) {
  const Zone bounds = Zone::of(region.box);
  size = bounds.size();
  width = std::min(region.box.width(), region.box.height());
  perimeter = bounds.perimeter();
  if (const auto& s = region.sector) {
    const double angle = s->whole() ? 2 * kPi : s->to - s->from;
    width = s->whole() && s->inner == 0 ? width : std::min(s->outer - s->inner, angle * s->outer);
    perimeter = angle * (s->outer + s->inner) + (s->whole() ? 0 : 2 * (s->outer - s->inner));
  }
  off_cut = cuts.empty() ? 0 : kOffCut * bounds.rounding();
  const double radius =
      std::max(std::pow(10, std::round(std::log10(kEndRadius * size))), kLeastEndRadius * off_cut);

  std::vector<std::pair<Zone, std::vector<Piece::Wall>>> parts;
  for (const Zone& zone : zones_of(region)) parts.push_back({zone, {}});
  for (const BranchCut& cut : cuts) {
    const Complex along = direction_of(cut), through = nearer_end(cut, region.box.centre());
    for (auto& [zone, walls] : std::exchange(parts, {})) {
      // What is within reach of the cut: a thin band, and a little beyond its ends.
      const auto across = [&](Complex z) { return Curve::line(z, Complex(0, 1) * along); };
      const Complex up = Complex(0, off_cut) * along;
      const Zone band = zone.clipped({Curve::line(through - 4.0 * up, along), 1})
                            .clipped({Curve::line(through + 4.0 * up, along), -1})
                            .clipped({across(cut[0]), -1})
                            .clipped({across(cut[1]), 1});
      walls.push_back({cut});
      if (band.empty()) parts.emplace_back(zone, walls);
      for (const int sense : {1, -1}) {
        walls.back().side = {Curve::line(through + static_cast<double>(sense) * up, along), sense,
                             2 * off_cut};
        const Zone half = zone.clipped(*walls.back().side);
        if (!band.empty() && !half.empty()) parts.emplace_back(half, walls);
      }
    }
  }
  for (auto& [zone, walls] : parts) {
    for (const BranchCut& cut : cuts) {
      for (const Complex end : cut) {
        if (zone.empty() || zone.depth(end) < -radius) continue;
        zone = zone.clipped({Curve::circle(end, radius), -1});
        end_radius = radius;
      }
    }
    if (!zone.empty() && zone.thickness() > off_cut)
      pieces.emplace_back(zone, region, kMargin * width, walls);
  }
}

}  // namespace qzeros
