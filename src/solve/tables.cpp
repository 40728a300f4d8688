#include "solve/tables.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "job/input/round_region.hpp"
#include "job/plan/branch_plan.hpp"
#include "job/problem/kind.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/report.hpp"
#include "qzeros/version.hpp"
#include "solve/branch_rows.hpp"
#include "solve/flat_row.hpp"

namespace qzeros {
namespace {

void tally(const Row& row, RegionRow& region) {
  const Record& r = row.record;
  if (r.status == Status::kFound) (r.order < 0 ? region.poles : region.zeros) += std::abs(r.order);
  if (r.status == Status::kUnresolved) ++region.unresolved;
  if (r.status == Status::kLeftStrip) ++region.left_strip;
  if (r.status == Status::kOutside) ++region.outside;
  if (row.refinement.certified) ++region.certified;
  if (!row.refinement.failure.empty()) ++region.unproved;
}

template <class Row>
class CountedRows {
 public:
  explicit CountedRows(const RowSink<Row>& sink) : sink_(sink) {}
  void add(const Row& row) {
    sink_(row);
    ++size_;
  }
  std::int64_t size() const { return size_; }

 private:
  const RowSink<Row>& sink_;
  std::int64_t size_ = 0;
};

class Tabulator {
 public:
  explicit Tabulator(const RowSinks& sinks)
      : zeros_(sinks.zeros),
        set_aside_(sinks.set_aside),
        integrations_(sinks.integrations),
        angles_(sinks.angles),
        newton_(sinks.newton),
        census_(sinks.census),
        regions_(sinks.regions) {}

  /// Whether the target is finished.
  bool add_target(const Job& job, std::size_t index, ResultStore& results,
                  const BranchPlan* branches) {
    const Target target = job.target(index);
    RegionRow region;
    region.a = target.shape().a;
    region.d = target.shape().d;
    region.a_text = target.a;
    region.d_text = target.d;
    region.function = target.formula;
    for (const auto& [name, value] : target.parameters) {
      if (name == kSamplesParameter) continue;
      region.parameters +=
          fmt::format("{}{}={}", region.parameters.empty() ? "" : ";", name, value);
    }
    if (!job.sweep_name.empty()) {
      std::tie(region.sweep, region.value_text) =
          std::tie(job.sweep_name, job.sweep_values[job.sweep_place(index)]);
      region.value = to_double(region.value_text);
    }
    const auto add_row = [&](const Row& row, std::int64_t branch) {
      ZeroRow flat = flatten(row);
      std::tie(flat.region, flat.a, flat.d) = std::tuple(regions_.size(), region.a, region.d);
      flat.value = region.value;
      flat.branch = branch;
      add_trace(job.traces ? decode_trace(row.record.trace) : Trace{}, flat);
      (row.record.status == Status::kFound ? zeros_ : set_aside_).add(flat);
      tally(row, region);
    };
    const Report report =
        branches != nullptr
            ? branches->report(index, add_row)
            : report_target(job, index, results, [&](const Row& row) { add_row(row, 0); });
    for (const auto& [box, winding, found, problem] : report.census) {
      census_.add({regions_.size(), box.re_min, box.re_max, box.im_min, box.im_max,
                   winding.has_value(), winding.value_or(0), found, problem});
      region.winding += winding.value_or(0);
    }
    const Box& box = report.region;
    std::tie(region.re_min, region.re_max, region.im_min, region.im_max) =
        std::tie(box.re_min, box.re_max, box.im_min, box.im_max);
    region.verdict = verdict_name(report.verdict);
    region.count_proved = report.count_proved;
    if (report.count_proved) {
      const Box& proved = report.proved;
      std::tie(region.proved_re_min, region.proved_re_max, region.proved_im_min,
               region.proved_im_max) =
          std::tie(proved.re_min, proved.re_max, proved.im_min, proved.im_max);
    }
    region.proof_note = report.proof_failure;
    region.remark = report.remark;
    if (job.sector) region.round_region = describe(*job.sector);
    region.evaluations = report.evaluations;
    region.least_pair = report.least_pair;
    if (branches != nullptr) annotate(*branches, index, region);
    regions_.add(region);
    unlisted_.insert(report.unlisted.begin(), report.unlisted.end());
    return report.finished;
  }

  const std::set<Key>& unlisted() const { return unlisted_; }

