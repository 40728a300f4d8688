#include "zeta/value_cost.hpp"

#include "qzeros/zeta/sharp_zeta.hpp"
#include "qzeros/zeta/strip.hpp"
#include "zeta/cutoff/cutoff.hpp"

namespace qzeros {
namespace {

// The precisions at which a size is 1.
constexpr double kSeriesUnitBits = 2300;
constexpr double kContourUnitBits = 170;

}  // namespace

double seconds_by(const CostLaw& law, const Workload& work) {
  return work.slowdown *
         (law.fixed + work.count * (law.each + law.growing * std::pow(work.size, law.power)));
}

double lost_bits(double y) { return kPi * y / (2 * std::numbers::ln2); }

double crowding(const Shape& shape) { return shape.strip_top() / (shape.a * shape.d); }

Workload saddle_work(const Shape& shape, double y) {
  return {1, y * table_of(shape.cutoff).crowding(),
          zeros_wander(shape) ? 5 * (1 + crowding(shape))
          : y < 30            ? 4
                              : 1};
}

// The terms fall like e^(-d·j²/4a), so each further bit adds 4·ln 2 = 2.8 to the square of b.
Workload series_work(const Shape& shape, double y, double bits) {
  const double length = estimate_series_length(shape, {0, y});
  const double terms = std::sqrt((length * length + 2.8 * bits) * shape.a / shape.d) + 10;
  return {terms, (lost_bits(y) + bits) / kSeriesUnitBits,
          std::sqrt(table_of(shape.cutoff).crowding())};
}

// One pass over the nodes. There is none where the floor is too near, or the line has no room.
Workload contour_work(const Shape& shape, double y, double bits) {
  const double top = shape.strip_top();
  const double nats = bits * std::numbers::ln2;
  if (!(y > 0 && y < 1.3 * top && 8 * top - kPi * y / 2 > nats + 20 &&
        std::sqrt(2.0 * shape.cutoff.modulus) * top + y < 2 * kPi * shape.a))
    return {kInfinity};
  // At a zero the residues between the first and the last few are below the rest by this log.
  const double valley = 0.164 * y * y * y / (top * top);
  const double poles = static_cast<double>(table_of(shape.cutoff).poles_in_period()) * y /
                       (2 * kPi) * -std::expm1(-nats * std::log(y + 3) / (valley + 1));
  const double nodes = (nats > kPi * y / 2 - 30 ? 3.5 : 1.7) * (nats + 10) + poles;
  const bool needs_dilogarithm = y > shape.a * shape.d / 4 || top > shape.a / 3;
  return {nodes, bits / kContourUnitBits, needs_dilogarithm ? 3.0 : 1.0};
}

}  // namespace qzeros
