// A function that gives only values. The master runs its searches and starts, through ValueRounds.
// Only a sweep's starts are followed on a worker.
#include "job/problem/by_values.hpp"

#include <fmt/format.h>

#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "job/problem/value_function.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/follow/by_values.hpp"
#include "solver/values/start.hpp"

namespace qzeros {
namespace {

// Of the circle on which the zero was measured: the first rectangle, and how far it is off the
// zero.
constexpr double kRectangleInCircle = 0.25;
constexpr Complex kOffCentre(0.05, 0.02);

/// Stands in for the function on the paper's rectangles, which so cost no values.
class SeriesFunction final : public AnalyticFunction {
 public:
  explicit SeriesFunction(const CircleSeries& series) : series_(series) {}

  Sample sample(Complex z) const override {
    auto [value, slope] = series_.at((z - series_.centre) / series_.radius);
    slope /= series_.radius;
    return {value, slope, 4 * kEpsilon * std::abs(slope) * (std::abs(z) + series_.radius),
            series_.unit * std::numbers::ln2};
  }

 private:
  const CircleSeries& series_;
};

void add_rectangles(const CircleSeries& near, const LocateTask& task, Record& record,
                    Trace& trace) {
  const double half_width = kRectangleInCircle * near.radius;
  record.state = {record.z + kOffCentre * half_width, half_width};
  Trace own;
  run_variant(SeriesFunction(near), task.procedure, ++record.variant, record.state, own);
  trace.integrations = std::move(own.integrations);
  record.error_tenth = trace.integrations.back().error_tenth;
  record.value_ratio = trace.integrations.back().value_ratio;
}

class ValuesProblem final : public UserFunctionProblem, public GivenValues, public Following {
 public:
  ValuesProblem(const Target& target, const ValueFunction* f)
      : UserFunctionProblem(target, Surveying::kWhole), kind_(kind_of(target)), f_(f) {}

  void require_function(const std::string& source) const override {
    if (f_ != nullptr) return;
    throw InputError(
        source +
        (is_command()
             ? " names a command, which is run only when it is given with --command"
             : " names a C++ function or a Python function, which this program does not have"));
  }
  Result values(const ValuesTask& task) const override {
    require_function("the job");
    return f_->evaluate(task, target().parameters);
  }

  std::vector<Record> begin(const LocateTask& task) const override {
    std::vector<Record> records;
    for (std::size_t i = 0; i < task.points.size(); ++i) {
      ValueTable table(kMostStartValues);
      records.push_back(
          run_to_end(locate_by_values(table, task, i), table, [&](const auto& points) {
            return data_at(points, target().parameters);
          }).first);
    }
    return records;
  }

  std::vector<FollowedRoot> follow(const Root& root, const SweepStart& sweep,
                                   const ValueRules& rules) const override {
    std::vector<double> values;
    values.reserve(sweep.values.size());
    for (const std::string& value : sweep.values) values.push_back(to_double(value));
    const MovingValues f = [&](const std::vector<Complex>& points, double k) {
      Target there = target();
      there.parameters[sweep.name] = fmt::format("{}", k);
      return readings_of(ValuesProblem(there, f_).values({points}), kind_, rules);
    };
    return follow_by_values(f, to_double(sweep.first), root, values);
  }

  void check_job(Job& job) const override {
    if (job.digits > 0 || job.certify)
      throw InputError(
          "digits and certify need a formula, or a function that is a BallFunction too");
  }
  /// Values are taken for brief, so that a worker has its next point before it needs it.
  double seconds(const Task& task) const override {
    return std::holds_alternative<ValuesTask>(task.work) ? 0 : kUnknownSeconds;
  }

 private:
  bool is_command() const { return std::holds_alternative<CommandKind>(kind_); }

  std::vector<PointData> data_at(const std::vector<WantedPoint>& points,
                                 const Parameters& parameters) const {
    require_function("the job");
    ValuesTask task;
    for (const WantedPoint& point : points) task.points.push_back(point.z);
    const Result result = f_->evaluate(task, parameters);
    std::vector<PointData> data;
    for (std::size_t i = 0; i < points.size(); ++i)
      data.push_back(point_data(result, i, value_form(kind_).value().log));
    return data;
  }

  FunctionKind kind_;
  const ValueFunction* f_;
};

}  // namespace

ValueSearchOptions options_of(const ValueRules& rules, bool slopes) {
  return {.noise = {rules.noise, rules.absolute_noise},
          .poles = rules.poles,
          .cuts = rules.cuts,
          .resolution = rules.resolution,
          .most_values = rules.max_evaluations,
          .slopes = slopes};
}

std::vector<Reading> readings_of(const Result& values, const FunctionKind& kind,
                                 const ValueRules& rules) {
  const Noise noise{rules.noise, rules.absolute_noise};
  const bool logarithms = value_form(kind).value().log;
  std::vector<Reading> readings;
  readings.reserve(values.values.size());
  for (const Complex value : values.values) {
    const Complex log = logarithms ? value : std::log(value);
    readings.push_back({log, noise.relative + noise.absolute_part(log.real())});
  }
  return readings;
}

Steps<std::pair<Record, Trace>> locate_by_values(ValueTable& table, const LocateTask& task,
                                                 std::size_t place) {
  Record record;
  Trace trace;
  record.family = task.family;
  record.index = task.indices.first + static_cast<std::int64_t>(place);
  record.za = task.points.at(place);
  std::optional<MeasuredZero> zero;
  try {
    zero = co_await zero_from_start(table, record.za, options_of(task.values.value(), false));
  } catch (const Obstruction& obstruction) {
    record.note = obstruction.describe();
  }
  if (zero) {
    take_root(zero->root, record);
    trace.newton = zero->root.steps;
    if (!zero->near.c.empty()) add_rectangles(zero->near, task, record, trace);
  } else if (record.note.empty()) {
    record.note = "its steps led to no zero, and a search round the start found none";
  }
  co_return std::pair(record, trace);
}

std::unique_ptr<Problem> make_values_problem(const Target& target, const ValueFunction* f) {
  return std::make_unique<ValuesProblem>(target, f);
}

}  // namespace qzeros
