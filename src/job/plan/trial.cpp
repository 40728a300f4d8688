// A job that may be short is simply run. Of a longer one, three kinds of work are sampled: finding
// the zeros, refining them, and proving the count. Each kind's time by the cost model is multiplied
// by what its samples took over what the model says of them.
#include "job/plan/trial.hpp"

#include <algorithm>
#include <chrono>
#include <cstring>
#include <future>

#include "base/forked_copy.hpp"
#include "base/run_context.hpp"
#include "job/plan/plan.hpp"
#include "job/plan/task_patterns.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/schedule.hpp"

namespace qzeros {
namespace {

// In seconds on the clock.
constexpr double kWholeTrialSeconds = 2, kTrialSeconds = 4, kAnswerSeconds = 4.65;
constexpr double kLongestWholeTrial = 6;  // By the model. A longer job is sampled at once.
constexpr std::size_t kSampledTargets = 8;
constexpr std::size_t kMostSamples = 64;  // Of one kind.
// Listing the tasks of more zeros takes too long, so the first tasks stand for all.
constexpr std::size_t kMostListedTasks = 20'000;

double processor_seconds() { return static_cast<double>(std::clock()) / CLOCKS_PER_SEC; }

/// False if the time ran out first.
bool ends_within(double seconds, const std::function<void()>& work) {
  RunContext context;
  auto running = std::async(std::launch::async, [&] {
    const RunContext::Entry entry(&context);
    work();
  });
  const bool late =
      running.wait_for(std::chrono::duration<double>(seconds)) == std::future_status::timeout;
  if (late) context.stop();
  try {
    running.get();
  } catch (const Stopped&) {
    if (!late) throw;
    return false;
  }
  return true;
}

void run_unsaved(const Job& job) {
  MemoryStore store;
  Schedule schedule(job, store);
  while (const auto next = schedule.next()) schedule.accept(next->id, run_encoded_task(next->task));
}

/// The tasks of one kind, and the times of some of them.
class WorkSample {
 public:
  /// The task stands for `copies` like it.
  void add(Task task, double copies) {
    const double cost = estimate_seconds(task);
    if (!(cost > 0)) return;
    total_ += cost * copies;
    tasks_.push_back({std::move(task), cost, total_});
  }

  /// Draws tasks by their share of the cost, evenly spread. `use` also learns how many tasks like
  /// this one the job has for each that is drawn.
  void run(double seconds,
           const std::function<void(const Task&, const Result&, double)>& use = {}) {
    constexpr double kGoldenPart = 0.6180339887498949;
    double begun = 0, cost = 0;
    const bool ended = tasks_.empty() || ends_within(seconds, [&] {
                         std::map<const Item*, std::pair<double, Result>> done;
                         for (double place = 0.5; drawn_ < kMostSamples;
                              place = std::fmod(place + kGoldenPart, 1)) {
                           const Item& item =
                               *std::ranges::lower_bound(tasks_, place * total_, {}, &Item::sum);
                           std::tie(begun, cost) = std::pair(processor_seconds(), item.cost);
                           if (!done.contains(&item)) {
                             Result result = run_task(item.task);
                             done[&item] = {processor_seconds() - begun, std::move(result)};
                           }
                           ratios_ += done[&item].first / cost;
                           ++drawn_;
                           if (use) use(item.task, done[&item].second, total_ / cost);
                         }
                       });
    // A task that was cut short counts only if it had a fair part of the time.
    const double spent = processor_seconds() - begun;
    if (!ended && cost > 0 && (drawn_ == 0 || spent > seconds / 3)) cut_ratio_ = spent / cost;
  }

  /// Real time over the model's. `expected` serves where the samples say nothing.
  double slowness(double expected) const {
    if (!outlasted()) return drawn_ == 0 ? expected : ratios_ / drawn();
    return (ratios_ + std::max(cut_ratio_, expected)) / (drawn() + 1);
  }
  double model_seconds() const { return total_; }
  double drawn() const { return static_cast<double>(drawn_); }
  bool outlasted() const { return cut_ratio_ > 0; }

 private:
  struct Item {
    Task task;
    double cost;
    double sum;  ///< Of the costs of all tasks up to this one, with their copies.
  };

  std::vector<Item> tasks_;
  double total_ = 0, ratios_ = 0;
  std::size_t drawn_ = 0;
  double cut_ratio_ = 0;  ///< That of a task which did not end, so far.
};

class Sampler {
 public:
  explicit Sampler(const Job& job) : job_(job) {
    const std::size_t count = std::min(job.target_count(), kSampledTargets);
    for (std::size_t i = 0; i < count; ++i) {
      list_tasks((2 * i + 1) * job.target_count() / (2 * count),
                 static_cast<double>(job.target_count()) / static_cast<double>(count));
    }
  }

  void run(double seconds) {
    const auto end = std::chrono::steady_clock::now() + std::chrono::duration<double>(seconds);
    const auto left = [&] {
      return std::chrono::duration<double>(end - std::chrono::steady_clock::now()).count();
    };
    const bool refines = job_.digits > 0 || job_.certify;
    finding_.run(left() / (refines ? 4 : 1),
                 [&](const Task& task, const Result& result, double like) {
                   if (refines) list_refinement(task.target, result, like);
                 });
    refining_.run(left() / (job_.prove ? 2 : 1));
    proving_.run(left());
  }

