#include "solver/find/row_search.hpp"

#include <algorithm>
#include <optional>

#include "solver/find/newton_loop.hpp"
#include "solver/find/region.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

constexpr int kMostGuessSteps = 25;  // A guess that needs more lies in no row.
constexpr int kSpareGuesses = 12;    // That may fail, beyond one for each zero.
constexpr double kHandOver = 1e-3;  // Of `longest_step`: from so short a step on, `polish` goes on.
// Far above the usual margin of `same_root`. A zero that is taken twice would hide a missing one
// from the count, while one that is wrongly turned down is found by `search_box` afterwards.
constexpr double kRowMargin = 1e3;

/// Has the Newton steps of f over the factors z - ζ of the roots ζ within `near` of z. It has no
/// value farther than that from the box, where values may be far more costly.
class Deflated final : public AnalyticFunction {
 public:
  Deflated(const AnalyticFunction& f, const Box& box, const std::vector<Root>& roots, double near)
      : f_(f), box_(box), roots_(roots), near_(near) {}

  Sample sample(Complex z) const override {
    if (depth_in(box_, z) < -near_) return {kNaN, kNaN, kNaN};
    Sample s = f_.sample(z);
    for (const Root& root : roots_) {
      if (std::abs(z - root.z) < near_)
        s.derivative -= s.value * static_cast<double>(root.order) / (z - root.z);
    }
    return s;
  }

 private:
  const AnalyticFunction& f_;
  Box box_;
  const std::vector<Root>& roots_;
  double near_;
};

/// A zero near z that is not among the known ones.
std::optional<Root> approach(const AnalyticFunction& f, const Box& box, Complex z,
                             const std::vector<Root>& known, double longest) {
  const NewtonRun run = run_newton(
      Deflated(f, box, known, 2 * longest), z,
      {.most_steps = kMostGuessSteps, .longest_step = longest, .short_step = kHandOver * longest});
  if (run.end != NewtonEnd::kShortStep && run.end != NewtonEnd::kConverged) return std::nullopt;
  const Polished zero = polish(f, run.z, longest);
  const auto same = [&](const Root& root) { return same_root(root, zero, kRowMargin); };
  if (!zero.converged() || std::ranges::any_of(known, same)) return std::nullopt;
  return Root{zero.z, zero.error, 1, false, zero.steps};
}

}  // namespace

Findings search_rows(const AnalyticFunction& f, const Box& box, const std::vector<Root>& known,
                     double longest_step) {
  std::int64_t missing = 0;
  Complex sum;
  try {
    std::tie(missing, sum) = count_and_sum(f, box, longest_step);
  } catch (const Obstruction&) {
    return search_box(f, box, known);
  }
  for (const Root& root : known) {
    missing -= root.order;
    sum -= static_cast<double>(root.order) * root.z;
  }
  std::vector<Root> all = known;  // With those that the steps find outside the box.
  std::vector<Root> found;
  std::vector<Complex> guesses;
  for (std::int64_t spare = kSpareGuesses + missing; missing > 0 && spare > 0;) {
    // The mean of the missing zeros, pushed aside a little more after each failure.
    const auto turn = static_cast<double>(spare);
    if (guesses.empty()) {
      const Complex guess = sum / static_cast<double>(missing) +
                            std::polar(longest_step * std::fmod(turn * 0.618, 1.0) *
                                           static_cast<double>(missing - 1) / 4,
                                       turn);
      guesses.emplace_back(std::clamp(guess.real(), box.re_min, box.re_max),
                           std::clamp(guess.imag(), box.im_min, box.im_max));
    }
    const auto root = approach(f, box, guesses.back(), all, longest_step);
    guesses.pop_back();
    if (root) all.push_back(*root);
    if (!root || !box.contains(root->z)) {
      --spare;
      continue;
    }
    found.push_back(*root);
    --missing;
    sum -= root->z;
    if (all.size() == 1) continue;
    const auto distance = [&](const Root& x) { return std::abs(x.z - root->z); };
    const Complex neighbour = std::ranges::min_element(all.begin(), all.end() - 1, {}, distance)->z;
    const Complex gap = root->z - neighbour;
    for (const Complex next : {neighbour - gap, root->z + gap}) {
      const auto taken = [&](const Root& x) { return std::abs(x.z - next) < std::abs(gap) / 3; };
      if (box.contains(next) && std::ranges::none_of(all, taken)) guesses.push_back(next);
    }
  }
  if (missing == 0) return {found, {}};
  all = known;
  all.insert(all.end(), found.begin(), found.end());
  Findings findings = search_box(f, box, all);
  findings.roots.insert(findings.roots.end(), found.begin(), found.end());
  return findings;
}

}  // namespace qzeros
