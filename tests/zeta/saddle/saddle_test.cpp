#include <fmt/format.h>
#include <hwy/targets.h>

#include "qzeros/zeta/saddle.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

/// |x/y - 1|, in long doubles, since the logs are large.
double relative_difference(const Sample& x, std::complex<long double> log_y) {
  const std::complex<long double> value = x.value;
  return static_cast<double>(
      std::abs(value * std::exp(static_cast<long double>(x.log_scale) - log_y) - 1.0L));
}

std::complex<long double> log_of(const Ball& value) {
  Ball log;
  acb_log(log, value, 128);
  const Complex high = midpoint(log);
  return std::complex<long double>(high) +
         std::complex<long double>(midpoint(difference(log, to_ball(high), 128)));
}

SharpZeta random_zeta(Random& random, double highest) {
  const double d = random.log_between(0.05, 100);
  const double top = random.log_between(8, highest);
  return {fmt::format("{:.6g}", top * top * d / (2 * kPi)), fmt::format("{:.4g}", d)};
}

}  // namespace

TEST_CASE("both evaluators meet the reference values", "[zeta]") {
  for (const auto& row : data_rows("values.csv")) {
    CAPTURE(row);
    const SharpZeta zeta(row[0], row[1]);
    const Complex k(std::stod(row[2]), std::stod(row[3]));
    const std::complex<long double> expected(std::stold(row[4]), std::stold(row[5]));
    const Sample sample = zeta.sample(k);
    CHECK(relative_difference(sample, expected) <=
          sample.relative_error() + kEpsilon * std::abs(sample.log_scale));
    CHECK(sample.relative_error() < 1e-10);
    if (zeta.shape().a > 1e4 || k.imag() > 200) continue;
    Ball log;
    acb_log(log, enclose_relative(zeta, to_ball(k), 80, 4000), 120);
    CHECK(mag_get_d(upper_bound(difference(log, to_ball(row[4], row[5], 120), 120))) < 2e-22);
  }
}

TEST_CASE("the saddle-point form is within its error of the series", "[zeta]") {
  Random random(3);
  int accurate = 0;
  constexpr int kTrials = 250;
  for (int trial = 0; trial < kTrials; ++trial) {
    const SharpZeta zeta = random_zeta(random, 250);
    const double top = zeta.shape().strip_top();
    const double y = random.between(0, trial % 3 == 0 ? std::min(top, 35.0) : 1.02 * top);
    const double re =
        std::array{random.between(-2, 3), random.between(-0.3, 0.3) * top,
                   random.between(0.6, 1.1) * y, random.between(-1, 1.3) * top}[trial % 4];
    const Complex k(re, trial % 10 == 0 ? -y : y);
    CAPTURE(zeta.shape().a, zeta.shape().d, k);
    const auto saddle = zeta.by_saddle(k);
    if (!saddle || !(saddle->relative_error() < 0.1)) continue;
    CHECK(relative_difference(*saddle, log_of(enclose_relative(zeta, to_ball(k), 60, 1 << 14))) <=
          saddle->relative_error() + 2 * kEpsilon * std::abs(k));
    if (saddle->relative_error() > 1e-10) continue;
    ++accurate;
    if (trial % 5 != 0) continue;
    const Complex slope = sample_by_balls(zeta, k, -50, 1 << 14).log_derivative();
    CHECK(std::abs(saddle->log_derivative() - slope) < 1e-8 * (1 + std::norm(slope)));
  }
  CHECK(accurate > kTrials * 3 / 4);
}

TEST_CASE("split terms, cancelling residues and the corners of the strip keep the value",
          "[zeta]") {
  struct Case {
    const char* a;
    const char* d;
    Complex k;
  };
  for (const auto& [a, d, k] : {Case{"1e6", "30", {0.7, 430}},
                                {"1e6", "30", {9, 450}},
                                {"422.37", "0.1", {73.9869, 88}},
                                {"60", "0.1", {59, 61}},
                                {"11871.68", "67.5489", {-1.772, 33.2235}},
                                {"568.4", "0.0796", {170.52798, 179.869293}}}) {
    CAPTURE(a, d, k);
    const SharpZeta zeta(a, d);
    const Sample saddle = zeta.by_saddle(k).value();
    CHECK(saddle.relative_error() < 1e-8);
    CHECK(relative_difference(saddle, log_of(enclose_relative(zeta, to_ball(k), 60, 1 << 14))) <=
          saddle.relative_error());
  }
  // Here it has no value, and must not make one up.
  CHECK_FALSE(SharpZeta("18.12", "0.0697").by_saddle({-12.81624, 40.165936}));
  CHECK(saddle_sum({422.37, 0.1}, {73.9869, 88}).value().cancels);
  CHECK(saddle_sum(kClassicalShape, {0, 1e5}).value().nodes < 2000);  // Of 16,000 poles.
}

TEST_CASE("the saddle-point form holds where its saddle meets the diagonal", "[zeta]") {
  for (const auto& [a, k] : {std::pair{"100", Complex(70.272, 68.514)},
                             {"100", {74.216, 73.765}},
                             {"100", {72.881, 72.384}}}) {
    CAPTURE(a, k);
    const SharpZeta zeta(a, "0.1");
    const Sample saddle = zeta.by_saddle(k).value();
    CHECK(saddle.relative_error() < 1e-10);
    CHECK(relative_difference(saddle, log_of(enclose_relative(zeta, to_ball(k), 60, 1 << 14))) <=
          saddle.relative_error());
  }
}

TEST_CASE("every instruction set gives the same value", "[zeta]") {
  const Shape shape{1e6, 2};
  for (const Complex k : {Complex(25, 1420), Complex(0.3, 5), Complex(1, 300)}) {
    const Sample best = saddle_sum(shape, k).value().sample;
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
      hwy::SetSupportedTargetsForTest(target);
      const std::string name = saddle_instruction_set();
      const Sample other = saddle_sum(shape, k).value().sample;
      hwy::SetSupportedTargetsForTest(0);
      CAPTURE(name, k);
      CHECK(std::abs(other.value * std::exp(other.log_scale - best.log_scale) - best.value) <=
            2 * best.error);
      if (name.starts_with("AVX")) CHECK(other.value == best.value);
    }
  }
}
