// Following a root of a formula as one of its parameters moves. Each task goes from the sweep's
// first value to its own, so it depends on no other, and the values between make no difference.
#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "job/work/work.hpp"
#include "qzeros/function/errors.hpp"
#include "solver/find/newton_loop.hpp"

namespace qzeros {
namespace {

constexpr double kFirstPart = 1e-7;  // Of the whole way; steps then at most double.
constexpr double kLeastPart = 1e-13;
constexpr int kMostFollowSteps = 100'000;
// A correction must be small against the step's move, and against the distance to another root.
constexpr double kOfMove = 0.05;
constexpr double kOfClearance = 0.03;
constexpr double kFollowNoise = 1e3;  // Times the error of a root: below this it has not moved.

struct Corrected {
  Complex z;
  double error = 0;
  double clearance = kInfinity;
};

/// Newton's steps for a root of that multiplicity, as long as each is far shorter than the last.
std::optional<Corrected> correct_root(const AnalyticFunction& f, Complex z, int order) {
  const NewtonRun run = run_newton(f, z, {.order = order, .most_steps = 8});
  if (run.end != NewtonEnd::kConverged) return std::nullopt;
  Corrected result{run.z, run.error};
  for (std::size_t i = 1; i < run.iterates.size(); ++i) {
    const double last = std::abs(run.iterates[i - 1].step);
    const double length = std::abs(run.iterates[i].step);
    if (length <= 16 * run.error) break;
    if (!(length < last / 4)) return std::nullopt;
    // The steps converge quadratically, at a rate that tells how far the next root is.
    if (i == 1) result.clearance = last * last / length;
  }
  return result;
}

}  // namespace

void follow_root(const Target& target, const SweepStart& sweep, Record& record) {
  const double from = to_double(sweep.first);
  const double to = to_double(target.parameters.at(sweep.name));
  Target moving = target;
  Complex z = record.z;
  Complex velocity;
  double part = 0;
  double step = kFirstPart;
  for (int i = 0; part < 1 && i < kMostFollowSteps && step > kLeastPart; ++i) {
    throw_if_stopped();
    const double next = std::min(1.0, part + step);
    moving.parameters[sweep.name] =
        next == 1 ? target.parameters.at(sweep.name) : fmt::format("{}", from + next * (to - from));
    const Complex guess = z + velocity * (next - part);
    const auto found = correct_root(make_problem(moving)->exact(), guess, record.order);
    const double correction = found ? std::abs(found->z - guess) : kInfinity;
    // The first step has no velocity to go by, and nor has one at which the root turns round.
    const bool smooth =
        found && (step <= 4 * kFirstPart ||
                  correction <= kOfMove * std::abs(found->z - z) + kFollowNoise * found->error);
    if (!found || !smooth || correction > kOfClearance * found->clearance) {
      step /= 3;
      continue;
    }
    velocity = (found->z - z) / (next - part);
    const double strain = std::max(
        correction / (kOfMove * std::abs(found->z - z) + kFollowNoise * found->error + 1e-300),
        correction / (kOfClearance * found->clearance));
    step = (next - part) * (step <= 4 * kFirstPart ? 2 : std::clamp(0.7 / strain, 0.7, 2.0));
    std::tie(part, z, record.path_reach) =
        std::tuple(next, found->z, kOfClearance * found->clearance);
  }
  record.path_end = z;
  if (part == 1) return;
  record.status = Status::kUnresolved;
  record.note = fmt::format(
      "it was lost near {} at {} = {:.8g}, where it meets another root, a cut or a singularity",
      spell(z), sweep.name, from + part * (to - from));
}

}  // namespace qzeros
