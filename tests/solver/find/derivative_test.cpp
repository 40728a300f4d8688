#include "qzeros/qzeros.hpp"
#include "solver/values/by_values.hpp"
#include "solver/values/planted.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

/// That of the planted root which is nearest to z, without the noise.
Complex planted_derivative(PlantedFunction f, Complex z) {
  const auto own =
      std::ranges::min_element(f.roots, {}, [&](const auto& x) { return std::abs(x.z - z); });
  const PlantedFunction::Root root = *own;
  f.roots.erase(own);
  f.noise = f.floor = 0;
  return f(root.z) * std::pow(f.box.half_diagonal(), -root.order);
}

class PlantedWithSlope final : public AnalyticFunction {
 public:
  explicit PlantedWithSlope(const PlantedFunction& f) : f_(f) {}

  Sample sample(Complex z) const override {
    // Newton's steps may end on a root, where the sum below has no value.
    for (const auto& root : f_.roots) {
      if (z == root.z && root.order == 1) return {0, planted_derivative(f_, z)};
    }
    Complex slope = f_.rate;
    for (const auto& root : f_.roots) slope += static_cast<double>(root.order) / (z - root.z);
    const Complex value = f_(z);
    return {value, value * slope, 100 * kEpsilon * std::abs(value)};
  }

 private:
  const PlantedFunction& f_;
};

std::size_t planted_simple_roots(const PlantedFunction& f) {
  return std::ranges::count_if(
      f.roots, [&](const auto& x) { return std::abs(x.order) == 1 && f.box.contains(x.z); });
}

}  // namespace

TEST_CASE("A search by values gives each simple root its derivative within the error", "[solver]") {
  std::size_t clean = 0, close = 0;
  for (int seed = 0; seed < 2000; ++seed) {
    const PlantedFunction f(seed);
    const ValueFindings found = by_values(f, {f.box}).found;
    // A missed pair changes the derivatives beside it.
    int missed = 0;
    for (const auto& root : f.roots) missed += f.box.contains(root.z) ? std::abs(root.order) : 0;
    for (const Root& root : found.roots) missed -= std::abs(root.order);
    if (missed > 0) continue;
    if (f.noise + f.floor == 0) clean += planted_simple_roots(f);
    for (const Root& root : found.roots) {
      if (!root.derivative.known()) continue;
      const Complex exact = planted_derivative(f, root.z);
      CAPTURE(seed, root.z, exact, root.derivative.value, f.noise, f.floor);
      CHECK(std::abs(root.order) == 1);
      CHECK(std::abs(root.derivative.value - exact) <= root.derivative.error);
      if (f.noise + f.floor == 0 && root.derivative.error < 1e-7 * std::abs(exact)) ++close;
    }
  }
  CHECK(3 * close > 2 * clean);
}

TEST_CASE("Compiled code gives each simple root its derivative within the error", "[solver]") {
  std::size_t simple = 0, close = 0;
  for (int seed = 0; seed < 100; seed += 2) {
    const PlantedFunction f(seed);
    simple += planted_simple_roots(f);
    for (const Zero& zero : find_zeros(PlantedWithSlope(f), f.box).zeros) {
      if (std::isnan(zero.derivative_error)) continue;
      const Complex exact = planted_derivative(f, zero.z);
      CAPTURE(seed, zero.z, exact, zero.derivative);
      CHECK(zero.multiplicity == 1);
      CHECK(std::abs(zero.derivative - exact) <= zero.derivative_error);
      if (zero.derivative_error < 1e-9 * std::abs(exact)) ++close;
    }
  }
  CHECK(3 * close > 2 * simple);
}
