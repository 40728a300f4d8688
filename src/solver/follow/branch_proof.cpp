// docs/certificates.md has the argument under "Branches".
#include "solver/follow/branch_proof.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "base/number_text.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/follow/follow.hpp"
#include "solver/proof/sector_edge.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

constexpr double kGapInRange = 1e-6;
constexpr double kGapInErrors = 8;
constexpr double kMiddlePart = 0.4731859;  // Roots like to meet at round values.
constexpr long kStretchBits = 128;
constexpr int kMostStretchCells = 2'000'000;
constexpr int kMostStretchDepth = 200;
constexpr int kLinkDigits = 20;
constexpr double kOutwards = 1 + 1e-9;  // Covers the rounding of a cell's size.

class AtOneValue final : public BallFunction {
 public:
  AtOneValue(const MovingFunction& f, double k) : f_(f), k_(to_ball(k)) {}
  Ball enclose(const Ball& z, long bits) const override { return f_.enclose(z, k_, bits); }

 private:
  const MovingFunction& f_;
  Ball k_;
};

/// One stretch of the parameter, with no event that changes the roots. Each step gives the reason
/// why it fails, or nothing.
class StretchProof {
 public:
  StretchProof(const MovingFunction& f, const Region& region, double from, double to)
      : f_(f), region_(region), from_(from), to_(to), middle_(std::lerp(from, to, kMiddlePart)) {}

  double middle() const { return middle_; }

  /// That f is analytic in the region, and has no zero on its edge, at every value.
  std::string cover() const {
    struct Piece {
      Box box;
      double from, to;
      int depth;
    };
    const Box& all = region_.box;
    const double rim =
        region_.sector ? 4 * region_.rounding(all.corners()[0]) + 1e-9 * all.width() : 0;
    std::vector<Piece> open{
        {{all.re_min - rim, all.re_max + rim, all.im_min - rim, all.im_max + rim}, from_, to_, 0}};
    for (int cells = 0; !open.empty(); ++cells) {
      throw_if_stopped();
      Piece piece = open.back();
      open.pop_back();
      const Complex z = piece.box.centre();
      const double reach = kOutwards * piece.box.half_diagonal() + 2 * region_.rounding(z);
      if (region_.depth(z) < -reach) continue;
      const Ball values = values_on(piece.box, piece.from, piece.to);
      if (is_finite(values) && (region_.depth(z) > reach || acb_contains_zero(values) == 0))
        continue;
      if (++piece.depth > kMostStretchDepth || cells > kMostStretchCells) {
        return (is_finite(values) ? "a root may be on the edge near "
                                  : "the formula may not be analytic near ") +
               spell(z);
      }
      const double k = (piece.from + piece.to) / 2;
      const Ball still = values_on(piece.box, k, k);
      Piece other = piece;
      if (is_finite(still) && (!is_finite(values) || 2 * radius(still) < radius(values))) {
        piece.to = other.from = k;
      } else if (piece.box.width() > piece.box.height()) {
        piece.box.re_max = other.box.re_min = z.real();
      } else {
        piece.box.im_max = other.box.im_min = z.imag();
      }
      open.insert(open.end(), {piece, other});
    }
    return "";
  }

  /// The number of zeros, which is then the same at every value.
  std::optional<std::int64_t> count() const {
    const AtOneValue f(f_, middle_);
    std::vector<std::vector<ProvedPath>> loops;
    if (region_.sector) {
      for (const std::vector<SectorSide>& sides : loops_of(*region_.sector)) {
        std::vector<ProvedPath>& loop = loops.emplace_back();
        for (const SectorSide& x : sides)
          loop.push_back(walk_along_sector(f, *region_.sector, x.side, x.from, x.to));
      }
    } else {
      const auto corners = region_.box.corners();
      std::vector<ProvedPath>& loop = loops.emplace_back();
      for (std::size_t i = 0; i < 4; ++i)
        loop.push_back(walk_along(f, corners[i], corners[(i + 1) % 4]));
    }
    std::int64_t winding = 0;
    for (const std::vector<ProvedPath>& loop : loops) {
      if (!std::ranges::all_of(loop, &ProvedPath::proved)) return std::nullopt;
      Turn turn = loop[0].turn;
      for (std::size_t i = 1; i < loop.size(); ++i) turn = joined(turn, loop[i].turn);
      winding += winding_of(turn);
    }
    return winding;
  }

