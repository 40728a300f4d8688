// The steps, for each pane:
//   1. balls show that the factor's sheets are analytic on the pane and a margin round it, or else
//      the pane is cut in two;
//   2. each sheet is counted and searched, and the two must agree;
//   3. a zero is kept if it lies in the pane, on the side of each cut where its sheet is the
//      factor.
// What is left is a tiny unsearched box round each branch point and essential singularity.
#include "formula/search/factor_search.hpp"

#include <algorithm>
#include <utility>

#include "formula/infinite_series.hpp"
#include "formula/search/patches.hpp"
#include "formula/search/polynomial_factor.hpp"
#include "formula/search/removable_points.hpp"
#include "formula/search/sheets.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/solver/refine.hpp"
#include "solver/find/region.hpp"
#include "solver/find/same_root.hpp"
#include "solver/proof/cover.hpp"

namespace qzeros {
namespace {

// Of a pane's longer side. A zero on the pane's edge is then well inside the searched box; if
// another lies on that box's edge, the next margin is tried.
constexpr std::array kMargins{0.0131, 0.0217, 0.0059, 0.0293};
// A margin that holds more zeros than this is narrowed: they would be found only to be dropped.
constexpr std::int64_t kCrowdedMargin = 12;
constexpr double kNarrowMargin = 1.0 / 32;
// Above all of kMargins, so one ball serves every try.
constexpr double kWidestMargin = 0.03;
// First steps on the longer side; the count halves them where it must.
constexpr double kPaneCountSteps = 16;
constexpr double kUnsearchedSize = 1e-10;  // Of |z| plus the smaller of 1 and the box's size.
// So many panes of one level are no isolated points, and cutting them again would not end.
constexpr std::size_t kMostTroubledPanes = 4096;
constexpr std::size_t kMostTroubledSeriesPanes = 12;  // Each of these costs hundreds of terms.
// Zeros pile up at an essential singularity. The descent ends at a level of panes that needs more
// samples than this, and half as many again as any level before it.
constexpr std::int64_t kCostlyLevel = 30'000;
// Samples for one pane beside an essential singularity: enough for some dozens of zeros.
constexpr std::int64_t kPaneBudget = 200'000;
// A root whose error is above this part of |z| is limited by the size of its pane, not by doubles.
constexpr double kCoarseSimple = 1e-14;
constexpr double kCoarseMultiple = 3e-12;  // Times its order.
// Each round gains six digits or more on a root that is tiny against its pane.
constexpr int kMostSimpleZooms = 4;
// Each gains twelve digits, so these reach the least doubles.
constexpr int kMostMultipleZooms = 24;
// Beyond the error in doubles: three times the bits of a double.
constexpr long kSharpBits = 160;
// Of |z|: from such an error, those bits lead far below the last place of a double.
constexpr double kSharpEnough = 1e-8;
constexpr double kLeastError = 1e-290;  // Near the least doubles.

constexpr long kSeriesTestBits = 40;
constexpr double kLeastSeriesPane =
    8;  // A pane is cut to this part of its tile, to keep clear of a divergence.

Box with_margin(const Box& box, double part) {
  const double margin = part * std::max(box.width(), box.height());
  return {box.re_min - margin, box.re_max + margin, box.im_min - margin, box.im_max + margin};
}

/// Counts samples, and hides the divisors: balls have shown that none vanishes.
class CountingFunction final : public AnalyticFunction {
 public:
  CountingFunction(const Formula& f, std::int64_t& used, std::int64_t limit,
                   Patches* patches = nullptr, double accuracy = Patches::kFine)
      : f_(f), patches_(patches), accuracy_(accuracy), used_(used), limit_(limit) {}
  Sample sample(Complex z) const override {
    if (++used_ > limit_) throw Obstruction{Obstacle::kTooMuchWork, z};
    if (patches_ == nullptr) return f_.sample(z);
    const auto quick = patches_->sample(z, accuracy_);
    // Without this test, a sample would try every precision before it failed.
    if (!quick && diverges_at(f_.expression(), z, kSharpBits))
      throw Obstruction{Obstacle::kDiverges, z};
    return quick ? *quick : f_.sample(z);
  }

