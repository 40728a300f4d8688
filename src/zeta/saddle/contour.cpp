#include "zeta/saddle/contour.hpp"

#include <algorithm>

#include "qzeros/zeta/saddle.hpp"
#include "zeta/saddle/measure.hpp"

namespace qzeros {
namespace {

constexpr double kLogNegligible = 42;
// Near its saddle the integrand of e^(-nt) is a Gaussian exp(-2n·δX²). For n = 1:
constexpr double kGaussianStep = 0.27;  // twice this step errs by 4e-8, and this step by e^-67;
constexpr double kGaussianReach = 4.6;  // it has fallen by e^-42 here;
constexpr double kSkewReach = 6.4;      // and here, when it is still far from a Gaussian.
constexpr std::size_t kTermNodes = 32;
constexpr double kGaussianHeight = 200;  // From this Im k on, kTermNodes are enough.
constexpr double kWideRatio = 0.1;       // Of |k|/(a·d): the closed form for the saddle ends here.
// Samples that turn by π or more in a step alias; this keeps a tenth in reserve.
constexpr double kPhaseStep = 0.9 * kPi;
// Times a: how far a line stays inside kNearReach, since its nodes are off the imaginary axis.
constexpr double kCeilingMargin = 0.3;
// Left of the diagonal the remainder's log falls by 2·Im X for each unit at first, and then
// more slowly. A line's length counts on only this part of that slope.
constexpr double kTrustedSlope = 0.9;
// Where μ falls too slowly to be negligible before this angle, a line ends all the same. It is just
// past the imaginary axis; the size of the last node then shows in the error.
constexpr double kWidestAngle = 0.6 * kPi;
// The distance in x that a line keeps from the row k + j: where K is 1, and 3 more for the rule.
constexpr double kLineClearance = kRowDistance + 3;
// In X. From this gap on, the row's error e^(-2π·gap/kGaussianStep) is below e^-93.
constexpr double kHarmlessGap = 4;
// The iteration for a wide saddle: it needs the place only to a tenth, a third of a step.
constexpr int kMostSaddleSteps = 10;
constexpr double kSaddleSettled = 0.01;  // A squared step.
// Added to |k|: a line reaches about 4 beyond a low saddle, so low k are wide where a·d is small.
constexpr double kLowReach = 4;
// Below this 2ε/2a, arg sinh(x/2a) at the first pole is π/4 to four digits.
constexpr double kStraightSinh = 0.01;

// The hairpin's axis keeps this far from the poles of μ.
constexpr double kLeftmostHairpin = 2;
// Times a. Up to 2π, K falls faster below the real axis than μ rises.
constexpr double kHighestHairpin = 5.5;

std::size_t whole_blocks(double count) {
  return kernel::kBlock * static_cast<std::size_t>(std::ceil(count / kernel::kBlock));
}

/// std::sqrt is slow, for it guards against overflow. Requires Im t ≥ 0.
Complex upper_root(Complex t) {
  const double size = std::sqrt(std::norm(t));
  return {std::sqrt(std::max(0.0, size + t.real()) / 2),
          std::sqrt(std::max(0.0, size - t.real()) / 2)};
}

bool is_wide(const Shape& shape, Complex k) {
  return std::sqrt(std::norm(k)) + kLowReach > kWideRatio * shape.a * shape.d;
}

}  // namespace

Sides needed_sides(const Shape& shape, Complex k) {
  // |μ| falls like exp(-2·Im k·arg sinh(x/2a)), from the first pole to the imaginary axis.
  const double v = shape.strip_top() / (2 * shape.a);
  double fall = k.imag() * kPi / 2;
  if (v > kStraightSinh) fall = k.imag() * (kPi - 2 * std::atan2(std::tan(v), std::tanh(v)));
  if (is_wide(shape, k)) {
    if (k.real() > 0) return Sides::kEither;
    fall += 2 * k.real() * std::log1p(shape.a / std::abs(k));  // μ is large near x = 2πia.
  }
  return fall < kLogNegligible || k.real() < -shape.strip_top() / 2 ? Sides::kBoth : Sides::kRight;
}

bool has_hairpin_only(const Shape& shape, Complex k) {
  return !has_saddle_form(shape) && shape.a >= kSmallestA && k.real() > kLeftmostHairpin &&
         k.imag() < kHighestHairpin * shape.a;
}

Contour::Contour(const Shape& shape, Complex k, bool mirrored, double caution)
    : shape_(shape),
      table_(table_of(shape.cutoff)),
      k_(k),
      caution_(caution),
      unit_(std::sqrt(shape.rate())),
      wide_(is_wide(shape, k)),
      mirrored_(mirrored),
      peak_(wide_ ? wide_saddle(1) : saddle(1)) {}

double Contour::ceiling() const {
  return ((kNearReach - kCeilingMargin) * shape_.a - std::sqrt(std::norm(k_))) * unit_;
}

Complex Contour::saddle(double n) const {
  const Complex bend = n - k_ / (3 * shape_.a * shape_.d);
  return upper_root(k_ * std::conj(bend) / std::norm(bend) + k_ * k_ * (shape_.rate() / 3));
}

Complex Contour::wide_saddle(double n) const {
  // The equation has spurious solutions near the imaginary axis, where the saddle does not matter.
  constexpr double kSteepest = kPi / 3;
  const double over_2a = 1 / (2 * shape_.a * unit_);
  const Complex bend = std::tanh((k_ - 0.5) / (2 * shape_.a));
  Complex x = std::sqrt((k_ + 2.0) / n) + k_ * over_2a / n;
  for (int i = 0; i < kMostSaddleSteps; ++i) {
    const Complex coth = 1.0 / std::tanh(x * over_2a);
    // Far to the right this is (k - 1/2)/2a, also where that is past the principal branch.
    Complex half = std::atanh(bend * coth);
    if (k_.imag() > kTallestStrip * shape_.a)
      half += Complex(0, kPi * std::round((k_.imag() / (2 * shape_.a) - half.imag()) / kPi));
    const Complex next = std::sqrt(x * (half / unit_ + coth * over_2a / 2.0) / n);
    const Complex last = x;
    x = std::polar(std::max(1.0, std::abs(next)), std::min(std::abs(std::arg(next)), kSteepest));
    if (std::norm(x - last) < kSaddleSettled) break;
  }
  return x;
}

Complex Contour::measure_slope(Complex x) const {
  const double over_2a = 1 / (2 * shape_.a * unit_);
  return 2 * over_2a * k_ / std::tanh(x * over_2a);
}

int Contour::most_split_terms() const {
  if (wide_ || mirrored_ || k_.imag() < kGaussianHeight || std::abs(k_.real()) > k_.imag())
    return 0;
  // Each term costs kTermNodes, and leaves Im k/2π(n + 1/2) periods of poles.
  return static_cast<int>(std::sqrt(k_.imag() * table_.crowding() / (2 * kPi * kTermNodes))) + 1;
}

/// Nodes from `left` to `right` that straddle the diagonal, so that none comes close to a pole.
SampledLine Contour::straddling(double height, double left, double right, double step,
                                int split) const {
  const double first = height + (std::floor((left - height) / step - 0.5) + 0.5) * step;
  return {{{first, height}, step, split, &table_, true}, whole_blocks((right - first) / step + 1)};
}

SampledLine Contour::term_line(int n) const {
  const double step = kGaussianStep / (caution_ * std::sqrt(n));
  const std::size_t count = whole_blocks(kTermNodes * caution_ * caution_);
  const Complex first = saddle(n) - step * static_cast<double>(count - 1) / 2;
  return {{first, step, n, &table_, false}, count};
}

SampledLine Contour::remainder_line(int split) const {
  if (split == 0) return unsplit_line();
  // Between two saddles the integrand peaks on the diagonal and falls at once on both sides.
  const Complex middle = saddle(split + 0.5);
  const double height = middle.imag();
  const double tilt = (4 * split + 2) * std::abs(middle.real() - height) / height;
  const double slope = kTrustedSlope * height * std::max(0.0, 1 - tilt);
  const double reach =
      caution_ * (std::sqrt(slope * slope + 8 * split * kLogNegligible) - slope) / (4 * split);
  const double centre = tilt < 1 ? height : middle.real();
  return straddling(height, std::min(height, centre) - reach, std::max(height, centre) + reach,
                    kGaussianStep / (caution_ * std::sqrt(split + 1)), split);
}

SampledLine Contour::unsplit_line() const {
  const double y = k_.imag();
  // The line keeps clear of the poles of the sum's kernel, at the height of k, and a line that
  // crosses the imaginary axis keeps clear of the singularities of μ near 2πia.
  const double floor = y * unit_;
  double height = mirrored_ ? std::min(peak_.imag(), ceiling()) : peak_.imag();
  height = std::max(height, floor + std::max(1.0, kLineClearance * unit_));
  double gap = height - floor;
  if (mirrored_) gap = std::min(gap, (2 * kPi * shape_.a - y) * unit_ - height);
  if (!(gap > 0)) return {};

  // The rule errs by e^(-2π·gap/step), times the growth of the integrand across the gap.
  double step = kGaussianStep;
  if (gap < kHarmlessGap) {
    const double growth = kPi * std::min(gap * gap, y / 2) + std::max(0.0, -k_.real());
    step = std::min(step, 2 * kPi * gap / (kLogNegligible + growth));
  }
  // Off its saddle the integrand oscillates. The saddle of the left half is at minus that of the
  // right.
  const double offset =
      mirrored_ && wide_ ? peak_.imag() + height : std::max(0.0, peak_.imag() - height);
  step = 2 * kPi / (caution_ * 2 * kPi / step + 4 * offset);

  // Left of the diagonal nothing damps μ or slows its phase. A first try hopes that it is small.
  if (wide_ && !mirrored_ && caution_ > 1)
    step = std::min(step, kPhaseStep / std::abs(measure_slope({height, height}).imag()));

  const double reach = caution_ * (wide_ || y < kGaussianHeight ? kSkewReach : kGaussianReach);
  const double right = std::max(peak_.real(), height) + reach;
  if (mirrored_) {
    return straddling(height, -right, right, 2 * height / std::ceil(2 * height / step), 0);
  }
  // Left of the diagonal G is 1, and μ falls like exp(-2·Im k·arg x).
  const double angle = std::min(kPi / 4 + caution_ * kLogNegligible / (2 * y), kWidestAngle);
  double left = std::max(height / std::tan(angle) - step, peak_.real() - 2 * reach);
  if (height > ceiling()) {
    left = std::max(left, (kFarReach * shape_.a + std::abs(k_.real()) + 1) * unit_ + step);
  }
  return straddling(height, left, right, step, 0);
}

std::vector<Complex> Contour::leg(const kernel::Line& line) const {
  if (mirrored_ || !wide_) return {};
  // μ is smaller by e^(-2π·Im k) after each period, so one period shows its largest value.
  const bool whole = !has_saddle_form(shape_);
  const double low = (k_.imag() + (whole ? 2 : kLineClearance)) * unit_;
  const double high =
      std::max(low, std::min(line.first.imag(),
                             whole ? (k_.imag() + 2 * kPi * shape_.a - 2) * unit_ : ceiling()));
  std::vector<Complex> points(2 * kernel::kBlock);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double part = static_cast<double>(i) / static_cast<double>(points.size() - 1);
    points[i] = {0, low + part * (high - low)};
  }
  return points;
}

bool Contour::resolves(const kernel::Line& line, Complex node) const {
  if (!wide_) return true;
  const bool damped = std::abs(node.real()) > node.imag();
  const Complex slope = measure_slope(node) - (damped ? 2.0 * node : 0.0);
  return std::abs(slope.imag()) * line.step < kPi;
}

std::size_t Contour::pole_count(const kernel::Line& line) {
  const double top = line.first.imag() + kLogNegligible * line.step / (2 * kPi);
  return whole_blocks((top * top / kPi + 1) * static_cast<double>(line.table->poles_in_period()));
}

}  // namespace qzeros