  /// That so many roots lie in tubes, and that each tube leads through the passages of one stay.
  std::string link(const std::vector<Root>& roots, const std::vector<Stay>& stays) const {
    std::vector<const Stay*> present;
    std::set<double> stops{from_, to_};
    for (const Stay& stay : stays) {
      if ((stay.points.front().t < middle_) == (stay.points.back().t < middle_)) continue;
      present.push_back(&stay);
      for (const Passage& passage : stay.passages) {
        if (passage.t >= from_ && passage.t <= to_) stops.insert(passage.t);
      }
    }
    const auto winding = count();
    if (!winding) return "the roots could not be counted";
    if (*winding != std::ssize(roots) || present.size() != roots.size())
      return "a root is multiple, is cancelled, or lies on no branch";
    std::vector<std::string> values;
    values.reserve(stops.size());
    for (const double t : stops) values.push_back(fmt::format("{}", t));
    std::vector<FollowedRoot> ends;
    for (const Root& root : roots) {
      const auto path =
          follow_root(f_, fmt::format("{}", middle_), root.z, root.error, values, kLinkDigits);
      const FollowedRoot& end = path.back();
      const auto is_apart = [&](const FollowedRoot& x) {
        return std::abs(x.z - end.z) > 2 * (x.error + end.error);
      };
      const auto stay = std::ranges::find_if(
          present, [&](const Stay* x) { return leads_through(path, stops, *x); });
      const bool proved = std::ranges::all_of(path, [](const FollowedRoot& x) {
        return x.proved && x.fate == FollowedRoot::Fate::kArrived;
      });
      if (!proved || !std::ranges::all_of(ends, is_apart) ||
          !(region_.depth(end.z) > end.error + region_.rounding(end.z)))
        return "no tubes were found for the root at " + spell(root.z);
      if (stay == present.end())
        return "the root at " + spell(root.z) + " does not keep to one branch";
      present.erase(stay);
      ends.push_back(end);
    }
    return "";
  }

 private:
  Ball values_on(const Box& box, double from, double to) const {
    Ball z = to_ball(box.centre()), t;
    const double rounding = 2 * kEpsilon * std::abs(box.centre());
    mag_set_d(arb_radref(&z->real), kOutwards * box.width() / 2 + rounding);
    mag_set_d(arb_radref(&z->imag), kOutwards * box.height() / 2 + rounding);
    mag_one(arb_radref(&t->real));
    // This also takes in the decimals that stand for the ends.
    const double half =
        kOutwards * (to - from) / 2 + 2 * kEpsilon * (std::abs(from) + std::abs(to));
    return f_.enclose_along({z, Ball(), to_ball((from + to) / 2), to_ball(half)}, t, kStretchBits);
  }

  static bool leads_through(const std::vector<FollowedRoot>& path, const std::set<double>& stops,
                            const Stay& stay) {
    return std::ranges::all_of(stay.passages, [&](const Passage& passage) {
      const auto stop = stops.find(passage.t);
      if (stop == stops.end()) return true;
      const FollowedRoot& root = path[std::distance(stops.begin(), stop)];
      return kOutwards * (std::abs(root.z - passage.z) + root.error) < passage.reach;
    });
  }

  const MovingFunction& f_;
  const Region& region_;
  double from_, to_, middle_;
};

}  // namespace

double unproved_round(const BranchEvent& event, double range) {
  return event.kind == EventKind::kNear || event.kind == EventKind::kCross
             ? 0
             : kGapInRange * range + kGapInErrors * event.t_error;
}

std::optional<Doubt> prove_branches(const MovingFunction& f, const Region& region, double from,
                                    double to, double range, const Traced& traced,
                                    const std::function<std::vector<Root>(double)>& guesses) {
  std::vector<std::pair<double, double>> gaps{{to, to}};
  for (const BranchEvent& event : traced.events) {
    if (const double gap = unproved_round(event, range); gap > 0)
      gaps.emplace_back(std::min(to, event.t - gap), event.t + gap);
  }
  std::ranges::sort(gaps);
  for (const auto& [begin, end] : gaps) {
    if (from < begin) {
      const StretchProof proof(f, region, from, begin);
      std::string reason = proof.cover();
      if (reason.empty()) reason = proof.link(guesses(proof.middle()), traced.stays);
      if (!reason.empty())
        return Doubt{from, fmt::format("the proof fails from there to {:.10g}: {}", begin, reason)};
    }
    from = std::max(from, end);
  }
  return std::nullopt;
}

}  // namespace qzeros
