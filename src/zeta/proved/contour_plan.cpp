// The steps:
//   1. find the saddle of μ·e^(-X²), and put the line at the nearest level;
//   2. take the size of the sum from the saddle and the first poles, and from that the tolerance;
//   3. choose the top and the bottom that allow the longest step;
//   4. move the ends out until the integrand is below the tolerance there.
// Where the next row of poles comes near the saddle, a hairpin is tried first.
#include "zeta/proved/contour_plan.hpp"

#include <algorithm>
#include <array>

namespace qzeros {
namespace {

constexpr double kSpareNats = 4;      // The error is a sum of some tens of parts.
constexpr double kSlackNats = 4;      // A bound on a piece may exceed the true size by this.
constexpr double kRowGap = 2;         // In x, between the rectangle and a row of poles.
constexpr double kLeastBottom = 0.1;  // Lower still, the bound near X = 0 takes many pieces.
constexpr double kLineBelowCeiling = 0.8;
constexpr double kHairpinFrom = 0.4;  // Of the ceiling. From here on the left half cancels.
constexpr long kMostLevel = 1'000'000'000'000'000;
constexpr double kSteepestSaddle = 1.4;  // Beyond this angle G is 1, and any high line will do.
constexpr double kLongestStep = 0.8;  // The rule gains nothing on the Gaussian with a longer one.
constexpr double kNarrowBall = 1e-3;  // No term changes much over such a ball.
constexpr double kMostSpread = 40;    // In nats. With more, two narrower balls cost less.
constexpr double kMostContourNodes = 2e7;

class Planner {
 public:
  Planner(const ExactShape& exact, const Shape& shape, const Ball& k)
      : shape_(shape),
        k_(midpoint(k)),
        unit_(std::sqrt(shape.rate())),
        half_(mag_get_d(&k->real.rad), mag_get_d(&k->imag.rad)),
        integrand_(rough_integrand(exact, k)) {
    const double highest = k_.imag() + half_.imag();
    lowest_ = level_above(std::max(kLeastBottom, (highest + kRowGap) * unit_));
    const double ceiling = (2 * kPi * shape.a - highest - kRowGap) * unit_;
    highest_ = {static_cast<long>(std::clamp(periods_below(ceiling), 0.0, double{kMostLevel})), 0};
  }

  std::optional<ContourPlan> plan(long bits) {
    const bool fits_hairpin =
        k_.real() - half_.real() > kRowGap && !integrand_.table.pole_at_origin;
    const bool has_room = highest_.periods >= lowest_.periods + 2;
    if (!fits_hairpin && !has_room) return std::nullopt;
    const Complex saddle = find_saddle();
    across_ = saddle.real();
    if (fits_hairpin && (!has_room || saddle.imag() > kHairpinFrom * height_of(highest_))) {
      Planner hairpin(*this);
      hairpin.plan_.rows = Rows::kFirst;
      hairpin.highest_ = {kMostLevel, 0};
      if (auto plan = hairpin.through(saddle, bits)) return plan;
    }
    return has_room ? through(saddle, bits) : std::nullopt;
  }

 private:
  double height_of(Level level) const { return level.height(shape_.cutoff); }
  double highest_low() const { return Level::highest_low(shape_.cutoff); }
  double periods_below(double height) const {
    return height * std::abs(height) / kPi - Level::shift(shape_.cutoff);
  }

  Level level_near(double height) const {
    if (height < 1.1) return {0, std::min(height, highest_low())};
    return {std::max(1L, std::lround(periods_below(height))), 0};
  }

  Level level_above(double height) const {
    if (height <= highest_low()) return {0, height};
    return {std::max(1L, std::lround(std::ceil(periods_below(height)))), 0};
  }

  Level higher(Level x, Level y) const { return height_of(x) < height_of(y) ? y : x; }
  Level lower(Level x, Level y) const { return height_of(x) < height_of(y) ? x : y; }