 private:
  const Formula& f_;
  Patches* patches_;
  double accuracy_;
  std::int64_t& used_;
  std::int64_t limit_;
};

Count count_pane(const AnalyticFunction& f, const Box& box) {
  return count_in_box(f, box, std::max(box.width(), box.height()) / kPaneCountSteps);
}

/// The finder's result, if an independent count confirms it.
Findings counted_search(const AnalyticFunction& f, const Box& pane) {
  Findings findings;
  for (const double margin : kMargins) {
    Box box = with_margin(pane, margin);
    Count count = count_pane(f, box);
    if (count.winding > kCrowdedMargin && margin == kMargins[0]) {
      const Box narrow = with_margin(pane, kNarrowMargin * margin);
      const Count fewer = count_pane(f, narrow);
      if (fewer.obstruction.obstacle == Obstacle::kNone &&
          fewer.winding < count.winding - kCrowdedMargin)
        std::tie(box, count) = std::tie(narrow, fewer);
    }
    findings = count.obstruction.obstacle == Obstacle::kNone
                   ? search_box(f, box)
                   : Findings{{}, {{box, count.obstruction}}};
    std::int64_t found = 0;
    for (const Root& root : findings.roots) found += std::abs(root.order);
    if (findings.unresolved.empty() && found == count.winding) break;
    if (findings.unresolved.empty())
      findings.unresolved.push_back({box, {Obstacle::kMiscount, box.centre()}});
    const Obstacle obstacle = findings.unresolved[0].obstruction.obstacle;
    if (obstacle == Obstacle::kTooMuchWork || obstacle == Obstacle::kDiverges) break;
  }
  return findings;
}

/// Whether f has so many zeros within about kLeastError of 0. Doubling the distance from a zero of
/// order m multiplies the value by 2^m.
bool has_order_at_origin(const Formula& f, std::int32_t order) {
  const double log2_near = std::floor(std::log2(kLeastError)) - 4;
  const long most_bits = 2 * std::lround(-log2_near) * (order + 1);
  const auto value_at = [&](double log2_z) {
    return enclose_relative(f, as_ball(power_of_two(log2_z)), 16, most_bits);
  };
  const Arithmetic m{64};
  Ball ratio = m.div(value_at(log2_near + 1), value_at(log2_near));
  acb_mul_2exp_si(ratio, ratio, -order);
  return upper_bound(m.one_minus(ratio)) < to_bound(1e-3);
}

/// A multiple root, if it stays one far below the spacing of the doubles where it lies. Its first
/// error is no measure of that: near 0 it comes from the size of the pane.
std::optional<Root> as_one_point(const Formula& f, Root root) {
  for (bool last = false; !last;) {
    const double before = root.error;
    const auto exact = sharpened({root, f}, kSharpBits);
    if (!exact) return std::nullopt;
    if (acb_contains_zero(*exact) != 0 && has_order_at_origin(f, root.order))
      return Root{0, kLeastError, root.order, false, {}};
    root.z = midpoint(*exact);
    root.error = kEpsilon * std::abs(root.z) + std::max(8 * mag_get_d(radius(*exact)), kLeastError);
    last = before <= std::max(kSharpEnough * std::abs(root.z), 2 * kLeastError);
  }
  drop_noise(root.z, root.error);
  return root;
}

/// Brings a root to the accuracy of doubles, and tells a multiple root from several.
void settle(const Formula& f, Root root, int zooms, std::vector<Root>& settled) {
  std::int64_t used = 0;
  const CountingFunction plain(f, used, std::numeric_limits<std::int64_t>::max());
  if (root.order == 1) {
    for (int i = 0; i < kMostSimpleZooms && root.error > kCoarseSimple * std::abs(root.z); ++i) {
      if (acb_is_zero(f.enclose(to_ball(root.z), kCoverBits)) != 0 && root.z == 0.0 && i > 0) break;
      const Polished closer = polish(plain, root.z, 16 * root.error);
      if (!(closer.error < root.error / 2)) break;
      std::tie(root.z, root.error) = std::tie(closer.z, closer.error);
    }
    return settled.push_back(root);
  }
  root.cluster = false;
  if (const auto point = as_one_point(f, root)) return settled.push_back(*point);
  if (zooms < kMostMultipleZooms && root.error > kCoarseMultiple * root.order * std::abs(root.z)) {
    const Findings inner = counted_search(plain, Box::around(root.z, root.error, root.error));
    std::int32_t total = 0;
    for (const Root& part : inner.roots) total += part.order;
    if (inner.unresolved.empty() && total == root.order) {
      for (const Root& part : inner.roots) settle(f, part, zooms + 1, settled);
      return;
    }
  }
  root.cluster = true;
  settled.push_back(root);
}

/// Whether the sheet is the factor at the zero. Sets `on_cut`.
bool on_its_side(const CutSide& side, int digits, FactorZero& zero) {
  const auto height = [&](const Ball& z, long bits) {
    return imag_part(enclose_across_cuts(side.argument.expression(), z, bits + kSharpBits));
  };
  Ball y = height(widened(to_ball(zero.root.z), to_bound(kErrorMargin * zero.root.error)), 0);
  for (const long bits : compared_bits(digits)) {
    if (acb_contains_zero(y) == 0) break;
    if (const auto exact = sharpened(zero, bits)) y = height(*exact, bits);
  }
  if (acb_contains_zero(y) == 0) return arf_sgn(&y->real.mid) * side.sign > 0;
  zero.root.on_cut = true;
  return side.sign > 0;
}

class FactorSearch {
 public:
  FactorSearch(const Formula& factor, const Region& region, int digits)
      : factor_(factor), region_(region), box_(region.box), digits_(digits) {
    const Node& last = factor.expression().nodes.back();
    never_zero_ = last.function != nullptr && last.function->never_zero;
  }

