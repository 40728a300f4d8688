// The starts of ζ#: the classical limits, and the way from each to its first rectangle.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "base/number_text.hpp"
#include "job/problem/zeta/parts.hpp"
#include "qzeros/zeta/classical.hpp"
#include "qzeros/zeta/continuation.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "zeta/names/two_terms.hpp"
#include "zeta/names/way_back.hpp"

namespace qzeros {
namespace {

constexpr double kProbeMargin = 8;  // In height.
// Probes go this many times as far from the region as the farthest one that entered it.
constexpr double kProbeReach = 3;
// Times the region's top. Where d is small, zeros come down from tens of times as high. Most
// paths from there lead elsewhere, so the census finds those zeros, and then their names.
constexpr double kHighestProbe = 2;
// The paper's first rectangle: rd = min(0.5, 0.365148·|za - iy|).
constexpr double kPaperFactor = 0.365148;
constexpr double kOwnPart = 0.25;  // Of a path's clearance, for its rectangle.
// A za that is farther from its zero has other zeros nearer to it.
constexpr double kFarthestLinear = 2;
// A path that was lost is tried once more, with steps so many times shorter.
constexpr double kSecondCaution = 4;
// Names are checked with shorter steps than a run takes at first.
constexpr std::array kCheckingCautions{6.0, 36.0};
constexpr double kOrdinateTolerance = 1e-12;  // Relative.

double highest_probe(double top) { return kHighestProbe * top + 2 * kProbeMargin; }

class ClassicalStarts final : public Starts {
 public:
  ClassicalStarts(const Job& job, const Shape& shape, ProbeFrom probes, Refined refined)
      : job_(job), shape_(shape), census_(job.has_census()) {
    double count = 0;
    for (const IndexRange range : job.zeros) count += static_cast<double>(range.size());
    if (job.zeros.empty()) {
      heights_ = job.im.value_or(Interval{0, kInfinity});
      heights_.high = std::min(heights_.high, shape.strip_top());
      heights_.low = std::min(heights_.low, heights_.high);
      own_ = {between(Family::kZeta, heights_), between(Family::kEta, heights_)};
      count = static_cast<double>(own_[0].size());
    }
    // High up, the zeros of a window come from limits far below it.
    if (job.im && probes == ProbeFrom::kLimitsOfWindow && !zeros_wander(shape)) {
      const Interval limits{limit_height(shape, heights_.low), limit_height(shape, heights_.high)};
      far_ = heights_.low - limits.low > 2 * kProbeMargin;
      if (far_) heights_ = limits;
    }
    // Slow zeros go one by one, for the sake of balance.
    if (has_saddle_form(shape) && !zeros_wander(shape))
      batch_size_ = batch_size(job, count, refined);
  }

  std::vector<Batch> first_batches() override {
    std::vector<Batch> batches;
    if (census_) {
      for (const Family family : {Family::kZeta, Family::kEta}) {
        const std::int64_t first = between(family, heights_).first;
        issued_[static_cast<std::size_t>(family)] = {first, first - 1};
      }
      batches = cover(zeros_wander(shape_)
                          ? Interval{0, kInfinity}
                          : Interval{heights_.low - kProbeMargin, heights_.high + kProbeMargin});
      for (std::size_t i = 0; far_ && i < own_.size(); ++i)
        cut_batches(job_, static_cast<Family>(i), own_[i], batch_size_, batches);
    } else {
      for (const IndexRange range : job_.zeros.empty() ? std::vector{own_[0]} : job_.zeros)
        cut(job_.family, range, batches);
    }
    std::vector<std::pair<double, Batch>> by_height;
    by_height.reserve(batches.size());
    for (const Batch& batch : batches)
      by_height.emplace_back(ordinate_near(shape_.cutoff, batch.family, batch.indices.last), batch);
    std::ranges::stable_sort(by_height, std::greater(), &std::pair<double, Batch>::first);
    std::ranges::transform(by_height, batches.begin(), &std::pair<double, Batch>::second);
    return batches;
  }

