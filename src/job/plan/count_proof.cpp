#include "job/plan/count_proof.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "solver/proof/sector_edge.hpp"
#include "solver/proof/turn.hpp"

namespace qzeros {
namespace {

// A difference of two doubles errs by a relative ε/2, and so does their sum; this covers both.
constexpr double kRoundingCover = 1 + 8 * kEpsilon;

// The census may scan empty columns far to the left, where a proved edge costs too much. Unless
// the user chose the region, the proof goes beyond this real part only to take in a zero.
constexpr double kLeftOfProof = -15;

}  // namespace

Box box_to_prove(const Job& job, Box region, double leftmost_root) {
  if (!job.re)
    region.re_min = std::max(region.re_min, std::min(kLeftOfProof, std::floor(leftmost_root) - 1));
  return region;
}

CountProof::CountProof(const ProofRules& problem, const Box& box, Method method,
                       const std::optional<Sector>& sector)
    : region_{box, sector}, method_(method), exponents_(problem.factor_exponents()) {
  const auto corners = box.corners();
  // The box round a sector was rounded, so the cover begins a little outside it.
  const Complex spare =
      sector ? Complex(1, 1) * region_.rounding(sector->centre + sector->outer) : 0;
  tasks_.push_back({ProofTask::kInterior, corners[0] - spare, corners[2] + spare, method, sector});
  for (std::int32_t factor = 0; factor < std::ssize(exponents_); ++factor) {
    if (sector) {
      cut_round_edge(factor);
      continue;
    }
    for (std::size_t side = 0; side < 4; ++side)
      cut_side(corners[side], corners[(side + 1) % 4], problem.edge_piece(box, side % 2 == 0),
               factor);
    loop_ends_.push_back(tasks_.size());
  }
  paths_.resize(tasks_.size());
}

void CountProof::cut_round_edge(std::int32_t factor) {
  constexpr int kPieces = 8;  // Of a side; about as many as those of a box.
  for (const std::vector<SectorSide>& loop : loops_of(*region_.sector)) {
    for (const SectorSide& side : loop) {
      const auto place = [&](int i) {
        return i == kPieces ? side.to : side.from + (side.to - side.from) * i / kPieces;
      };
      for (int i = 0; i < kPieces; ++i)
        tasks_.push_back({factor, place(i), place(i + 1), method_, region_.sector, side.side});
    }
    loop_ends_.push_back(tasks_.size());
  }
}

// The cuts are at multiples of a power of two, so that a wider region keeps most of its pieces.
void CountProof::cut_side(Complex from, Complex to, double longest, std::int32_t factor) {
  const bool horizontal = from.imag() == to.imag();
  const double begin = horizontal ? from.real() : from.imag();
  const double end = horizontal ? to.real() : to.imag();
  const double step = std::copysign(std::exp2(std::floor(std::log2(longest))), end - begin);
  for (double cut = std::floor(begin / step) + 1; cut < end / step; ++cut) {
    const Complex next =
        horizontal ? Complex(cut * step, to.imag()) : Complex(to.real(), cut * step);
    tasks_.push_back({factor, from, next, method_});
    from = next;
  }
  tasks_.push_back({factor, from, to, method_});
}

void CountProof::add_root(Complex z, double error, std::int32_t order, bool certified) {
  if (!certified || !is_finite(z) || !(error >= 0)) {
    ++uncertified_;
    return;
  }
  Roots& roots = order < 0 ? poles_ : zeros_;
  roots.discs.push_back({z, error * kRoundingCover});
  roots.total += std::abs(order);
}

std::string CountProof::fault_of(const Roots& roots) const {
  std::vector<Enclosure> discs = roots.discs;
  std::ranges::sort(discs, {},
                    [](const Enclosure& x) { return std::pair(x.z.imag(), x.z.real()); });
  double widest = 0;
  for (const auto& [z, error] : discs) {
    widest = std::max(widest, error);
    if (!(region_.depth(z) > error + (region_.sector ? region_.rounding(z) : 0)))
      return "the disc at " + spell(z) + " is not inside the " + name_of_region();
  }
  for (auto x = discs.begin(); x != discs.end(); ++x) {
    for (auto y = x + 1; y != discs.end() && y->z.imag() - x->z.imag() <= x->error + widest; ++y) {
      if (!(std::abs(x->z - y->z) > x->error + y->error))
        return "two discs at " + spell(x->z) + " may overlap";
    }
  }
  return "";
}

std::string CountProof::failure() const {
  std::int64_t zeros = 0;
  std::int64_t poles = 0;
  std::optional<Turn> turn;
  for (std::size_t i = 0; i < tasks_.size(); ++i) {
    const ProvedPath path = paths_[i].value_or(ProvedPath{});
    const std::int32_t factor = tasks_[i].factor;
    if (factor == ProofTask::kInterior) {
      if (!path.proved)
        return "the function could not be proved free of cuts and singularities near " +
               spell(path.stuck);
    } else if (!path.proved) {
      return "the edge could not be proved clear of zeros and poles near " + spell(path.stuck);
    } else {
      turn = turn ? joined(*turn, path.turn) : path.turn;
      if (!std::ranges::binary_search(loop_ends_, i + 1)) continue;
      (exponents_[factor] < 0 ? poles : zeros) += std::abs(exponents_[factor]) * winding_of(*turn);
      turn.reset();
    }
  }
  if (uncertified_ > 0)
    return fmt::format("{} of the listed roots are not certified", uncertified_);
  for (const Roots* roots : {&zeros_, &poles_}) {
    if (std::string fault = fault_of(*roots); !fault.empty()) return fault;
  }
  if (zeros == zeros_.total && poles == poles_.total) return "";
  if (poles == 0)
    return fmt::format("the {} holds {} zeros, but the discs hold {}", name_of_region(), zeros,
                       zeros_.total);
  return fmt::format(
      "the numerator has {} zeros and the denominator {}, but the discs hold {} zeros and {} "
      "poles; "
      "that two zeros cancel cannot be proved",
      zeros, poles, zeros_.total, poles_.total);
}

}  // namespace qzeros
