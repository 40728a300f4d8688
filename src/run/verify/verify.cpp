// The tasks of a verification: one for each chosen row, and for a whole file also the counts.
#include "qzeros/run/verify.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/progress.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/store/checkpoint.hpp"
#include "run/verify/audit.hpp"
#include "solve/flat_row.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kClaimsAtOnce = 1024;
/// Stands for the job in a verification's checkpoint. Each result is stored under all that it
/// checks, so a changed file is checked again where it has changed.
constexpr const char* kVerificationMark = "# qzeros verify\n";

class Verifier final : public TaskSource {
 public:
  Verifier(const ResultFile& file, const std::vector<std::size_t>& rows,
           const VerifyOptions& options, ResultStore* store)
      : file_(file),
        job_(resolve_job(file.job())),
        audit_(file, job_, rows, options),
        rows_(rows),
        method_(options.method),
        store_(store),
        left_(rows.size() + audit_.tasks().size()) {}

  /// The counts first, and then from the last row down, since the highest zeros cost most.
  std::optional<Assignment> next() override {
    while (left_ > 0) {
      throw_if_stopped();
      const std::size_t id = --left_;
      auto task = id < rows_.size() ? task_of(rows_[id]) : audit_.tasks()[id - rows_.size()];
      if (!task) continue;
      task->series_only = method_ == Method::kSeries;
      std::string bytes = encode(*task);
      const Key key = key_of(bytes);
      if (const auto result = store_ != nullptr ? store_->find(key) : std::nullopt) {
        ++outcome_.restored;
        take(id, decode_result(*result));
        continue;
      }
      running_[id] = key;
      return Assignment{id, std::move(bytes), false};
    }
    return std::nullopt;
  }

  void accept(std::uint64_t id, std::string_view bytes) override {
    ++done_;
    const Key key = running_.extract(id).mapped();
    if (store_ != nullptr) store_->add(key, bytes);
    take(id, decode_result(bytes));
  }

  void show(ProgressDisplay& display) const {
    display.update(done_, static_cast<double>(done_), static_cast<double>(outcome_.restored),
                   static_cast<double>(rows_.size() + audit_.tasks().size()));
  }

  Verification finish() {
    std::ranges::sort(zeros_);
    for (std::size_t i = 1; i < zeros_.size(); ++i) {
      if (zeros_[i].first != zeros_[i - 1].first) continue;
      const std::string reason =
          fmt::format("it is the same zero as row {}", zeros_[i - 1].second + 1);
      const auto failed = std::ranges::find(outcome_.failures, zeros_[i].second, &Failure::row);
      if (failed == outcome_.failures.end()) {
        fail(zeros_[i].second, reason);
      } else {
        failed->reason = failed->undecided ? reason : failed->reason + "; " + reason;
        failed->undecided = false;
      }
    }
    std::ranges::sort(outcome_.failures, {}, &Failure::row);
    audit_.finish(outcome_);
    for (const std::string& part : file_.changed_parts())
      outcome_.faults.push_back(part + " does not match its checksum");
    return outcome_;
  }

 private:
  std::optional<Task> task_of(std::size_t place) {
    const ZeroRow& row = row_at(place);
    if (const std::string fault = fault_of_row(job_, row); !fault.empty()) {
      fail(place, fault);
      return std::nullopt;
    }
    std::optional<Task> task(std::in_place);
    task->target = job_.target(row.region);
    task->work = VerifyTask{refinement_of(row), order_of(row), method_, name_of(row),
                            row.grade == grade_name(Grade::kCluster)};
    return task;
  }

  void take(std::size_t id, const Result& result) {
    if (id >= rows_.size()) return audit_.accept(id - rows_.size(), result);
    const std::size_t place = rows_[id];
    const Refinement& checked = result.refinement;
    const ZeroRow& row = row_at(place);
    std::string failure = checked.failure;
    if (const std::string digits = fault_of_digits(job_, row);
        !digits.empty() && (failure.empty() || failure.starts_with(kUndecided)))
      failure = digits;
    if (is_finite(checked.z))
      zeros_.push_back({{row.region, row.kind == "pole", checked.z.imag(), checked.z.real(),
                         key_of(checked.re + checked.im).low},
                        place});
    if (!failure.empty()) return fail(place, failure);
    if (checked.certified) ++outcome_.certificates;
    outcome_.largest_distance = std::max(outcome_.largest_distance, checked.error);
  }

  const ZeroRow& row_at(std::size_t place) {
    if (place < first_ || place >= first_ + chunk_.size()) {
      first_ = place - std::min(place, kClaimsAtOnce / 2);
      chunk_ = file_.rows(ZeroTable::kZeros, first_,
                          std::min(kClaimsAtOnce, file_.size(ZeroTable::kZeros) - first_));
    }
    return chunk_[place - first_];
  }

  void fail(std::size_t place, const std::string& reason) {
    outcome_.failures.push_back({place, row_at(place), reason, reason.starts_with(kUndecided)});
  }

  const ResultFile& file_;
  Job job_;
  Audit audit_;
  const std::vector<std::size_t>& rows_;
  Method method_;
  ResultStore* store_;
  std::size_t left_;
  std::map<std::uint64_t, Key> running_;
  std::int64_t done_ = 0;
  std::size_t first_ = 0;
  std::vector<ZeroRow> chunk_;
  /// The region, the kind and the true root in doubles and as a hash of its digits; and the row.
  std::vector<std::pair<std::tuple<std::int64_t, bool, double, double, std::uint64_t>, std::size_t>>
      zeros_;
  Verification outcome_;
};

void open_checkpoint(const std::filesystem::path& path, std::optional<Checkpoint>& checkpoint) {
  std::error_code ignored;
  const bool foreign = std::filesystem::exists(path, ignored) &&
                       !std::filesystem::is_empty(path, ignored) && !Checkpoint::recognises(path);
  try {
    if (!foreign) checkpoint.emplace(path, Checkpoint::Access::kWrite);
  } catch (const std::system_error& error) {
    throw InputError(fmt::format("{}; choose another place with --checkpoint", error.what()));
  }
  if (!checkpoint || (!checkpoint->job().empty() && checkpoint->job() != kVerificationMark))
    throw InputError(path.string() + " is no checkpoint of a verification, and is kept");
  checkpoint->resume(kVerificationMark);
}

}  // namespace

Verification verify_file(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, const VerifyOptions& options) {
  std::optional<Checkpoint> checkpoint;
  if (!options.checkpoint.empty()) open_checkpoint(options.checkpoint, checkpoint);
  Verifier verifier(file, rows, options, checkpoint ? &*checkpoint : nullptr);
  ProgressDisplay display;
  double saved_at = 0;
  try {
    master.run(verifier, options.threads, [&] {
      if (display.elapsed() >= options.time_limit) throw Stopped();
      if (checkpoint && display.elapsed() >= saved_at + RunOptions().checkpoint_interval) {
        checkpoint->save();
        saved_at = display.elapsed();
      }
      verifier.show(display);
    });
  } catch (const Stopped&) {
    if (!checkpoint) throw;
    checkpoint->save();
    log::warning(fmt::format("stopped early; what was checked is in {}, so continue with --resume",
                             options.checkpoint.string()));
    throw;
  }
  if (checkpoint) checkpoint->discard();
  return verifier.finish();
}

Verification verify_rows(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, int threads) {
  VerifyOptions options;
  options.threads = threads;
  return verify_file(master, file, rows, options);
}

}  // namespace qzeros
