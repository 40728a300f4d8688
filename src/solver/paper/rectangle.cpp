#include "qzeros/solver/rectangle.hpp"

#include <algorithm>

namespace qzeros {
namespace {

// The paper cuts a step in 4, and then in 8.
constexpr int kFinestCut = 8;
constexpr double kLargestTurn = 1;   // The paper cuts a step whose angle changes by more.
constexpr double kClearance = 1e-4;  // Of the rectangle's height.
// Samples. It only ends an integration that would never end.
constexpr std::int64_t kBudget = 200'000;

using FourPoints = std::array<PathPoint, 4>;

struct Move {
  double angle = 0;    ///< The change of the angle.
  double largest = 0;  ///< The larger of that and the turn on any one side, which a sum can hide.
  Complex moment;      ///< ∫ (k - centre) d log f.
};

class Walk {
 public:
  Walk(const AnalyticFunction& f, const Box& box) : sampler_(f, kBudget), box_(box) {}

  FourPoints at(double fraction) {
    const auto corners = box_.corners();
    FourPoints points;
    for (std::size_t side = 0; side < 4; ++side) {
      points[side] =
          sampler_.at(corners[side] + (corners[(side + 1) % 4] - corners[side]) * fraction);
    }
    return points;
  }

  /// Each side is unwrapped by itself.
  Move move(const FourPoints& from, const FourPoints& to) {
    Move move;
    for (std::size_t side = 0; side < 4; ++side) {
      const LogChange log = sampler_.follow(from[side], to[side], kClearance * box_.height());
      move.angle -= log.change.imag();
      move.largest = std::max(move.largest, std::abs(log.change.imag()));
      move.moment += (to[side].z - box_.centre()) * log.change - log.integral;
    }
    move.largest = std::max(move.largest, std::abs(move.angle));
    return move;
  }

  /// One step, from `begin` to `end` along the sides; cut in 4, then in 8, while it turns too fast.
  std::vector<Move> step(const FourPoints& from, const FourPoints& to, double begin, double end) {
    std::vector<Move> moves{move(from, to)};
    if (moves[0].largest <= kLargestTurn) return moves;
    std::array<FourPoints, kFinestCut + 1> points{from};
    points.back() = to;
    for (const int stride : {2, 1}) {
      for (int i = stride; i < kFinestCut; i += 2) {
        points[i] = at(begin + (end - begin) * i / kFinestCut);
      }
      moves.clear();
      for (int i = 0; i < kFinestCut; i += stride)
        moves.push_back(move(points[i], points[i + stride]));
      if (std::ranges::max(moves, {}, &Move::largest).largest <= kLargestTurn) break;
    }
    return moves;
  }

 private:
  PathSampler sampler_;
  Box box_;
};

}  // namespace

RectangleIntegral integrate_rectangle(const AnalyticFunction& f, const Box& box, int side_points) {
  Walk walk(f, box);
  const FourPoints corners = walk.at(0);
  double first_angle = 0;
  for (const PathPoint& corner : corners) first_angle -= corner.log.imag();
  first_angle = std::remainder(first_angle, 2 * kPi);

  RectangleIntegral result;
  double angle = first_angle;
  Complex moment;
  FourPoints last = corners;
  for (int point = 1; point <= side_points; ++point) {
    const double end = static_cast<double>(point) / side_points;
    const FourPoints next = point < side_points
                                ? walk.at(end)
                                : FourPoints{corners[1], corners[2], corners[3], corners[0]};
    int part = 0;
    for (const Move& move : walk.step(last, next, (point - 1.0) / side_points, end)) {
      result.angles.push_back({point, part++, angle});
      angle += move.angle;
      moment += move.moment;
      if (std::abs(move.angle) > kLargestTurn) {
        const double grade = 1 + std::min(2 * (std::abs(move.angle) - kLargestTurn), 1e6);
        result.roughness = std::max(result.roughness, static_cast<std::int32_t>(grade));
      }
    }
    last = next;
  }
  result.angles.push_back({side_points + 1, 0, angle});
  result.zeros = static_cast<std::int32_t>(std::lround((first_angle - angle) / (2 * kPi)));
  if (result.zeros != 0) result.zero = box.centre() + moment / Complex(0, 2 * kPi * result.zeros);
  return result;
}

}  // namespace qzeros