  std::optional<ContourPlan> through(Complex saddle, long bits) {
    const Level just_above = height_of(lowest_) < highest_low() / 2 ? Level{0, highest_low()}
                                                                    : Level{lowest_.periods + 1, 0};
    plan_.line = higher(
        just_above, level_near(std::min(saddle.imag(), kLineBelowCeiling * height_of(highest_))));
    plan_.line = lower(plan_.line, {highest_.periods - 1, 0});

    const double height = height_of(plan_.line);
    Point peak = peak_on(height, 1);
    const double first = integrand_.table.pole_height(0);
    // A hairpin's line can follow the saddle, so its peak is no larger than it must be.
    Point largest = plan_.rows == Rows::kFirst ? peak : std::min(peak, at(saddle));
    for (const double side : {1, -1}) {
      // High up, the left pole is negligible, and too near the row for a rough value.
      if (side > 0 || (plan_.rows == Rows::kBoth && k_.imag() < shape_.strip_top() - 1))
        largest = std::max(largest, at({side * first, first}));
    }
    if (integrand_.table.pole_at_origin) largest = std::max(largest, at_origin());
    plan_.drift = largest.by_k;
    const double at_centre = std::max(peak.log_size, largest.log_size);
    double spread = 0;  // How much larger a term gets, anywhere in the ball.
    if (std::abs(half_) > kNarrowBall) {
      over_ball_ = true;
      peak = peak_on(height, 1);
      const Point pole = at({first, first});
      const double origin = integrand_.table.pole_at_origin ? at_origin().log_size : at_centre;
      spread = std::max({at_centre, peak.log_size, pole.log_size, origin}) - at_centre;
      if (!(spread < kMostSpread)) return std::nullopt;
    }
    plan_.log_tolerance =
        largest.log_size - static_cast<double>(bits) * std::numbers::ln2 - kSpareNats;
    goal_ = plan_.log_tolerance - kSlackNats;
    if (!std::isfinite(goal_ + peak.log_size)) return std::nullopt;
    if (!(plan_.rows == Rows::kFirst ? choose_hairpin(peak) : choose_whole(peak)))
      return std::nullopt;

    if (!(static_cast<double>(plan_.right - plan_.left + plan_.top.poles(shape_.cutoff)) <
          kMostContourNodes))
      return std::nullopt;
    plan_.nats = at_centre + spread - plan_.log_tolerance;
    plan_.bits = std::lround(plan_.nats / std::numbers::ln2) + rough_bits(shape_, k_) - 16;
    choose_far();
    return plan_;
  }

  struct Point {
    double log_size;  ///< Of μ·G·K·dx/dX, with |G| taken for min(1, |e^(-X²)|).
    Complex by_x;     ///< ∂φ/∂X.
    Complex by_k;
    double re;

    bool operator<(const Point& other) const { return log_size < other.log_size; }
  };

  Point at(Complex scaled) {
    const Complex x = scaled / unit_;
    const Integrand::Exponent phi = integrand_.exponent(to_ball(x));
    const double factor = x == 0.0
                              ? std::log(2 * kPi / (shape_.a * unit_))
                              : log2_of(integrand_.factor_bound(to_ball(x))) * std::numbers::ln2;
    const double kernel = 2 * kPi * std::min(0.0, (x - k_).imag() + half_.imag());
    const Complex slope = over_ball_ ? midpoint(phi.by_k) - plan_.drift : 0;
    const double rise =
        std::abs(slope.real()) * half_.real() + std::abs(slope.imag()) * half_.imag();
    return {midpoint(phi.value).real() + factor + kernel + rise -
                std::max(0.0, (scaled * scaled).real()) - std::log(unit_),
            midpoint(phi.by_x) / unit_, midpoint(phi.by_k), scaled.real()};
  }

