#include "solver/row_search.hpp"

#include <algorithm>
#include <optional>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

constexpr int kMostGuessSteps = 25;
constexpr int kSpareGuesses = 12;   // That may fail, beyond one for each zero.
constexpr double kHandOver = 1e-3;  // Of `longest_step`: from so short a step on, `polish` goes on.
constexpr double kSameRowZero = 1e3;  // Times the sum of two errors.

/// Newton steps on f over the factors of the zeros that are known, so that none is found again.
std::optional<Root> approach(const AnalyticFunction& f, Complex z, const std::vector<Root>& known,
                             double longest) {
  for (int i = 0; i < kMostGuessSteps; ++i) {
    throw_if_stopped();
    Complex slope = f.sample(z).log_derivative();
    for (const Root& root : known) {
      if (std::abs(z - root.z) < 2 * longest)
        slope -= static_cast<double>(root.order) / (z - root.z);
    }
    const Complex step = 1.0 / slope;
    if (!is_finite(step)) break;
    z -= step * std::min(1.0, longest / std::abs(step));
    if (std::abs(step) > kHandOver * longest) continue;
    const Polished zero = polish(f, z, longest);
    const auto same = [&](const Root& root) {
      return std::abs(root.z - zero.z) <= kSameRowZero * (root.error + zero.error);
    };
    if (!zero.converged() || std::ranges::any_of(known, same)) break;
    return Root{zero.z, zero.error, 1, false, zero.steps};
  }
  return std::nullopt;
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
      guesses.push_back(sum / static_cast<double>(missing) +
                        std::polar(longest_step * std::fmod(turn * 0.618, 1.0) *
                                       static_cast<double>(missing - 1) / 4,
                                   turn));
    }
    const auto root = approach(f, guesses.back(), all, longest_step);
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
