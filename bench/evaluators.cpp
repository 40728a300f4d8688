// Single evaluations on one core. report.py turns these times into ratios.
#include <benchmark/benchmark.h>
#include <hwy/targets.h>

#include "qzeros/function/formula.hpp"
#include "qzeros/qzeros.hpp"
#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace {

using namespace qzeros;

constexpr Complex kPoint(25, 1420);
// As accurate as the saddle-point form says that it is here, and no more.
constexpr long kSeriesBits = 38;

void series(benchmark::State& state) {
  const SharpZeta zeta("1000000", "2");
  Ball value;
  for ([[maybe_unused]] auto round : state) value = zeta.enclose(to_ball(kPoint), kSeriesBits);
  if (acb_rel_accuracy_bits(value) < kSeriesBits - 2) state.SkipWithError("the series fell short");
}

/// The whole of ζ#, with its derivative and error.
void saddle(benchmark::State& state) {
  const SharpZeta zeta("1000000", "2");
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(zeta.by_saddle(kPoint));
}

/// The sum that the solver calls, with the choice of its nodes.
void sum(benchmark::State& state, std::int64_t targets) {
  hwy::SetSupportedTargetsForTest(targets);
  for ([[maybe_unused]] auto round : state) benchmark::DoNotOptimize(saddle_sum({1e6, 2}, kPoint));
  state.SetLabel(saddle_instruction_set());
  hwy::SetSupportedTargetsForTest(0);
}

void combustion(benchmark::State& state) {
  for ([[maybe_unused]] auto round : state) {
    const Formula f("z^2 - 0.19435*z + 1000.41*exp(-0.005*z) + 522463");
    const Solution solution = find_zeros(f, {-15000, 5000, -15000, 15000});
    if (solution.zeros.size() != 24 || !solution.complete()) state.SkipWithError("wrong zeros");
  }
}

}  // namespace

BENCHMARK(series)->Iterations(1)->UseRealTime();
BENCHMARK(saddle)->UseRealTime();
BENCHMARK_CAPTURE(sum, vector, 0)->UseRealTime();
BENCHMARK_CAPTURE(sum, scalar, HWY_SCALAR | HWY_EMU128)->UseRealTime();
BENCHMARK(combustion)->UseRealTime();
BENCHMARK_MAIN();