  /// The residue there. K(0) turns with k.
  Point at_origin() {
    Point point = at(0);
    point.by_k += Complex(0, 2 * kPi);
    return point;
  }

  /// Solves ∂φ/∂X = 2X. As ∂φ/∂X is nearly 2k/X, the iteration settles at once.
  Complex find_saddle() {
    const double least = height_of(lowest_);
    Complex x = std::sqrt(Complex(std::abs(k_.real()) + 2, k_.imag())) + Complex(0, least);
    for (int i = 0; i < 8; ++i) {
      const Complex last = x;
      x = std::sqrt(x * at(x).by_x / 2.0);
      x = std::polar(std::max(1.0, std::abs(x)), std::min(std::abs(std::arg(x)), kSteepestSaddle));
      x.imag(std::max(x.imag(), least));
      if (std::abs(x - last) < 0.1) break;
    }
    return x;
  }

  /// The largest point at or beyond a diagonal, on the right (`side` 1) or the left.
  Point peak_on(double height, double side) {
    Point best = at({side * std::abs(height), height});
    double re = std::max(across_, std::abs(height));
    for (int i = 0; i < 5; ++i) {
      const Point point = re == std::abs(height) && i == 0 ? best : at({side * re, height});
      best = std::max(best, point);
      // Newton's step for a Gaussian e^(-2·δX²).
      const double next = std::max(std::abs(height), re + (side * point.by_x.real() - 2 * re) / 4);
      if (std::abs(next - re) < 0.3) break;
      re = next;
    }
    return best;
  }

  double left_size(double height) {
    return std::max(at({0, height}), peak_on(height, -1)).log_size;
  }

  bool choose_whole(const Point& peak) {
    const double depth = -height_of(plan_.floor);
    if (std::max(peak_on(depth, 1).log_size, left_size(depth)) > goal_) return false;
    mirrored_ = left_size(height_of(plan_.line)) > goal_;
    choose_rectangle(peak);
    if (!choose_left_end()) {
      mirrored_ = true;
      choose_rectangle(peak);
      choose_left_end();
    }
    return true;
  }

  bool choose_hairpin(const Point& peak) {
    // The axis is only bounded. Its largest values are beside the first row.
    const double beside_row = k_.imag() + half_.imag() + kRowGap;
    const double lift_loss = kPi * (std::abs(half_) + kRowGap);
    if (!(at({0, beside_row * unit_}).log_size + lift_loss < goal_)) return false;
    // The floor has a saddle of its own, and sinks towards it.
    for (double last = kInfinity;; plan_.floor.periods *= 2) {
      const double size = peak_on(-height_of(plan_.floor), 1).log_size;
      if (size < goal_) break;
      if (!(size < last)) return false;
      last = size;
    }
    choose_rectangle(peak);
    return choose_left_end();
  }

  /// The longest step at which the weight e^(-2π·gap/step) makes a side negligible.
  double step_for(Level side) {
    double size = peak_on(height_of(side), 1).log_size;
    if (mirrored_) size = std::max(size, left_size(height_of(side)));
    return 2 * kPi * std::abs(height_of(side) - height_of(plan_.line)) /
           std::max(kSlackNats, size - goal_);
  }

