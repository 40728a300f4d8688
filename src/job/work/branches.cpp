// Sets the scene of a BranchTask for the solver, whose t always rises.
#include "job/work/branches.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "base/recent.hpp"
#include "formula/search/swept_formula.hpp"
#include "job/branch_options.hpp"
#include "job/problem/by_values.hpp"
#include "job/problem/user_function.hpp"
#include "job/problem/value_function.hpp"
#include "job/work/work.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "solver/follow/branch_proof.hpp"
#include "solver/follow/branches.hpp"

namespace qzeros {
namespace {

// In a sweep, at least. Values that may be costly get fewer.
constexpr double kLeastLooks = 128;
constexpr double kLeastCostlyLooks = 32;
constexpr double kLongestRegionInWidths = 4;  // For the size of a thin region.

class BranchWork {
 public:
  BranchWork(const Target& target, const BranchTask& task, OwnCode code)
      : target_(target),
        task_(task),
        code_(code),
        kind_(kind_of(target)),
        sign_(task.to > task.from ? 1 : -1) {
    // The quick form of ζ# changes its normalisation where the saddle-point form ends.
    exact_ = target.is_zeta() && has_saddle_form(problem_at(sign_ * task.from).facts().shape) !=
                                     has_saddle_form(problem_at(sign_ * task.to).facts().shape);
  }

  Traced run() {
    const MovingValues f = [&](const std::vector<Complex>& points, double t) {
      const Problem& problem = problem_at(t);
      if (gives_values(kind_))
        return readings_of(problem.part<GivenValues>().values({points}), kind_, task_.values);
      const auto& evaluators = problem.part<Evaluators>();
      return readings_of(exact_ ? evaluators.exact() : evaluators.quick(), points);
    };
    Scene scene{
        {sign_ * task_.from, sign_ * task_.to, task_.range}, {}, {}, {}, gives_values(kind_)};
    for (const double stop : task_.stops) scene.stops.push_back(sign_ * stop);
    std::ranges::sort(scene.stops);
    for (const CrossLine line : task_.lines)
      scene.lines.emplace_back([line](Complex z, double) { return level_of(line, z); });
    Traced traced = task_.seeds.empty() ? in_region(f, scene) : in_strip(f, scene);
    for (Stay& stay : traced.stays) {
      for (CurvePoint& point : stay.points) point.t *= sign_;
      for (Passage& passage : stay.passages) passage.t *= sign_;
    }
    for (BranchEvent& event : traced.events) event.t *= sign_;
    for (Doubt& doubt : traced.doubts) doubt.t *= sign_;
    if (task_.prove && traced.doubts.empty()) {
      if (const auto failure = prove(traced)) traced.doubts.push_back(*failure);
    }
    return traced;
  }

 private:
  Region region() const {
    const Interval re = task_.re.value(), im = task_.im.value();
    return {{re.low, re.high, im.low, im.high}, task_.sector};
  }

  std::optional<Doubt> prove(const Traced& traced) {
    const SweptFormula f(target_.formula, target_.parameters, task_.name,
                         SweptFormula::Factors::kAll);
    const auto [from, to] = std::minmax(task_.from, task_.to);
    if (f.has_series())
      return Doubt{from,
                   "the proof fails: the tail of an endless sum or product is only estimated"};
    return prove_branches(f, region(), from, to, task_.range, traced,
                          [&](double k) { return search_at(sign_ * k, region()).findings.roots; });
  }

  double value_at(double t) const {
    return has_log_places(target_, task_.name) ? std::exp(sign_ * t) : sign_ * t;
  }

  const Problem& problem_at(double t) {
    return *problems_.get(t, [&] {
      return make_problem(with_value(target_, task_.name, fmt::format("{}", value_at(t))), code_);
    });
  }

  Searched search_at(double t, const Region& region) {
    const Problem& problem = problem_at(t);
    SearchTask task{
        region.box, {}, problem.facts().surveying != Surveying::kCounted, 0, region.sector};
    if (!gives_values(kind_)) return problem.part<Evaluators>().search(task);
    const ValueSearchOptions options = options_of(task_.values, false);
    ValueTable table = table_for(options);
    const ValueFindings found =
        run_to_end(search_by_values(table, region, options), table, [&](const auto& points) {
          ValuesTask wanted;
          for (const WantedPoint& point : points) wanted.points.push_back(point.z);
          const Result values = problem.part<GivenValues>().values(wanted);
          std::vector<PointData> data(points.size());
          for (std::size_t i = 0; i < data.size(); ++i)
            data[i] = point_data(values, i, value_form(kind_).value().log);
          return data;
        });
    return {without_known({found.roots, found.unresolved}, task), ""};
  }