  std::vector<Batch> more_probes(double lowest, double highest) override {
    if (!census_) return {};
    return cover(
        {heights_.low - kProbeMargin - kProbeReach * std::max(0.0, heights_.low - lowest),
         heights_.high + kProbeMargin + kProbeReach * std::max(0.0, highest - heights_.high)});
  }

  bool is_own(Family family, std::int64_t index) const override {
    if (family > Family::kEta || !census_) return true;
    const IndexRange own = own_[static_cast<std::size_t>(family)];
    return index >= own.first && index <= own.last;
  }

  // The rows on the left have no limits. That of minus passes Re k = -1 below the first zero of ζ.
  bool may_have_start(Complex z) const override {
    constexpr double kAboveRowOfMinus = 12;
    return z.real() > -1 && (shape_.cutoff != kMinusCutoff || z.imag() > kAboveRowOfMinus);
  }

  bool follow_paths() const override { return true; }

 private:
  IndexRange between(Family family, Interval heights) const {
    return {count_limits_below(shape_.cutoff, family, heights.low) + 1,
            count_limits_below(shape_.cutoff, family, heights.high)};
  }

  void cut(Family family, IndexRange range, std::vector<Batch>& batches) const {
    if (!far_) return cut_batches(job_, family, range, batch_size_, batches);
    // The own starts have batches of their own.
    const IndexRange own = own_[static_cast<std::size_t>(family)];
    cut_batches(job_, family, {range.first, std::min(range.last, own.first - 1)}, batch_size_,
                batches);
    cut_batches(job_, family, {std::max(range.first, own.last + 1), range.last}, batch_size_,
                batches);
  }

  std::vector<Batch> cover(Interval heights) {
    heights.high = std::min({heights.high, highest_probe(heights_.high),
                             approximate_ordinate(shape_.cutoff, kMostClassicalIndex)});
    std::vector<Batch> batches;
    for (const Family family : {Family::kZeta, Family::kEta}) {
      IndexRange& issued = issued_[static_cast<std::size_t>(family)];
      const IndexRange wanted = between(family, heights);
      cut(family, {wanted.first, issued.first - 1}, batches);
      cut(family, {issued.last + 1, wanted.last}, batches);
      issued = {std::min(issued.first, wanted.first), std::max(issued.last, wanted.last)};
    }
    return batches;
  }