  void choose_rectangle(const Point& peak) {
    const double height = height_of(plan_.line);
    // On a Gaussian, the best half-height for an error of e^-n is √(n/2).
    const double best = std::sqrt(std::max(kSlackNats, peak.log_size - goal_) / 2);
    const Level under = plan_.line.periods > 1
                            ? Level{plan_.line.periods - 1, 0}
                            : Level{0, highest_low() / (plan_.line.periods > 0 ? 1 : 2)};
    double step = 0;
    for (const double part : {1.0, 0.5}) {
      const Level level =
          higher(lowest_, lower(under, level_near(height - part * std::min(best, height))));
      const double its_step = step_for(level);
      if (its_step > step) std::tie(step, plan_.bottom) = std::pair(its_step, level);
    }
    // A higher top costs poles, so it goes only as high as the bottom's step needs.
    double top_step = 0;
    for (double part = 0.6; part < 1.5 && top_step < std::min(step, kLongestStep); part += 0.4) {
      const Level level =
          lower(highest_, higher({plan_.line.periods + 1, 0}, level_near(height + part * best)));
      const double its_step = step_for(level);
      if (its_step > top_step) std::tie(top_step, plan_.top) = std::pair(its_step, level);
    }
    step = std::min({step, top_step, kLongestStep});
    // Both diagonals then pass midway between two nodes.
    plan_.step = mirrored_ ? 2 * height / std::ceil(2 * height / step) : step;
    plan_.right = std::lround(std::ceil((end_beyond(peak.re, 1) - height) / plan_.step));
  }

  /// The |Re X| of an end that lies outside the diagonals.
  double end_beyond(double peak, double side) {
    double re = std::max(std::hypot(height_of(plan_.top), 1.01), peak);
    for (int i = 0; i < 40; ++i) {
      const double excess = at({side * re, height_of(plan_.line)}).log_size - goal_;
      if (!(excess > 0)) break;
      const double past = std::max(0.0, re - peak);
      re += std::max(0.25, std::sqrt(past * past + excess / 2) - past);
    }
    return re;
  }

  /// False if the rectangle must reach across the left diagonal, and was not planned for that.
  bool choose_left_end() {
    const double height = height_of(plan_.line);
    double re = -end_beyond(across_, -1);
    if (!mirrored_) {
      if (plan_.bottom.periods == 0) return false;
      re = std::sqrt(std::pow(height_of(plan_.bottom), 2) - 1.02);
      while (re > 0 && at({re, height}).log_size > goal_) re -= 0.5;
    }
    plan_.left = std::lround(std::floor((re - height) / plan_.step));
    return mirrored_ || height + static_cast<double>(plan_.left) * plan_.step > 0;
  }

  /// Where the Gaussian falls faster than the majorant of μ can rise, and has made it negligible.
  void choose_far() {
    const double height = height_of(plan_.line);
    const double ends =
        height + static_cast<double>(std::max(plan_.right, -plan_.left)) * plan_.step;
    const double growth = std::exp(2 * std::max(0.0, -k_.real()) / shape_.a);
    plan_.far = ends + 2 + std::sqrt(2 * growth * (std::abs(k_) + std::abs(half_) + 2)) +
                (std::abs(k_.real()) + half_.real()) * (unit_ + 1 / (shape_.a * unit_)) + 2 * unit_;
  }

  Shape shape_;
  Complex k_;
  double unit_;
  Complex half_;  ///< The two radii of the ball.
  Integrand integrand_;
  bool over_ball_ =
      false;  ///< Whether sizes are the largest for any k, and not those at the centre.
  Level lowest_, highest_;
  double across_ = 0;  ///< Re X of the saddle.
  double goal_ = 0;
  bool mirrored_ = false;
  ContourPlan plan_;
};

}  // namespace

// 1 - q^x cancels to 1/a, and φ is as large as |k|·log a.
long rough_bits(const Shape& shape, Complex k) {
  return 26 + std::lround(std::log2(shape.a + 64 * (std::abs(k) + shape.strip_top() + 1)));
}

Integrand rough_integrand(const ExactShape& shape, const Ball& k) {
  return {shape, k, rough_bits(shape.rounded(), midpoint(k)), 0};
}

std::optional<ContourPlan> plan_contour(const ExactShape& exact, const Ball& k, long bits) {
  const Shape shape = exact.rounded();
  const Complex centre = midpoint(k);
  if (!(centre.imag() > 0 && centre.imag() < std::sqrt(2) * shape.strip_top() - kRowGap))
    return std::nullopt;
  return Planner(exact, shape, k).plan(bits);
}

}  // namespace qzeros
