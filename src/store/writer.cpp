#include "qzeros/store/writer.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "job/input/round_region.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/report.hpp"
#include "qzeros/version.hpp"
#include "store/checksums.hpp"
#include "store/flat_row.hpp"
#include "store/posix_file.hpp"
#include "store/table.hpp"
#include "store/task_row.hpp"

namespace qzeros {
namespace {

using hdf5::NewFile;
using hdf5::TableWriter;

void tally(const Row& row, RegionRow& region) {
  const Record& r = row.record;
  if (r.status == Status::kFound) (r.order < 0 ? region.poles : region.zeros) += std::abs(r.order);
  if (r.status == Status::kUnresolved) ++region.unresolved;
  if (r.status == Status::kLeftStrip) ++region.left_strip;
  if (r.status == Status::kOutside) ++region.outside;
  if (row.refinement.certified) ++region.certified;
  if (!row.refinement.failure.empty()) ++region.unproved;
}

class Tables {
 public:
  explicit Tables(NewFile& file)
      : zeros_(file, "zeros"),
        set_aside_(file, "set_aside"),
        integrations_(file, "traces/integrations"),
        angles_(file, "traces/angles"),
        newton_(file, "traces/newton"),
        census_(file, "census"),
        regions_(file, "regions") {}

  /// Whether the target is finished.
  bool add_target(const Job& job, std::size_t index, ResultStore& results) {
    const Target target = job.target(index);
    RegionRow region;
    region.a = target.shape().a;
    region.d = target.shape().d;
    region.a_text = target.a;
    region.d_text = target.d;
    region.function = target.formula;
    for (const auto& [name, value] : target.parameters)
      region.parameters +=
          fmt::format("{}{}={}", region.parameters.empty() ? "" : ";", name, value);
    if (!job.sweep_name.empty()) {
      std::tie(region.sweep, region.value_text) =
          std::tie(job.sweep_name, job.sweep_values[job.sweep_place(index)]);
      region.value = to_double(region.value_text);
    }
    const Report report = report_target(job, index, results, [&](const Row& row) {
      ZeroRow flat = flatten(row);
      std::tie(flat.region, flat.a, flat.d) = std::tuple(regions_.size(), region.a, region.d);
      flat.value = region.value;
      add_trace(job.traces ? decode_trace(row.record.trace) : Trace{}, flat);
      (row.record.status == Status::kFound ? zeros_ : set_aside_).add(flat);
      tally(row, region);
    });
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
    regions_.add(region);
    unlisted_.insert(report.unlisted.begin(), report.unlisted.end());
    return report.finished;
  }

  const std::set<Key>& unlisted() const { return unlisted_; }

  void close() {
    zeros_.close();
    set_aside_.close();
    integrations_.close();
    angles_.close();
    newton_.close();
    census_.close();
    regions_.close();
  }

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

  TableWriter<ZeroRow> zeros_, set_aside_;
  TableWriter<IntegrationRow> integrations_;
  TableWriter<AngleRow> angles_;
  TableWriter<NewtonRow> newton_;
  TableWriter<CensusRow> census_;
  TableWriter<RegionRow> regions_;
  std::set<Key> unlisted_;
};

template <class Keys>
void write_task_results(NewFile& file, const std::string& name, const Keys& keys,
                        ResultStore& results) {
  TableWriter<TaskRow> tasks(file, name + "/tasks");
  file.add_group(name + "/results");
  hdf5::ColumnWriter bytes(file, name + "/results/bytes", hdf5::Type::kByte);
  for (const Key& key : keys) {
    const std::string result = results.find(key).value();
    tasks.add({key.low, key.high, result.size()});
    bytes.append(result.data(), result.size());
  }
  bytes.close();
  tasks.close();
}

void write_facts(NewFile& file, const RunFacts& facts) {
  TableWriter<RankRow> ranks(file, "ranks");
  std::set<std::string> hosts;
  std::int64_t threads = 0;
  for (const RankRow& rank : facts.ranks) {
    ranks.add(rank);
    hosts.insert(rank.host);
    threads = std::max<std::int64_t>(threads, rank.threads);
  }
  file.add_attribute("ranks", ranks.size());
  ranks.close();
  file.add_attribute("threads", threads);
  file.add_attribute("hosts", fmt::format("{}", fmt::join(hosts, ",")));
  file.add_attribute("slurm_job_id", facts.slurm_job_id);
  file.add_attribute("libraries", facts.libraries);
  file.add_attribute("started", facts.started);
  file.add_attribute("wall_seconds", facts.wall_seconds);
  file.add_attribute("checkpoint_seconds", facts.checkpoint_seconds);
  file.add_attribute("restored_tasks", facts.restored_tasks);
}

void write_contents(NewFile& file, const Job& job, Checkpoint& results, const RunFacts& facts) {
  Tables tables(file);
  bool complete = true;
  for (std::size_t i = 0; i < job.target_count(); ++i)
    complete = tables.add_target(job, i, results) && complete;
  tables.close();
  if (job.shard) {
    write_task_results(file, "shard", results.keys(), results);
  } else {
    write_task_results(file, "unlisted", tables.unlisted(), results);
  }
  write_facts(file, facts);
  file.add_attribute("program", std::string("qzeros"));
  file.add_attribute("version", std::string(kVersion));
  file.add_attribute("format_version", std::int64_t{kFormatVersion});
  file.add_attribute("complete", std::int64_t{complete ? 1 : 0});
  file.add_attribute("job", to_toml(job.resolved));
  file.add_attribute("digits", std::int64_t{job.digits});
}

}  // namespace

void write_result_file(const std::filesystem::path& path, const Job& job, Checkpoint& results,
                       const RunFacts& facts) {
  const std::filesystem::path temporary = path.string() + ".tmp";
  results.require_lock();
  std::filesystem::remove(temporary);  // A suspended run may still have it open.
  RemovalGuard guard(temporary);
  try {
    const hdf5::Silence silence;
    NewFile file(temporary);
    write_contents(file, job, results, facts);
    file.close();
  } catch (const hdf5::Error& error) {
    throw std::runtime_error(fmt::format("cannot write {}: {}", temporary.string(), error.what()));
  }
  if (results.lock_lost()) guard.release();  // The name is now that of the other run's file.
  results.require_lock();
  hdf5::add_seal(temporary);
  replace_durably(temporary, path);
}

std::string hdf5_version() {
  return fmt::format("{}.{}.{}", H5_VERS_MAJOR, H5_VERS_MINOR, H5_VERS_RELEASE);
}

}  // namespace qzeros