  FactorFindings run() {
    std::vector<Box> level{box_};
    std::vector<Unresolved> unsearched;
    std::int64_t costliest = 0;
    for (int depth = 0; !level.empty(); ++depth) {
      std::vector<Unresolved> troubled;
      const std::int64_t before = used_;
      for (const Box& pane : level) {
        const Singularity singularity = search_pane(pane, depth > 0);
        if (singularity == Singularity::kNone) continue;
        const bool branch = singularity == Singularity::kBranchPoint;
        troubled.push_back(
            {pane, {branch ? Obstacle::kBranchPoint : Obstacle::kEssential, pane.centre()}});
        near_essential_ = !branch;
      }
      const std::int64_t cost = used_ - before;
      const bool give_up =
          troubled.size() >
              (factor_.expression().has_series() ? kMostTroubledSeriesPanes : kMostTroubledPanes) ||
          (near_essential_ && costliest > 0 && cost > std::max(kCostlyLevel, costliest * 3 / 2));
      costliest = std::max(costliest, cost);
      level.clear();
      for (const Unresolved& pane : troubled) {
        const double scale = std::abs(pane.box.centre()) + std::min(1.0, box_.half_diagonal());
        if (give_up || pane.box.half_diagonal() < kUnsearchedSize * scale) {
          add_joined(pane, unsearched);
        } else {
          const auto [first, second] = halves_of(pane.box);
          level.insert(level.end(), {first, second});
        }
      }
    }
    for (Unresolved& part : unsearched) {
      part.obstruction.where = part.box.centre();
      if (search_round_root(part.box)) continue;
      if (!only_seems_singular(factor_.expression(), with_margin(part.box, kWidestMargin),
                               digits_)) {
        findings_.unresolved.push_back(part);
      } else if (!never_zero_) {
        search_sheet({factor_, {}}, part.box);
      }
    }
    return std::move(findings_);
  }

 private:
  Singularity search_pane(const Box& pane, bool divided) {
    throw_if_stopped();
    if (!region_.may_meet(pane)) return Singularity::kNone;
    for (const Complex corner : with_margin(pane, kMargins[0]).corners()) {
      if (!diverges_at(factor_.expression(), corner, kSeriesTestBits)) continue;
      // Outside the region that does no harm, once the pane is small enough.
      if (region_.depth(corner) < 0 &&
          pane.half_diagonal() > box_.half_diagonal() / kLeastSeriesPane)
        return Singularity::kEssential;
      add_joined({pane, {Obstacle::kDiverges, corner}}, findings_.unresolved);
      return Singularity::kNone;
    }
    const Ball z = ball_round(with_margin(pane, kWidestMargin));
    const auto [sheets, singularity] = sheets_over(factor_, z, kCoverBits);
    if (singularity == Singularity::kBranchPoint || sheets.size() > 1) findings_.met_cut = true;
    if (never_zero_ && singularity == Singularity::kNone) return singularity;
    if (divided || singularity != Singularity::kNone) {
      const Ball values = enclose_across_cuts(factor_.expression(), z, kCoverBits);
      if (is_finite(values) && (never_zero_ || acb_contains_zero(values) == 0))
        return Singularity::kNone;
    }
    for (const Sheet& sheet : sheets) search_sheet(sheet, pane);
    return singularity;
  }

  /// It may give zeros beyond the pane too.
  Findings zeros_near(const Formula& f, const Box& pane) {
    Patches patches(f, with_margin(pane, kWidestMargin));
    const std::int64_t limit =
        near_essential_ ? used_ + kPaneBudget : std::numeric_limits<std::int64_t>::max();
    const auto worth = zeros_worth_solving_for(f, pane);
    Count count;
    // Most panes are empty, and a few digits show that. Where values are cheap, the finder confirms
    // it.
    if (worth ? *worth > 0 : patches.is_slow()) {
      count = count_pane(CountingFunction(f, used_, limit, &patches, Patches::kRough),
                         with_margin(pane, kMargins[0]));
      if (count.obstruction.obstacle == Obstacle::kNone && count.winding == 0) return {};
    }
    if (worth && count.winding >= *worth) {
      if (auto all = all_zeros_of(f)) return {std::move(*all), {}};
    }
    return counted_search(CountingFunction(f, used_, limit, &patches), pane);
  }

