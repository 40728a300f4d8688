// The values that a search has, and those that it waits for. No point is asked for twice.
#pragma once

#include <cstdint>
#include <map>
#include <tuple>
#include <utility>
#include <vector>

#include "function/scaled.hpp"
#include "qzeros/solver/phase.hpp"
#include "solver/values/steps.hpp"

namespace qzeros {

/// x - y for two logarithms, with the least turn of the phase.
inline Complex log_difference(Complex x, Complex y) {
  return {x.real() - y.real(), std::remainder(x.imag() - y.imag(), 2 * kPi)};
}

struct PointData {
  Scaled value;
  Complex log_slope{kNaN, kNaN};  ///< f'/f, if that was asked for and the function has it.
};

struct WantedPoint {
  Complex z;
  bool with_slope = false;
};

class ValueTable {
 public:
  /// When more than `limit` values are wanted, `fetch` throws an Obstruction with `at_limit`.
  explicit ValueTable(std::int64_t limit = std::numeric_limits<std::int64_t>::max(),
                      Obstacle at_limit = Obstacle::kTooMuchWork)
      : limit_(limit), at_limit_(at_limit) {}

  /// Asks for those of the points that are new, and waits for all.
  Steps<std::vector<PointData>> fetch(std::vector<Complex> points, bool with_slope = false);
  Steps<Scaled> fetch_one(Complex z);
  /// The points of a box whose values have come.
  std::vector<std::pair<Complex, Scaled>> within(const Box& box) const;
  const PointData& at(Complex z) const { return *values_.at(z); }

  /// What has been asked for since the last call.
  std::vector<WantedPoint> take_wanted() { return std::exchange(wanted_, {}); }
  void give(Complex z, const PointData& data) { values_.at(z) = data; }

  std::int64_t size() const { return std::ssize(values_); }
  std::int64_t left() const { return limit_ - size(); }
  Obstacle at_limit() const { return at_limit_; }
  void raise_limit(std::int64_t more) { limit_ += more; }

 private:
  /// Along a slanted line, so that a box that is thin either way holds a short run of the points.
  struct Order {
    static double along(Complex z) { return 0.6 * z.real() + 0.8 * z.imag(); }
    using is_transparent = void;
    bool operator()(Complex x, Complex y) const {
      return std::tuple(along(x), x.real(), x.imag()) < std::tuple(along(y), y.real(), y.imag());
    }
    bool operator()(Complex x, double y) const { return along(x) < y; }
    bool operator()(double x, Complex y) const { return x < along(y); }
  };

  std::int64_t limit_;
  Obstacle at_limit_;
  std::map<Complex, std::optional<PointData>, Order> values_;
  std::vector<WantedPoint> wanted_;
};

/// Runs a computation to its end in this thread. `f` gives the values at a round of points.
template <class Value, class Function>
Value run_to_end(Steps<Value> steps, ValueTable& table, const Function& f) {
  while (!steps.advance()) {
    const std::vector<WantedPoint> wanted = table.take_wanted();
    const std::vector<PointData> data = f(wanted);
    for (std::size_t i = 0; i < wanted.size(); ++i) table.give(wanted[i].z, data[i]);
  }
  return steps.take();
}

}  // namespace qzeros