  void correct(Trial& trial) const {
    const double speed = finding_.slowness(1);
    double& seconds = trial.estimate.core_seconds;
    trial.basis = Trial::Basis::kSamples;
    if (std::isnan(seconds)) {
      seconds =
          finding_.model_seconds() * finding_.slowness(0) +
          refining_.model_seconds() * refining_.slowness(0) / std::max(1.0, finding_.drawn()) +
          proving_.model_seconds() * proving_.slowness(0);
      if (finding_.outlasted() || refining_.outlasted() || proving_.outlasted())
        trial.basis = Trial::Basis::kAtLeast;
      return;
    }
    Job less = job_;
    set_work(less, job_.digits, job_.certify);
    const double unproved = estimate_job(less).core_seconds;
    set_work(less, 0, false);
    const double plain = estimate_job(less).core_seconds;
    seconds = plain * speed + (unproved - plain) * refining_.slowness(speed) +
              (seconds - unproved) * proving_.slowness(speed);
  }

 private:
  static void set_work(Job& job, int digits, bool certify) {
    std::tie(job.digits, job.certify, job.prove) = std::tuple(digits, certify, false);
    for (Job& window : job.windows) set_work(window, digits, certify);
  }

  void list_tasks(std::size_t index, double copies) {
    Plan plan(job_, index);
    for (std::size_t i = 0; i < kMostListedTasks; ++i) {
      auto planned = plan.next();
      if (!planned) break;
      // The values of a sweep share one task.
      const auto* locate = std::get_if<LocateTask>(&planned->task.work);
      const std::size_t values = locate != nullptr ? locate->sweep.values.size() : 1;
      finding_.add(std::move(planned->task), copies / std::max(1.0, static_cast<double>(values)));
    }
    if (!job_.prove || plan.finished()) return;
    const Job& window = job_.window_of(index);
    const Box box = box_to_prove(window, plan.problem().census(window).region(), 0);
    const CountProof proof(plan.problem().part<ProofRules>(), box, job_.method, job_.sector);
    for (const ProofTask& task : proof.tasks())
      proving_.add({job_.target(index), task}, job_.shard ? copies / job_.shard->count : copies);
  }

  /// One task, for a root of the result and those that would be refined with it.
  void list_refinement(const Target& target, const Result& result, double copies) {
    std::vector<Root> roots;
    for (const Record& x : result.records) {
      if (x.status == Status::kFound) roots.push_back({x.z, x.error, x.order, false, {}});
    }
    if (roots.empty()) return;
    const auto problem = make_problem(target);
    const RefineTask pattern = refine_pattern(job_);
    const auto group = [&](const Root& x) {
      return problem->part<ProofRules>().group_of(x.z, pattern);
    };
    const Root& first = roots[roots.size() / 2];

    const std::optional<double> its_group = group(first);
    RefineTask task = pattern;
    std::tie(task.z, task.error, task.order) = std::tie(first.z, first.error, first.order);
    std::ranges::copy_if(roots, std::back_inserter(task.more), [&](const Root& x) {
      return &x != &first && its_group && group(x) == its_group;
    });
    const double part =
        static_cast<double>(1 + task.more.size()) / static_cast<double>(roots.size());
    refining_.add({target, std::move(task)}, copies / part);
  }

  const Job& job_;
  WorkSample finding_, refining_, proving_;
};

Trial timed(const Job& job, Trial trial) {
  const double begun = processor_seconds();
  const bool whole = !(trial.estimate.core_seconds > kLongestWholeTrial);
  if (whole && ends_within(kWholeTrialSeconds, [&] { run_unsaved(job); })) {
    trial.estimate.core_seconds = processor_seconds() - begun;
    trial.basis = Trial::Basis::kWhole;
    return trial;
  }
  const double least = processor_seconds() - begun;
  Sampler sampler(job);
  sampler.run(kTrialSeconds - (whole ? kWholeTrialSeconds : 0));
  sampler.correct(trial);
  trial.estimate.core_seconds = std::max(trial.estimate.core_seconds, least);
  return trial;
}

}  // namespace

// One call of Arb can take hours and cannot be stopped, so the trial is a process that can be
// killed.
Trial try_job(const Job& job) {
  Trial trial{estimate_job(job)};
  if (gives_values(kind_of(job))) return trial;
  const auto [bytes, late] = in_forked_copy(
      [&] {
        const Trial told = timed(job, trial);
        return std::string(reinterpret_cast<const char*>(&told), sizeof told);
      },
      kAnswerSeconds);
  // If it failed, the real run will say why.
  if (bytes.size() == sizeof trial) std::memcpy(&trial, bytes.data(), sizeof trial);
  if (late && std::isnan(trial.estimate.core_seconds)) {
    trial.estimate.core_seconds = kTrialSeconds;
    trial.basis = Trial::Basis::kAtLeast;
  }
  return trial;
}

const char* describe(Trial::Basis basis) {
  switch (basis) {
    case Trial::Basis::kWhole:
      return "as the whole job took on this processor";
    case Trial::Basis::kSamples:
      return "from some of its tasks, timed on this processor";
    case Trial::Basis::kAtLeast:
      return "and perhaps far more: a task did not end in the trial";
    default:
      return "by a model of another processor; nothing was timed";
  }
}

std::vector<std::pair<const char*, double>> figures_of(const Estimate& estimate) {
  return {{"zeros", std::round(estimate.zeros)},
          {"core_seconds", estimate.core_seconds + estimate.writing_seconds},
          {"master_bytes", estimate.master_bytes},
          {"worker_bytes", estimate.worker_bytes},
          {"file_bytes", std::isnan(estimate.zeros) ? kNaN : estimate.file_bytes}};
}

}  // namespace qzeros