  void search_sheet(const Sheet& sheet, const Box& pane) {
    Findings found = zeros_near(sheet.formula, pane);
    for (Unresolved& part : found.unresolved) {
      if (near_essential_ && part.obstruction.obstacle == Obstacle::kTooMuchWork)
        part.obstruction.obstacle = Obstacle::kEssential;
      findings_.unresolved.push_back(part);
    }
    std::vector<Root> roots;
    for (const Root& root : found.roots) {
      if (reaches(pane, root)) settle(sheet.formula, root, 0, roots);
    }
    const std::size_t earlier = findings_.zeros.size();
    for (const Root& root : roots) {
      FactorZero zero{root, sheet.formula, 2 * std::int64_t{root.order}};
      const auto its_side = [&](const CutSide& side) { return on_its_side(side, digits_, zero); };
      const bool kept = reaches(pane, root) && std::ranges::all_of(sheet.sides, its_side);
      findings_.put_on_cut = findings_.put_on_cut || zero.root.on_cut;
      if (!kept) continue;
      // A zero on the line between two panes is found from both.
      const auto same = [&](const FactorZero& other) { return same_root(other.root, root); };
      if (depth_in(pane, root.z) > kErrorMargin * root.error ||
          std::none_of(findings_.zeros.begin(),
                       findings_.zeros.begin() + static_cast<std::ptrdiff_t>(earlier), same))
        findings_.zeros.push_back(std::move(zero));
    }
  }

  /// Settles the unsearched box at the branch point of a square root, if all zeros in it are at
  /// that point.
  bool search_round_root(const Box& part) {
    const Box box = with_margin(part, 1);
    const std::vector<RootNorm> norms = norms_over(factor_, ball_round(box), kCoverBits);
    Count count;
    for (const RootNorm& sheet : norms) {
      count = count_in_box(sheet.norm, box, box.half_diagonal() / 4);
      if (count.obstruction.obstacle != Obstacle::kNone || (count.winding != 0 && norms.size() > 1))
        return false;
    }
    if (count.winding == 0) return !norms.empty();
    const RootNorm* both = norms.data();
    const Polished point = polish(both->radicand, box.centre(), box.half_diagonal());
    FactorZero zero{{point.z, point.error, 1, false, {}, true}, both->radicand, count.winding};
    const auto exact = point.converged() ? sharpened(zero, 2 * kSharpBits) : std::nullopt;
    if (!exact) return false;
    // Doubling the distance from a zero of order m multiplies the size by 2^m.
    const auto log2_size = [&](double log2_distance) {
      Ball z = to_ball({1, 1});
      acb_mul_2exp_si(z, z, std::lround(log2_distance));
      acb_add(z, z, centre_of(*exact), ARF_PREC_EXACT);
      return log2_of(upper_bound(enclose_relative(both->norm, z, 8, 1 << 14)));
    };
    const double near = std::round(log2_of(radius(*exact))) + kSharpBits;
    if (!(std::abs(log2_size(near + 1) - log2_size(near) - static_cast<double>(count.winding)) <
          0.1))
      return false;
    if (reaches(box_, zero.root)) findings_.zeros.push_back(zero);
    return true;
  }

  const Formula& factor_;
  Region region_;
  Box box_;
  int digits_;
  bool never_zero_ = false;
  bool near_essential_ = false;  ///< Whether an essential singularity is near.
  std::int64_t used_ = 0;
  FactorFindings findings_;
};

}  // namespace

std::optional<Ball> sharpened(const FactorZero& zero, long bits) {
  const Root& root = zero.root;
  if (root.cluster) return std::nullopt;
  const double log2_error =
      std::log2(std::max({root.error, kEpsilon * std::abs(root.z), kLeastError}));
  const double target = log2_error - static_cast<double>(bits);
  std::optional<Ball> exact;
  if (root.order == 1) {
    SecantRefiner refiner(zero.source, to_ball(root.z), log2_error, target);
    if (refiner.refine_to(target, std::exp2(log2_error + 10))) exact = refiner.zero();
  } else {
    exact = refine_multiple(zero.source, to_ball(root.z), log2_error, root.order, target);
  }
  return exact ? std::optional(widened(*exact, power_of_two(target + 2))) : std::nullopt;
}

FactorFindings search_factor(const Formula& factor, const Region& region, int digits) {
  return FactorSearch(factor, region, digits).run();
}

}  // namespace qzeros