 private:
  void add_trace(const Trace& trace, ZeroRow& row) {
    row.integration_offset = integrations_.size();
    row.integration_count = std::ssize(trace.integrations);
    row.newton_offset = newton_.size();
    row.newton_count = std::ssize(trace.newton);
    for (const Integration& step : trace.integrations) {
      const RectangleIntegral& integral = step.integral;
      integrations_.add({.variant = step.variant,
                         .attempt = step.attempt,
                         .c = step.side_points,
                         .zna = step.anchor,
                         .zn = step.centre,
                         .rd = step.half_width,
                         .rad = step.half_width / 2,
                         .character = 1 - integral.zeros,
                         .fo = integral.roughness,
                         .z = integral.zero,
                         .vv = step.value_ratio,
                         .de = step.error_tenth,
                         .grade = grade_name(step.grade),
                         .angle_offset = angles_.size(),
                         .angle_count = std::ssize(integral.angles)});
      for (const Angle& angle : integral.angles) {
        angles_.add({static_cast<std::int16_t>(angle.point), static_cast<std::int16_t>(angle.part),
                     angle.value});
      }
    }
    for (const NewtonStep& step : trace.newton) newton_.add({step.z, step.log_abs, step.step});
  }

  CountedRows<ZeroRow> zeros_, set_aside_;
  CountedRows<IntegrationRow> integrations_;
  CountedRows<AngleRow> angles_;
  CountedRows<NewtonRow> newton_;
  CountedRows<CensusRow> census_;
  CountedRows<RegionRow> regions_;
  std::set<Key> unlisted_;
};

Attributes attributes_of(const Job& job, const RunFacts& facts, bool complete) {
  std::set<std::string> hosts;
  std::int64_t threads = 0;
  for (const RankRow& rank : facts.ranks) {
    hosts.insert(rank.host);
    threads = std::max<std::int64_t>(threads, rank.threads);
  }
  return {{"ranks", std::int64_t{std::ssize(facts.ranks)}},
          {"threads", threads},
          {"hosts", fmt::format("{}", fmt::join(hosts, ","))},
          {"slurm_job_id", facts.slurm_job_id},
          {"libraries", facts.libraries},
          {"started", facts.started},
          {"wall_seconds", facts.wall_seconds},
          {"checkpoint_seconds", facts.checkpoint_seconds},
          {"restored_tasks", facts.restored_tasks},
          {"program", std::string("qzeros")},
          {"version", std::string(kVersion)},
          {"format_version", std::int64_t{kFormatVersion}},
          {"complete", std::int64_t{complete ? 1 : 0}},
          {"job", to_toml(job.resolved)},
          {"digits", std::int64_t{job.digits}}};
}

/// Adds the members of a row to the columns, which it makes for the first row that it sees.
struct ColumnFiller {
  Table& table;
  std::size_t next = 0;

  template <class Value>
  ColumnFiller& operator()(const char* name, const Value& value) {
    if (next == table.size()) table.push_back({name, std::vector<Value>{}});
    std::get<std::vector<Value>>(table[next++].values).push_back(value);
    return *this;
  }
  ColumnFiller& label(const char* name, const std::string& value) { return (*this)(name, value); }
};

template <class Row>
RowSink<Row> sink_into(Table& table) {
  RowSink<Row> sink = [&table](const Row& row) {
    ColumnFiller filler{table};
    Row::columns(row, filler);
  };
  sink(Row{});  // So that a table without rows has its columns too.
  for (Column& column : table) std::visit([](auto& values) { values.clear(); }, column.values);
  return sink;
}

}  // namespace

Tabulated tabulate(const Job& job, ResultStore& results, const RunFacts& facts,
                   const RowSinks& sinks) {
  Tabulator tables(sinks);
  bool complete = true;
  const auto branches = job.branches ? std::make_unique<BranchPlan>(job, results) : nullptr;
  if (branches) {
    while (const auto planned = branches->next()) {
      if (const auto result = results.find(key_of(encode(planned->task))))
        branches->accept(*planned, decode_result(*result));
    }
    complete = branches->finished();
    for (const EventRow& event : event_rows(*branches)) sinks.events(event);
    for_each_curve_row(*branches, sinks.curves);
  }
  for (std::size_t i = 0; i < job.target_count(); ++i)
    complete = tables.add_target(job, i, results, branches.get()) && complete;
  for (const RankRow& rank : facts.ranks) sinks.ranks(rank);
  return {attributes_of(job, facts, complete), tables.unlisted()};
}

Tables tables_of(const Job& job, ResultStore& results, const RunFacts& facts) {
  Tables all;
  RowSinks sinks;
  sinks.each([&]<class Row>(const char* name, RowSink<Row>& sink) {
    sink = sink_into<Row>(all.tables[name]);
  });
  sinks.regions = [&all, add = sinks.regions](const RegionRow& region) {
    all.sound = all.sound && region.sound();
    add(region);
  };
  all.attributes = tabulate(job, results, facts, sinks).attributes;
  return all;
}

}  // namespace qzeros
