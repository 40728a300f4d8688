// A function that gives only values. Its region is searched on the master, by ValueSurvey.
#include <fmt/format.h>

#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "job/problem/value_function.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/follow/by_values.hpp"
#include "solver/values/value_search.hpp"

namespace qzeros {
namespace {

/// Samples for the paper's procedure: from the function's derivative, or else from values nearby.
class SampledValues final : public AnalyticFunction {
 public:
  SampledValues(std::function<PointData(Complex)> at, double length)
      : at_(std::move(at)), length_(length) {}

  Sample sample(Complex z) const override {
    const PointData here = at_(z);
    const double unit = here.value.exponent;
    Sample s;
    if (is_finite(here.log_slope)) {
      s = {here.value.mantissa, here.value.mantissa * here.log_slope};
      // The value is that of a point which rounding has moved.
      s.error =
          4 * kEpsilon * (std::abs(s.value) + std::abs(s.derivative) * (std::abs(z) + length_));
    } else {
      s = CallableFunction([&](Complex w) { return (w == z ? here : at_(w)).value.in_units(unit); },
                           length_)
              .sample(z);
    }
    s.log_scale = unit * std::numbers::ln2;
    return s;
  }

 private:
  std::function<PointData(Complex)> at_;
  double length_;
};

class ValuesProblem final : public UserFunctionProblem {
 public:
  ValuesProblem(const Target& target, const ValueFunction* f)
      : UserFunctionProblem(target),
        f_(f),
        sampled_(
            [this](Complex z) {
              return data_at({z}, this->target().parameters, has_derivative())[0];
            },
            f == nullptr ? 1 : f->length()) {}

  void require_function(const std::string& source) const override {
    if (f_ != nullptr) return;
    throw InputError(
        source +
        (is_command()
             ? " names a command, which is run only when it is given with --command"
             : " names a C++ function or a Python function, which this program does not have"));
  }
  const AnalyticFunction& exact() const override { return sampled_; }
  Result values(const ValuesTask& task) const override {
    require_function("the job");
    return f_->evaluate(task, target().parameters);
  }

  std::vector<FollowedRoot> follow(const Root& root, const SweepStart& sweep) const override {
    std::vector<double> values;
    values.reserve(sweep.values.size());
    for (const std::string& value : sweep.values) values.push_back(to_double(value));
    const ValuesAt f = [&](const std::vector<Complex>& points, double k) {
      Parameters parameters = target().parameters;
      parameters[sweep.name] = fmt::format("{}", k);
      std::vector<Scaled> found;
      for (const PointData& data : data_at(points, parameters, false)) found.push_back(data.value);
      return found;
    };
    return follow_by_values(f, to_double(sweep.first), root.z, root.error, values);
  }

  bool searches_closed_boxes() const override { return true; }
  bool searches_by_values() const override { return true; }
  Census census(const Job& job) const override { return Census::tiling(box_of(job), 1); }

  /// Of a small box round a start, where the paper's procedure has failed.
  Searched search(const SearchTask& task) const override {
    ValueSearch search({task.box}, {});
    for (auto round = search.next_round(); !round.empty(); round = search.next_round()) {
      std::vector<Complex> points;
      points.reserve(round.size());
      for (const WantedPoint& point : round) points.push_back(point.z);
      const std::vector<PointData> data = data_at(points, target().parameters, false);
      for (std::size_t i = 0; i < points.size(); ++i) search.give(points[i], data[i]);
    }
    return {{search.findings().roots, search.findings().unresolved}, ""};
  }

  void check_job(const Job& job) const override {
    if (job.digits > 0 || job.certify) balls();
    if (is_command() && !job.sweep_name.empty())
      throw InputError("--sweep cannot set a parameter of a --command; run a job for each value");
  }
  Refiners refiners(const RootGuess& /*guess*/, Method /*method*/) const override { return {}; }
  ProvedPath prove_part(const ProofTask& task) const override { return {false, {}, task.from}; }
  /// They are taken for brief, so that a worker has its next point before it needs it.
  bool may_be_timed() const override { return false; }
  double seconds(const Task& task) const override {
    return std::holds_alternative<ValuesTask>(task.work) ? 0 : kUnknownSeconds;
  }

 private:
  const BallFunction& balls() const override {
    throw InputError("digits and certify need a formula, or a function that is a BallFunction too");
  }
  bool is_command() const { return target().formula.starts_with(kCommandPrefix); }
  bool has_derivative() const { return target().parameters.contains(kDerivativeParameter); }

  std::vector<PointData> data_at(const std::vector<Complex>& points, const Parameters& parameters,
                                 bool derivatives) const {
    require_function("the job");
    const Result result = f_->evaluate({points, derivatives}, parameters);
    std::vector<PointData> data;
    for (std::size_t i = 0; i < points.size(); ++i)
      data.push_back(point_data(result, i, parameters.contains(kLogParameter)));
    return data;
  }

  const ValueFunction* f_;
  SampledValues sampled_;
};

}  // namespace

std::unique_ptr<Problem> make_values_problem(const Target& target, const AnalyticFunction* f) {
  return std::make_unique<ValuesProblem>(target, dynamic_cast<const ValueFunction*>(f));
}

}  // namespace qzeros
