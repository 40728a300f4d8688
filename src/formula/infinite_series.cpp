// The terms are taken in blocks, so that a few small ones do not end the sum. Once the largest
// terms of the blocks fall, the tail is taken for a geometric series with the slower of the last
// two falls. Before it ends, it looks ahead for terms that rise again after a lull.
#include "formula/infinite_series.hpp"

#include <algorithm>
#include <array>

#include "formula/builtins/q_functions.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr long kSeriesBlock = 8;
constexpr double kLog2TailFactor = 5;  // The terms of a block, and four times that for safety.
// A series must gain a bit in so many terms, after a start of a thousand: its ratio is 0.98 at
// most.
constexpr long kTermsPerBit = 40, kFreeTerms = 1000;
// An asymptotic series falls far below any rounding error before it rises.
constexpr std::array kFarIndices{64L, 128L, 256L, 512L, 1024L, 4096L, 1L << 24};
// A sum goes on so far to get past a lull. If it would have to go farther, it has no value.
constexpr long kLongestLull = 3000;
constexpr long kLadderSteps = 7;  // Each tested index is a seventh beyond the last.
// Times a turning point that is farther: there the terms are only tested.
constexpr std::array kPastTurningPoint{1.0, 1.1, 1.3, 2.0};
constexpr double kFarthestIndex = 1e15;
constexpr long kFarBits = 96;
constexpr long kSeriesGuardBits = 16;
constexpr double kLog2NarrowBall = -30;

/// From the largest terms of the last three blocks.
double log2_tail(const std::array<double, 3>& blocks) {
  if (blocks[1] == -kInfinity && blocks[2] == -kInfinity) return -kInfinity;
  const double fall = std::min(blocks[0] - blocks[1], blocks[1] - blocks[2]);
  if (!(fall > 0)) return kInfinity;
  return blocks[2] + kLog2TailFactor -
         std::log2(std::expm1(std::min(fall, 1.0) * std::numbers::ln2));
}

}  // namespace

const Expression* InfiniteSeries::term(long index) const {
  const std::scoped_lock lock(mutex_);
  const auto [place, fresh] = terms_.try_emplace(index);
  std::optional<Expression>& term = place->second;
  try {
    if (fresh) term = read_term_(index);
  } catch (const InputError&) {
    term.reset();  // As when an inner product gets too long.
  }
  return term ? &*term : nullptr;
}

// A term that is lost in its own rounding has that in the radius of the sum.
double InfiniteSeries::log2_size(const Ball& term, bool narrow, long bits) const {
  const Ball change = is_product_ ? Arithmetic{bits}.add(term, -1) : term;
  return narrow && !(upper_bound(change) < 2 * lower_bound(change)) ? -kInfinity
                                                                    : log2_of(upper_bound(change));
}

long InfiniteSeries::last_needed(long after, double log2_limit, const Ball& z,
                                 const Ball& swept) const {
  std::call_once(turning_found_, [this] { turning_.emplace([this](long n) { return term(n); }); });
  long last = after;
  std::vector<long> tested;
  // A term with an inner sum or product costs more the later it comes.
  const Expression *early = term(kFarIndices[0] + 1), *later = term(kFarIndices[1] + 1);
  const bool cheap = early != nullptr && later != nullptr &&
                     later->nodes.size() < early->nodes.size() + kSeriesBlock;
  for (long index = kSeriesBlock; cheap && index < kLongestLull; index += index / kLadderSteps)
    tested.push_back(index);
  tested.insert(tested.end(), kFarIndices.begin(), kFarIndices.end());
  for (const double turn : turning_->at(z, swept)) {
    if (!(turn > static_cast<double>(after - 3 * kSeriesBlock) && turn < kFarthestIndex)) continue;
    if (turn < static_cast<double>(after + kLongestLull)) {
      last = std::max(last, std::lround(turn) + 3 * kSeriesBlock);
      continue;
    }
    for (const double factor : kPastTurningPoint) tested.push_back(std::lround(turn * factor));
  }
  for (const long index : tested) {
    if (last > after && log2_limit == -kInfinity) break;  // So far, all terms have been 0.
    const Expression* far = index > last ? term(index) : nullptr;
    const Ball value =
        far != nullptr ? enclose_expression(*far, z, swept, kFarBits) : indeterminate();
    if (is_finite(value) && log2_size(value, true, kFarBits) > log2_limit) last = index;
  }
  return last;
}

InfiniteSeries::Sum InfiniteSeries::sum(long first, const Ball& z, const Ball& swept,
                                        long bits) const {
  const Arithmetic m{bits + kSeriesGuardBits};
  const bool narrow = log2_of(radius(z) + radius(swept)) < kLog2NarrowBall;
  Ball total = to_ball(is_product_ ? 1 : 0);
  std::array<double, 3> blocks{-kInfinity, -kInfinity, -kInfinity};
  double largest = is_product_ ? 0 : -kInfinity;
  long least = 3 * kSeriesBlock;
  for (long count = 1; count <= least + kFreeTerms + kTermsPerBit * bits; ++count) {
    throw_if_stopped();
    const Expression* next = term(first + count - 1);
    if (next == nullptr) break;
    const Ball value = enclose_expression(*next, z, swept, m.bits);
    if (!is_finite(value)) return {value};
    total = is_product_ ? m.mul(total, value) : m.add(total, value);
    blocks[2] = std::max(blocks[2], log2_size(value, narrow, m.bits));
    if (count % kSeriesBlock != 0) continue;
    if (!is_product_) largest = std::max(largest, blocks[2]);
    const double goal = largest - static_cast<double>(bits);
    const double tail = log2_tail(blocks);
    if (count >= least && tail <= goal) {
      const long needed =
          last_needed(first + count - 1, goal, centre_of(z), centre_of(swept)) - first + 1;
      if (needed == count) {
        const Bound error = tail == -kInfinity ? Bound() : power_of_two(tail);
        return {widened(total, is_product_ ? error * upper_bound(total) : error)};
      }
      if (needed > count + kLongestLull + 3 * kSeriesBlock || needed > 2 * kLongestLull) break;
      least = needed;
    }
    // More bits would only take longer to fail.
    const long spent = count - least - kFreeTerms;
    if (spent > kTermsPerBit * 64 && !(largest - tail > static_cast<double>(spent) / kTermsPerBit))
      break;
    blocks = {blocks[1], blocks[2], -kInfinity};
  }
  return {indeterminate(), true};
}

bool diverges_at(const Expression& expression, Complex z, long bits) {
  return std::ranges::any_of(expression.nodes, [&](const Node& node) {
    if (node.function != nullptr && node.function->is_analytic_on == nome_is_inside) {
      const Ball q = enclose_across_cuts(expression.part(node.left), to_ball(z), kFarBits);
      return is_finite(q) && !nome_is_inside({&q, 1});
    }
    return node.series &&
           node.series->sum(first_index(expression.nodes, node), to_ball(z), Ball(), bits).diverges;
  });
}

}  // namespace qzeros
