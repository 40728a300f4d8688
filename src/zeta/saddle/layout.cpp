#include "zeta/saddle/layout.hpp"

#include <algorithm>
#include <array>

namespace qzeros {
namespace {

using kernel::kBlock;
using kernel::Range;

constexpr std::size_t kProbes = 16;
constexpr std::size_t kFewPoles = 48;  // Up to here, probing costs more than it saves.
constexpr std::size_t kMostNodes = 1 << 20;

/// The poles that matter, as at most kProbes intervals of whole blocks. The size of a residue is a
/// smooth function of its index, with at most one valley and one peak.
class PoleIntervals {
 public:
  explicit PoleIntervals(std::size_t count) : count_(count) { intervals_[0] = {0, kMostNodes}; }

  bool probe(const kernel::Line& line, MeasureLogs& logs, Layout& layout) {
    if (count_ <= kFewPoles) return true;
    std::array<std::size_t, kProbes> index{};
    const double ratio = std::pow(static_cast<double>(count_) / kBlock, 1.0 / (kProbes - 2));
    double blocks = 1;
    for (std::size_t i = 1; i < kProbes; ++i, blocks *= ratio) {
      index[i] = kBlock * static_cast<std::size_t>(std::lrint(blocks));
    }
    const Range range = layout.take(kProbes);
    for (std::size_t i = 0; i < kProbes; ++i) {
      layout.nodes.re[i] = layout.nodes.im[i] =
          line.table->pole_height(static_cast<long>(index[i]));
    }
    if (!logs.compute(range, layout.nodes)) return false;
    const double* size = layout.nodes.log_re.data();
    double cut = -kInfinity;
    for (std::size_t i = 0; i < kProbes; ++i) {
      cut = std::max(cut, weighted_log(line, layout.nodes, i) + kLogDropped);
    }
    intervals_[0] = {0, kBlock};
    for (std::size_t i = 2; i < kProbes; ++i) {
      if (std::max(size[i - 1], size[i]) < cut) continue;
      if (intervals_[last_].end < index[i - 1]) intervals_[++last_].begin = index[i - 1];
      intervals_[last_].end = index[i];
    }
    layout.used = 0;
    return true;
  }

  template <class Visit>
  void visit_below(std::size_t limit, Visit visit) const {
    for (std::size_t i = 0; i <= last_ && intervals_[i].begin < limit; ++i) {
      visit(intervals_[i].begin, std::min(intervals_[i].end, limit));
    }
  }

 private:
  std::size_t count_;
  std::array<Range, kProbes> intervals_{};
  std::size_t last_ = 0;
};

}  // namespace

void Layout::clear() {
  used = 0;
  pole_runs.clear();
  lines.clear();
  pole_turns.clear();
}

Range Layout::take(std::size_t count) {
  const Range range{used, used + count};
  used = range.end;
  if (nodes.re.size() < used) {
    for (auto* column :
         {&nodes.re, &nodes.im, &nodes.log_re, &nodes.log_im, &nodes.slope_re, &nodes.slope_im,
          &nodes.term_re, &nodes.term_im, &nodes.alias_re, &nodes.alias_im}) {
      column->resize(2 * used);
    }
  }
  return range;
}

void Layout::add_poles(const CutoffTable& table, std::size_t first, std::size_t end, double side) {
  const Range range = take(end - first);
  const auto count = static_cast<int>(end - first);
  const auto stride = static_cast<int>(table.poles_in_period());
  double* re = &nodes.re[range.begin];
  double* im = &nodes.im[range.begin];
  if (!table.divides) pole_turns.resize(range.end);
  // Each kind of pole recurs once in a period.
  for (int kind = 0; kind < std::min(stride, count); ++kind) {
    const auto index = static_cast<long>(first) + kind;
    const double lowest =
        static_cast<double>(table.pole_number(index)) / static_cast<double>(table.period);
    const double turn = table.pole_turn(index) + (side < 0 && table.parity < 0 ? kPi : 0);
    for (int i = kind, periods = 0; i < count; i += stride, ++periods) im[i] = lowest + periods;
    for (int i = kind; !table.divides && i < count; i += stride) pole_turns[range.begin + i] = turn;
  }
  for (int i = 0; i < count; ++i) im[i] = std::sqrt(kPi * im[i]);
  for (int i = 0; i < count; ++i) re[i] = side * im[i];
  pole_runs.push_back(range);
}

void Layout::turn_poles() {
  for (std::size_t i = 0; i < pole_turns.size(); ++i) nodes.log_im[i] += pole_turns[i];
}

void Layout::add_line(const SampledLine& sampled) {
  const Range range = take(sampled.count);
  const kernel::Line line = sampled.line;
  const auto count = static_cast<int>(sampled.count);
  double* re = &nodes.re[range.begin];
  for (int i = 0; i < count; ++i) re[i] = line.first.real() + i * line.step;
  std::fill_n(&nodes.im[range.begin], count, line.first.imag());
  lines.emplace_back(line, range);
}

bool lay_out(const Contour& contour, MeasureLogs& logs, Layout& layout) {
  layout.clear();
  SampledLine remainder = contour.remainder_line(0);
  if (remainder.count == 0) return false;
  const std::size_t all_poles = Contour::pole_count(remainder.line);
  const CutoffTable& table = contour.table();
  if (all_poles / table.poles_in_period() + remainder.count > kMostNodes) return false;
  PoleIntervals poles(all_poles);
  if (!contour.mirrored() && !poles.probe(remainder.line, logs, layout)) return false;

  int split = 0;
  const int most = contour.most_split_terms();
  // On average, since a character has no term for some n.
  const std::size_t term_cost =
      most == 0       ? 0
      : table.divides ? contour.term_line(1).count
                      : contour.term_line(1).count * table.poles_in_period() / table.period;
  std::size_t least = kMostNodes;
  for (int n = 0; n <= most && n * term_cost < least; n += 1 + n / 4) {
    const SampledLine line = n == 0 ? remainder : contour.remainder_line(n);
    std::size_t cost = line.count + n * term_cost;
    poles.visit_below(Contour::pole_count(line.line),
                      [&](std::size_t first, std::size_t end) { cost += end - first; });
    if (cost >= least) continue;
    least = cost;
    split = n;
    remainder = line;
  }
  if (least == kMostNodes) return false;

  poles.visit_below(Contour::pole_count(remainder.line), [&](std::size_t first, std::size_t end) {
    layout.add_poles(table, first, end, 1);
    if (contour.mirrored()) layout.add_poles(table, first, end, -1);
  });
  for (int n = 1; n <= split; ++n) {
    if (table.coefficient(n) != 0.0) layout.add_line(contour.term_line(n));
  }
  layout.add_line(remainder);
  return true;
}

}  // namespace qzeros
