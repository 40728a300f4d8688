// A tiny neighbourhood of a point, at a scale at which doubles can work in it.
#pragma once

#include "function/ball_arithmetic.hpp"

namespace qzeros {

/// f(centre + radius·z), with `bits` more than are asked for.
class Magnified final : public BallFunction {
 public:
  Magnified(const BallFunction& f, Ball centre, Ball radius, long bits)
      : f_(f), centre_(std::move(centre)), radius_(std::move(radius)), bits_(bits) {}
  Ball enclose(const Ball& z, long bits) const override {
    const Arithmetic m{bits + bits_};
    return f_.enclose(m.add(centre_, m.mul(radius_, z)), m.bits);
  }

 private:
  const BallFunction& f_;
  Ball centre_, radius_;
  long bits_;
};

}  // namespace qzeros
