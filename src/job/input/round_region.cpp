#include "job/input/round_region.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "job/input/option_values.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr double kThinnestRound = 1e-10;  // Of its distance from 0, as for a box.
constexpr double kLargestAngle = 100;

/// The values may be separate words, or one with commas or colons between them.
std::vector<std::string> parts_of(const Settings& settings, const std::string& option,
                                  std::size_t count, const char* form) {
  std::vector<std::string> parts = settings.at(option);
  const std::string all = fmt::to_string(fmt::join(parts, ","));
  if (parts.size() != count) {
    std::string text = all;
    std::ranges::replace(text, ':', ',');
    const auto pieces = split(text, ',');
    parts.assign(pieces.begin(), pieces.end());
  }
  if (parts.size() != count) reject(option, all, fmt::format("must be {}", form));
  return parts;
}

}  // namespace

void read_round_region(const Settings& settings, Job& job) {
  const bool ring = settings.contains("annulus");
  if (!ring && !settings.contains("disc"))
    return forbid(settings, {"angles"}, "needs --disc or --annulus");
  const std::string option = ring ? "annulus" : "disc";
  forbid(settings, {"re", "im"}, "cannot be combined with --" + option);
  if (ring) forbid(settings, {"disc"}, "cannot be combined with --annulus");
  const auto parts = parts_of(settings, option, ring ? 3 : 2,
                              ring ? "CENTRE,INNER,OUTER, as in --annulus=1+2i,0.5,3"
                                   : "CENTRE,RADIUS, as in --disc=1+2i,3");
  Sector sector{parse_complex(option, parts[0]), ring ? parse_coordinate(option, parts[1]) : 0,
                parse_coordinate(option, parts.back())};
  const double least = std::max(kThinnestRound * (std::abs(sector.centre) + sector.outer), 1e-100);
  if (!(sector.inner >= 0 && sector.outer - sector.inner > least))
    reject(option, parts.back(),
           "the radii must be positive and rising, and differ by 1e-10 of the distance from 0 at "
           "least");
  job.resolved[option] = {spell_exactly(sector.centre), fmt::format("{}", sector.inner),
                          fmt::format("{}", sector.outer)};
  if (!ring) job.resolved[option].erase(job.resolved[option].begin() + 1);
  if (settings.contains("angles")) {
    const auto angles =
        parts_of(settings, "angles", 2, "FROM:TO in radians, as in --angles=0:pi/2");
    const double from = parse_coordinate("angles", angles[0]);
    const double to = parse_coordinate("angles", angles[1]);
    const double beyond = (to - from) / (2 * kPi) - 1;
    if (!((to - from) * sector.outer > least) || beyond > 16 * kEpsilon ||
        std::abs(from) > kLargestAngle)
      reject("angles", angles[0] + ":" + angles[1],
             "must be FROM:TO in radians, with TO above FROM by 2*pi at most");
    if (beyond < -16 * kEpsilon) std::tie(sector.from, sector.to) = std::pair(from, to);
    job.resolved["angles"] = {fmt::format("{}", from), fmt::format("{}", to)};
  }
  const Box box = sector.bounds();
  job.sector = sector;
  job.re = {box.re_min, box.re_max};
  job.im = {box.im_min, box.im_max};
}

std::string describe(const Sector& sector) {
  const std::string distance =
      sector.centre == 0.0 ? "|z|" : "|z - (" + spell_exactly(sector.centre) + ")|";
  const std::string radii =
      sector.inner > 0 ? fmt::format("{} <= {} <= {}", sector.inner, distance, sector.outer)
                       : fmt::format("{} <= {}", distance, sector.outer);
  if (sector.whole()) return (sector.inner > 0 ? "the annulus " : "the disc ") + radii;
  return fmt::format("the sector {} with angles {}:{}", radii, sector.from, sector.to);
}

}  // namespace qzeros
