#include "soliton/spectrum.hpp"

#include "soliton/transfer.hpp"
#include "support.hpp"

namespace qzeros::soliton {
namespace {

/// 3·sech(t)·e^(it) reflects nothing, and has the eigenvalues -1/2 + i·(1/2, 3/2, 5/2).
Pulse three_solitons() {
  Samples samples;
  for (int j = -350; j <= 350; ++j) {
    samples.t.push_back(j / 10.0);
    samples.q.push_back(std::polar(3 / std::cosh(j / 10.0), j / 10.0));
  }
  return Pulse(samples);
}

TEST_CASE("the cells of a pulse are of the sixth order", "[soliton]") {
  const Pulse pulse = three_solitons();
  const Complex zeta(1, 0.8);
  Complex exact = 1;
  for (const double height : {0.5, 1.5, 2.5})
    exact *= (zeta - Complex(-0.5, height)) / (zeta - Complex(-0.5, -height));
  const auto error = [&](std::size_t parts) {
    const Sample a = scatter(Cells(pulse, parts), std::array{pulse.to_w(zeta)})[0];
    return std::abs(a.value * std::exp(a.log_scale) - exact);
  };
  CHECK(std::abs(error(1) / error(2) / 64 - 1) < 0.05);
}

TEST_CASE("the balance of energy reveals a soliton outside the region", "[soliton]") {
  const Pulse pulse = three_solitons();
  Box region = pulse.region();
  CHECK(spectrum_of(pulse, region).findings.unresolved.empty());
  region.im_max = 2;
  const Findings findings = spectrum_of(pulse, region).findings;
  CHECK(findings.roots.size() == 2);
  REQUIRE(findings.unresolved.size() == 1);
  CHECK(findings.unresolved[0].obstruction.obstacle == Obstacle::kUnbalanced);
}

}  // namespace
}  // namespace qzeros::soliton
