// Small tests of a function near one point. Each asks the table for values, and is advanced again
// when they have come.
#pragma once

#include <functional>

#include "solver/values/edge.hpp"

namespace qzeros {

void add_circle(Complex centre, double radius, int count, std::vector<Complex>& points);
/// The coefficients of the polynomial through values at such points, in (z - centre)/radius.
std::vector<Complex> fourier(const std::vector<Complex>& values);

/// Places a simple root from a few values on a tiny circle round it, and measures their noise. It
/// never asks for the root itself, where a pole would make the user's code divide by zero.
class RootProbe {
 public:
  /// `others` is divided out of the values. With `slopes` the function has a derivative.
  /// `room` gives the largest circle round a point that may be asked for.
  RootProbe(Complex guess, int order, double radius, KnownPart others, bool slopes,
            std::function<double(Complex)> room)
      : centre_(guess),
        order_(order),
        radius_(radius),
        others_(std::move(others)),
        slopes_(slopes),
        room_(std::move(room)) {}

  /// True when it has ended.
  bool advance(ValueTable& table);
  /// Empty if the values are not those round one simple root.
  const std::optional<Root>& root() const { return root_; }
  bool refused() const { return refused_; }

 private:
  struct Estimate {
    Complex offset;  ///< In radii, as is the error.
    double error = kInfinity;
  };
  std::vector<Complex> circle() const;
  Estimate from_values(const ValueTable& table) const;
  Estimate from_slopes(const ValueTable& table) const;

  Complex centre_;
  int order_;
  double radius_;
  KnownPart others_;
  bool slopes_;
  std::function<double(Complex)> room_;
  int rounds_ = 0;
  bool refused_ = false;
  std::optional<Root> root_;
};

/// Two tiny circles at one point, which tell an analytic function from one of the conjugate, and
/// from noise.
std::vector<Complex> analytic_test_points(const Patch& patch);
Obstruction test_analytic(const Patch& patch, const ValueTable& table);

/// Tiny circles on the edge, which tell whether an error at which a fit stands still is noise.
std::vector<Complex> noise_test_points(const Patch& patch, const Edge& edge);
bool shows_noise(const std::vector<Complex>& points, const ValueTable& table, double level);

/// Halves a step of an edge again and again, to see whether its change of value stays.
class JumpProbe {
 public:
  explicit JumpProbe(std::pair<Complex, Complex> step) : ends_(step) {}

  bool advance(ValueTable& table);
  /// None if the function is continuous there.
  const Obstruction& finding() const { return finding_; }

 private:
  std::pair<Complex, Complex> ends_;
  int halvings_ = 0;
  int ragged_ = 0;  ///< The late halvings in which both halves had a jump.
  Obstruction finding_;
};

}  // namespace qzeros
