// The sharp q-zeta for one pair (a, d).
#include <fmt/format.h>

#include "job/problem/kinds.hpp"
#include "job/problem/zeta/parts.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "solver/find/row_search.hpp"
#include "zeta/cutoff/cutoff.hpp"
#include "zeta/left_rows.hpp"

namespace qzeros {
namespace {

constexpr double kWidestZetaRectangle = 2;  // A wider one holds several zeros at any height.
constexpr double kNearInWidths = 4;  // Zeros expected this near the region change its verdict.
// Rows with the period 1 run along the top of the strip and along the real axis, and a step must
// be shorter than that. At this distance they change the function by 1e-8, and longer steps will
// do.
constexpr double kClearOfRows = 3;
constexpr double kStepsPerMargin = 3;
constexpr double kStepClearOfRows = 2.9;
constexpr std::size_t kLongestStem = 40;

std::string label_of(const Target& target) {
  const Cutoff cutoff = target.shape().cutoff;
  return fmt::format("a = {}, d = {}{}", target.a, target.d,
                     cutoff.is_plus() ? "" : ", cut-off " + cutoff_name(cutoff));
}

/// Without the saddle-point form there is only ζ# itself, on which Newton's steps crawl. This takes
/// out the exponential by which it differs from g on the right.
class Tamed final : public AnalyticFunction {
 public:
  explicit Tamed(const Shape& shape) : shape_(shape) {}

  Sample sample(Complex k) const override {
    const Complex pole = shape_.strip_top() * Complex(1, 1);
    const Complex log = k * (k - pole) / shape_.a, turn = std::polar(1.0, log.imag());
    Sample s = ReducedZeta(shape_).sample(k);
    s.derivative = turn * (s.derivative + s.value * (2.0 * k - pole) / shape_.a);
    s.value *= turn;
    s.error += kEpsilon * (4 + 2 * std::abs(log)) * std::abs(s.value);
    s.log_scale += log.real();
    return s;
  }

