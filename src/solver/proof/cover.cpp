#include "solver/proof/cover.hpp"

#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// Near a half, and near no simple fraction.
constexpr double kOffMiddle = 0.4871;
constexpr double kSmallestCover = 1e-13;  // Of the whole box, and of |z|.
// Some minutes of work; a cover that needs more has met a whole line of trouble.
constexpr long kMostCoverBalls = 2'000'000;

}  // namespace

Ball ball_round(const Box& box) {
  return hull(to_ball(Complex(box.re_min, box.im_min)), to_ball(Complex(box.re_max, box.im_max)),
              kCoverBits);
}

std::pair<Box, Box> halves_of(const Box& box) {
  std::pair halves(box, box);
  if (box.width() >= box.height()) {
    halves.first.re_max = halves.second.re_min = box.re_min + kOffMiddle * box.width();
  } else {
    halves.first.im_max = halves.second.im_min = box.im_min + kOffMiddle * box.height();
  }
  return halves;
}

ProvedPath prove_everywhere(const Box& box, const std::function<bool(const Ball&)>& holds) {
  std::vector<Box> open{box};
  for (long balls = 0; !open.empty(); ++balls) {
    throw_if_stopped();
    const Box part = open.back();
    open.pop_back();
    if (holds(ball_round(part))) continue;
    if (balls > kMostCoverBalls ||
        part.half_diagonal() < kSmallestCover * (box.half_diagonal() + std::abs(part.centre())))
      return {false, {}, part.centre()};
    const auto [first, second] = halves_of(part);
    open.insert(open.end(), {first, second});
  }
  return {true, {}, {}};
}

}  // namespace qzeros