  const Job& job_;
  Shape shape_;
  bool census_;
  Interval heights_;  ///< Of the limits whose zeros are expected in the region.
  bool far_ = false;  ///< Whether those are not the own starts.
  std::int64_t batch_size_ = 1;
  std::array<IndexRange, 2> own_;     ///< Of the families zeta and eta, in a census.
  std::array<IndexRange, 2> issued_;  ///< Likewise.
};

void begin_classical(const Shape& shape, const LocateTask& task, Record& record) {
  const Complex limit(task.family == Family::kEta ? 0.5 : 0, record.y);
  record.za = linear_approximation(shape, limit);
  // Also the paper's way needs the path, to tell whether za led to the right zero.
  Path path = follow_zero(shape, limit, record.za, task.caution);
  if (path.end == PathEnd::kLost)
    path = follow_zero(shape, limit, record.za, task.caution * kSecondCaution);
  if (path.end == PathEnd::kLeftStrip) {
    record.status = Status::kLeftStrip;
    record.note = "it passes the top of the strip on its way from the classical limit";
    return;
  }
  if (path.end == PathEnd::kLost) {
    record.note =
        path.clearance < kGapOfMeeting
            ? meeting_note(path.k)
            : fmt::format("its path from the classical limit was lost near {:.6g}{:+.6g}i",
                          path.k.real(), path.k.imag());
    return;
  }
  record.status = Status::kRetry;
  record.path_end = path.k;
  record.path_reach = kOwnPart * path.clearance;
  record.series_length = estimate_series_length(shape, path.k);
  record.state = {path.k, record.path_reach};
  if (task.method == StartMethod::kContinuation) return;
  record.state = {
      record.za, std::clamp(kPaperFactor * std::abs(record.za - limit),
                            std::min(kPaperLargest, kSmallestRectangle * record.y), kPaperLargest)};
  if (!(std::abs(record.za - path.k) < kFarthestLinear)) {
    record.status = Status::kUnresolved;
    record.note =
        fmt::format("za is {:.2g} from its zero, past other zeros; use --start continuation",
                    std::abs(record.za - path.k));
  }
}

}  // namespace

double ordinate_near(Cutoff cutoff, Family family, std::int64_t index) {
  return family == Family::kEta ? eta_ordinate(index) : approximate_ordinate(cutoff, index);
}

std::int64_t count_limits_below(Cutoff cutoff, Family family, double height) {
  if (family == Family::kZeta) return count_zeta_below(cutoff, height);
  return cutoff.is_plus() ? count_eta_below(height) : 0;
}

// The zeros that come down farthest are those of the family eta. For the index n, the first two
// saddle terms cancel at k² = 4πi·n·a·d, which is in the strip for n < 1/d², whatever a is.
double highest_limit(const Shape& shape) {
  return highest_probe(std::max(shape.strip_top(), eta_ordinate(1) / (shape.d * shape.d)));
}

bool limits_are_scattered(const Shape& shape) {
  return highest_limit(shape) > highest_probe(shape.strip_top());
}

std::optional<Name> propose_classical_name(const Shape& shape, Complex z) {
  const auto limit = follow_zero_back(shape, z);
  if (!limit || limit->imag() > approximate_ordinate(shape.cutoff, kMostClassicalIndex - 2))
    return std::nullopt;
  const double y = limit->imag();
  // The two families are half a unit apart.
  if (shape.cutoff.is_plus() && limit->real() > 0.25)
    return Name{Family::kEta, std::max(1LL, std::llround(y / eta_ordinate(1)))};
  const std::int64_t below = std::max<std::int64_t>(1, count_zeta_below(shape.cutoff, y));
  const std::vector<double> ordinates = zeta_ordinates(shape.cutoff, below, below + 1);
  return Name{Family::kZeta, y - ordinates[0] < ordinates[1] - y ? below : below + 1};
}

std::unique_ptr<Starts> classical_starts(const Job& job, const Shape& shape, ProbeFrom probes,
                                         Refined refined) {
  return std::make_unique<ClassicalStarts>(job, shape, probes, refined);
}

std::vector<Record> begin_at_limits(const Shape& shape, const LocateTask& task) {
  std::vector<double> ordinates;
  if (task.family == Family::kZeta)
    ordinates = zeta_ordinates(shape.cutoff, task.indices.first, task.indices.last);
  std::vector<Record> records(task.indices.size());
  for (std::size_t i = 0; i < records.size(); ++i) {
    records[i].y = task.family == Family::kZeta
                       ? ordinates.at(i)
                       : eta_ordinate(task.indices.first + static_cast<std::int64_t>(i));
    begin_classical(shape, task, records[i]);
  }
  return records;
}

std::string check_classical_name(const Shape& shape, const Name& name, Complex z) {
  if (name.index < 1 || name.index > kMostClassicalIndex) return "its index is not valid";
  if (name.family == Family::kEta && !shape.cutoff.is_plus())
    return "its name is wrong: only the paper's cut-off has the family eta";
  LocateTask task;
  task.family = name.family;
  task.indices = {name.index, name.index};
  Record record;
  for (const double caution : kCheckingCautions) {
    task.caution = caution;
    record = begin_at_limits(shape, task).at(0);
    if (!(std::abs(z - record.path_end) <= record.path_reach)) continue;
    return std::abs(name.y - record.y) <= kOrdinateTolerance * record.y
               ? ""
               : fmt::format("its y is wrong: the limit of that name is at {}", record.y);
  }
  return "its name is wrong: the path from that limit " +
         (is_finite(record.path_end) ? "ends near " + spell(record.path_end) : "leads to no zero");
}

}  // namespace qzeros