 private:
  Shape shape_;
};

class ZetaProblem final : public Problem,
                          public Evaluators,
                          public ProofRules,
                          public ClassicalNames {
 public:
  explicit ZetaProblem(const Target& target)
      : Problem({.label = label_of(target),
                 .shape = target.shape(),
                 .may_have_poles = false,
                 .widest_rectangle = kWidestZetaRectangle,
                 .farthest_point = kLargestK}),
        target_(target),
        zeta_(target.a, target.d, facts().shape.cutoff),
        reduced_(zeta_.shape()),
        contour_(target.a, target.d, shape().cutoff),
        cells_({target.a, target.d, shape().cutoff}) {}

  std::pair<std::string, bool> file_stem(const Job& job) const override {
    if (job.target_count() > 1 || target_.a.size() + target_.d.size() >= kLongestStem)
      return {"", false};
    std::string cutoff = cutoff_name(shape().cutoff);
    Settings whole = job.resolved;
    whole.erase("shard");
    const bool plain =
        job.has_census() && !job.re && !job.im &&
        whole == resolve_job({{"a", job.a}, {"d", job.d}, {"cutoff", {cutoff}}}).resolved;
    std::erase(cutoff, ':');
    return {fmt::format("{}-a{}-d{}", cutoff == "plus" ? "" : "-" + cutoff, target_.a, target_.d),
            plain};
  }

  const AnalyticFunction& exact() const override { return zeta_; }
  const AnalyticFunction& quick() const override { return reduced_; }

  PointValue value_at(const DecimalPoint& point, const ValueOptions& options) const override {
    return zeta_value_at(zeta_, contour_, point, options);
  }

  std::unique_ptr<Starts> starts(const Job& job) const override {
    const bool shared =
        shared_row(shape(), shape().strip_top() / 2, job.digits, job.method).has_value();
    return classical_starts(job, shape(), ProbeFrom::kLimitsOfWindow,
                            shared ? Refined::kTogether : Refined::kEachAlone);
  }
  std::vector<Record> begin(const LocateTask& task) const override {
    return begin_at_limits(shape(), task);
  }
  std::optional<Name> propose_name(Complex z) const override {
    return propose_classical_name(shape(), z);
  }
  double series_length(Complex z) const override { return estimate_series_length(shape(), z); }

  std::string out_of_reach(const Job& job) const override {
    const Interval heights = census_heights(shape(), job.im);
    if (heights.low < heights.high) return "";
    return fmt::format("the window lies above this strip, which ends at Im k = {:.6g}",
                       shape().strip_top());
  }
  Census census(const Job& job) const override { return strip_census(shape(), job.re, job.im); }
  Box listed_region(const Job& job, const Census& census, bool settled) const override {
    Box region = census.region();
    // The census moves an edge that meets a zero, but the region stays the one that was asked for.
    if (job.im) {
      const Interval heights = census_heights(shape(), job.im);
      std::tie(region.im_min, region.im_max) = std::pair(heights.low, heights.high);
    }
    if (job.re) std::tie(region.re_min, region.re_max) = std::pair(job.re->low, job.re->high);
    if (!job.re && !settled)
      std::tie(region.re_min, region.re_max) = std::pair(-kInfinity, kInfinity);
    return region;
  }
  // On a side that runs along the line of the zeros, those just beyond the ends of a step could
  // hide two within it. The usual sides keep out of this band.
  double census_step(const Box& box) const override {
    constexpr Interval kBandOfZeros{-0.25, 2.9};
    constexpr double kStepsPerGap = 4;
    const auto in_band = [&](double re) { return re > kBandOfZeros.low && re < kBandOfZeros.high; };
    const double gap = 2 * kPi / std::log(box.im_max * shape().cutoff.modulus / (2 * kPi) + 3);
    return std::min(usual_step(box),
                    in_band(box.re_min) || in_band(box.re_max) ? gap / kStepsPerGap : kInfinity);
  }
  double usual_step(const Box& box) const {
    // Near the poles, a longer step could pass a pole and its zero together.
    const double margin = shape().strip_top() - box.im_max;
    if (kStepsPerMargin * margin < kLongestCensusStep) return kStepsPerMargin * margin;
    const bool clear = box.im_max < shape().strip_top() - kClearOfRows && box.im_min > kClearOfRows;
    return clear && !zeros_wander(shape()) && has_saddle_form(shape()) ? kStepClearOfRows
                                                                       : kLongestCensusStep;
  }
  Searched search(const SearchTask& task) const override {
    const Tamed tamed(shape());
    const bool wild = !has_saddle_form(shape()) && task.box.centre().real() > 0;
    return {search_rows(wild ? tamed : quick(), task.box, task.known,
                        std::min(kLongestCensusStep, census_step(task.box))),
            ""};
  }
  Caveat caveat(const Job& job, const Box& region) const override {
    Caveat caveat{moved_bounds(shape(), job.im)};
    if (job.re) return caveat;
    const auto add = [&](const std::string& text) {
      caveat.remark += (caveat.remark.empty() ? "" : "; ") + text;
    };
    if (const double row = endless_row_on_right(shape());
        row > region.im_min && row < region.im_max)
      add(fmt::format(
          "near Im k = {:.3g}, a row of zeros goes on to the right for ever; --re lists more of it",
          row));
    if (shape().cutoff == kMinusCutoff) {
      add(
          fmt::format("the list stops at Re k = {:.3g}. The row of zeros that starts near k = 1/2 "
                      "has no classical limits, and goes on to the left; --re lists more of it",
                      region.re_min));
      return caveat;
    }
    const FarRows rows = far_rows(shape(), census_heights(shape(), job.im));
    if (std::isnan(rows.first) && !rows.endless) return caveat;
    add(fmt::format("outside the region, more zeros are expected just below the poles, {}{}",
                    std::isnan(rows.first)
                        ? "far to the left"
                        : fmt::format("from about Re k = {:.3g} leftwards", rows.first),
                    rows.endless ? ", in a row that never ends" : ""));
    caveat.too_wide = region.re_min - rows.first < kNearInWidths * region.width();
    return caveat;
  }
  bool can_count(const Box& box) const override {
    const double widest = widest_census(shape()) + 1;
    return box.re_min > -widest && box.re_max < widest && box.im_min > 0 &&
           box.im_max < shape().strip_top();
  }

  Refiners refiners(const RootGuess& guess, Method method) const override {
    return zeta_refiners(zeta_, contour_, cells_, guess, method);
  }
  std::optional<double> group_of(Complex z, const RefineTask& pattern) const override {
    const auto row = shared_row(shape(), z.imag(), pattern.digits, pattern.method);
    return row ? std::optional(row->low) : std::nullopt;
  }
  std::string check_name(const Name& name, Complex z) const override {
    return check_classical_name(shape(), name, z);
  }
  double edge_piece(const Box& box, bool horizontal) const override {
    return zeta_edge_piece(shape(), box, horizontal);
  }
  ProvedPath prove_part(const ProofTask& task) const override {
    return prove_zeta_part(target_, zeta_, contour_, task);
  }

  void check_job(Job& job) const override { check_series_length(job, target_); }
  double seconds(const Task& task) const override { return zeta_task_seconds(shape(), task); }
  Estimate estimate(const Job& job) const override { return estimate_zeta_job(job, shape()); }

 private:
  Shape shape() const { return zeta_.shape(); }

  Target target_;
  SharpZeta zeta_;
  ReducedZeta reduced_;
  ProvedZeta contour_;
  mutable Cells cells_;
};

}  // namespace

std::unique_ptr<Problem> make_zeta_problem(const Target& target) {
  return std::make_unique<ZetaProblem>(target);
}

}  // namespace qzeros
