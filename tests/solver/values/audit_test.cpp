#include "solver/values/audit.hpp"

#include <random>

#include "solver/values/by_values.hpp"
#include "support.hpp"

namespace qzeros::test {
namespace {

/// A box, a disc, a thin box or half an annulus, with roots inside, on the edge and just outside.
struct AuditCase {
  Zone zone = Zone::of({-1, 1, -1, 1});
  std::vector<Root> inside, outside;
  Complex rate;
  std::mt19937_64 engine;

  double between(double low, double high) {
    return low + (high - low) * static_cast<double>(engine() >> 11) * 0x1p-53;
  }
  Complex anywhere() {
    for (;;) {
      const double re = between(zone.box().re_min, zone.box().re_max);
      const Complex z(re, between(zone.box().im_min, zone.box().im_max));
      if (zone.depth(z) > 0) return z;
    }
  }

  explicit AuditCase(std::uint64_t seed) : engine(seed) {
    Complex on_edge = seed % 8 == 0 ? Complex(1, -1) : Complex(1, between(-1, 1));
    if (seed % 4 == 1) zone = Zone::disc(0, 1);
    if (seed % 4 == 2) zone = Zone::of({-1, 1, -0.02, 0.02});
    if (seed % 4 == 3) {
      zone = Zone::disc(0, 1).clipped({Curve::circle(0, 0.3), -1});
      zone = zone.clipped({Curve::line(0, 1), 1});
    }
    if (seed % 4 != 0) on_edge = 1;
    rate = std::polar(between(0, 20), 1.0 * static_cast<double>(seed));
    const auto order = [&] { return std::array{1, 1, 1, 2, 4, -1, -3}.at(engine() % 7); };
    inside.push_back({on_edge, 1e-15, order(), false, {}});
    for (std::uint64_t i = engine() % 8; i > 0; --i)
      inside.push_back({anywhere(), 1e-15, order(), false, {}});
    outside.push_back({-1 - std::pow(10, between(-12, -1)), 0, order(), false, {}});
  }

  bool objects_to(const std::vector<Root>& list) const {
    const auto f = [&](Complex z) {
      Complex value = std::exp(rate * z + z * z);
      for (const auto* roots : {&inside, &outside}) {
        for (const Root& root : *roots) value *= std::pow(z - root.z, root.order);
      }
      return value;
    };
    ValueTable table;
    run_on(f, table.fetch(first_samples(zone, zone.perimeter() / 40, 40).points), table);
    return run_on(f, audit(zone, {list}, table), table).has_value();
  }
};

}  // namespace

TEST_CASE("The audit passes a true list, and objects to each change of it", "[solver]") {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    CAPTURE(seed);
    AuditCase c(seed);
    CHECK_FALSE(c.objects_to(c.inside));
    for (std::size_t i = 0; i < c.inside.size(); ++i) {
      CAPTURE(i);
      std::vector<Root> withheld = c.inside, other_order = c.inside;
      withheld.erase(withheld.begin() + static_cast<std::ptrdiff_t>(i));
      CHECK(c.objects_to(withheld));
      other_order[i].order += other_order[i].order > 0 ? 1 : -1;
      CHECK(c.objects_to(other_order));
    }
    for (const int order : {1, -1}) {
      std::vector<Root> added = c.inside;
      added.push_back({c.anywhere(), 1e-15, order, false, {}});
      CHECK(c.objects_to(added));
    }
  }
}

TEST_CASE("The audit objects to a withheld ring, which the edge does not show", "[solver]") {
  const Zone zone = Zone::of({-2, 2, -2, 2});
  for (const Complex centre : {Complex(0), Complex(0.3, -0.2), Complex(-0.4, 0.5)}) {
    const auto f = [&](Complex z) {
      const Complex power = std::pow(z - centre, 40);
      return std::exp(z) * (power - std::pow(0.6, 40)) / (power - std::pow(0.5, 40));
    };
    for (const int inside : {0, 40}) {
      ValueTable table;
      const Zone fresh = Zone::of(zone.box());
      run_on(f, table.fetch(first_samples(fresh, 0.4, inside).points), table);
      CHECK(run_on(f, audit(fresh, {}, table), table).has_value() == (inside > 0));
    }
  }
}

}  // namespace qzeros::test