  Traced in_region(const MovingValues& f, Scene& scene) {
    const Region region = this->region();
    const auto [width, height] = std::pair(region.box.width(), region.box.height());
    scene.course.length =
        std::min(std::max(width, height), kLongestRegionInWidths * std::min(width, height));
    scene.depth = [region](Complex z, double) { return region.depth(z); };
    const Searched first = search_at(scene.course.begin, region);
    std::string doubt;
    if (!first.findings.unresolved.empty())
      doubt = "the search of the region failed near " +
              spell(first.findings.unresolved[0].box.centre());
    if (first.remark.find("jumps across a branch cut") != std::string::npos)
      doubt = "the region holds a branch cut, from which roots may come unseen";
    if (!doubt.empty()) return {{}, {}, {{scene.course.begin, doubt}}};
    const WatchRules rules{task_.range / (gives_values(kind_) ? kLeastCostlyLooks : kLeastLooks),
                           task_.values.resolution};
    Traced traced = trace_region(f, scene, region, first.findings.roots, rules);
    if (std::holds_alternative<FormulaKind>(kind_) && traced.doubts.empty())
      check_visits_of_poles({scene.course,
                             [box = region.box](Complex z, double) { return depth_in(box, z); },
                             {},
                             {}},
                            region, rules, traced);
    return traced;
  }

  /// A pole with a zero close beside it hardly shows on the edge, but its divisor's zero does. So
  /// the region is searched during each visit of such a zero that no end of this task sees.
  void check_visits_of_poles(const Scene& scene, const Region& region, const WatchRules& rules,
                             Traced& traced) {
    const auto divisors_at = [&](double t) {
      return problem_at(t).part<Evaluators>().exact().divisors();
    };
    const auto divisors = divisors_at(scene.course.begin);
    for (std::size_t i = 0; i < divisors.size(); ++i) {
      const MovingValues divisor = [&](const std::vector<Complex>& points, double t) {
        const auto there = divisors_at(t);
        return i < there.size() ? readings_of(*there[i], points)
                                : std::vector<Reading>(points.size(), {{kNaN, kNaN}});
      };
      for (const Stay& visit : trace_region(divisor, scene, {region.box},
                                            search_box(*divisors[i], region.box).roots, rules)
                                   .stays) {
        const double from = visit.points.front().t, to = visit.points.back().t,
                     t = std::lerp(from, to, 0.47);
        if (from == scene.course.begin || to == scene.course.end) continue;
        const auto followed = std::ranges::count_if(traced.stays, [&](const Stay& stay) {
          return stay.order < 0 && stay.points.front().t <= t && t <= stay.points.back().t;
        });
        if (std::ranges::count_if(search_at(t, region).findings.roots,
                                  [](const Root& root) { return root.order < 0; }) > followed)
          traced.doubts.push_back(
              {t, "a pole and a zero close beside it visit the region, and are on no branch"});
      }
    }
  }

  /// The top of the strip moves with a and d.
  Traced in_strip(const MovingValues& f, Scene& scene) {
    const auto heights_at = [this, shape = problem_at(scene.course.begin).facts().shape](double t) {
      Shape there = shape;
      (task_.name == "a" ? there.a : there.d) = value_at(t);
      return census_heights(there, task_.im);
    };
    const Interval first = heights_at(scene.course.begin),
                   re = task_.re.value_or(Interval{-kInfinity, kInfinity});
    scene.course.length = std::max(1.0, first.high - first.low);
    scene.depth = [heights_at, re](Complex z, double t) {
      const Interval im = heights_at(t);
      return depth_in(Box{re.low, re.high, im.low, im.high}, z);
    };
    return trace_each(f, scene, task_.seeds);
  }

  const Target& target_;
  const BranchTask& task_;
  OwnCode code_;
  FunctionKind kind_;
  double sign_;
  bool exact_ = false;
  Recent<double, std::unique_ptr<Problem>, 3> problems_;
};

}  // namespace

Target with_value(Target target, const std::string& name, std::string value) {
  (!target.is_zeta() ? target.parameters[name]
   : name == "a"     ? target.a
                     : target.d) = std::move(value);
  return target;
}

std::vector<Reading> readings_of(const AnalyticFunction& f, const std::vector<Complex>& points) {
  std::vector<Reading> readings;
  readings.reserve(points.size());
  for (const Complex z : points) {
    const Sample sample = f.sample(z);
    readings.push_back({std::log(sample.value) + sample.log_scale, sample.relative_error()});
  }
  return readings;
}

Traced trace(const Target& target, const BranchTask& task, OwnCode code) {
  return BranchWork(target, task, code).run();
}

}  // namespace qzeros
