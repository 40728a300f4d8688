// μ(x) = sinh(x/2a)·exp(Λ(x+c) - Λ(x-c)), where Λ(v+1) - Λ(v) = log(2a·sinh((v + 1/2)/2a)).
//   near, |v| < 2πa:  Λ(v) = log Γ(v + 1/2) + Q(v), with a power series Q;
//   far, Re v > 0:    Λ(v) = v·log a + v²/4a + Σ q^(nv) / (2n·sinh(n/2a)) + constant.
#include "zeta/saddle/measure.hpp"

#include <algorithm>

#include "function/bernoulli.hpp"
#include "zeta/saddle/q_gamma.hpp"

namespace qzeros {
namespace {

constexpr int kInversePowers = 8;  // Powers of 1/a² in a coefficient of Q; enough for a ≥ 8.
constexpr double kStirlingDistance = 9;  // From here on eight terms reach rounding error.
constexpr double kLogLastTerm = 39;
// Nodes that neither expansion serves go by steps of the recurrence, up to this many in all.
constexpr double kMostShifts = 20'000;
constexpr double kShiftsToStart = 30;
// Factors 1 - q^s in doubles lose the digits of a/|s|. The square of a run of them must stay in
// range.
constexpr double kLargestShiftedA = 2000;
constexpr double kLeastShiftedGap = 1;
constexpr double kLargestFactorLog = 20;

struct Coefficients {
  std::array<std::array<double, kInversePowers>, kernel::kMostDegree + 1> q{};
  std::array<double, kernel::kMostDegree + 1> sinh{};
  std::array<double, kernel::kMostStirlingTerms> stirling{};
};

Coefficients make_coefficients() {
  Coefficients coefficients;
  for (int i = 0; i <= kernel::kMostDegree; ++i) {
    long double factorials = i == 0 ? 1 : 1.0L / (2 * i * (2 * i + 1));  // (2i+2j-1)! / (2i+1)!
    for (int j = i == 0 ? 1 : 0; j < kInversePowers; ++j) {
      coefficients.q[i][j] = static_cast<double>(bernoulli_over_factorial(i + j) * factorials *
                                                 midpoint_bernoulli_over_factorial(j));
      factorials *= (2 * (i + j)) * (2 * (i + j) + 1);
    }
    if (i > 0) coefficients.sinh[i] = static_cast<double>(bernoulli_over_factorial(i) / (2 * i));
  }
  long double factorial = 1;
  for (int j = 0; j < kernel::kMostStirlingTerms; ++j) {
    coefficients.stirling[j] =
        static_cast<double>(midpoint_bernoulli_over_factorial(j + 1) * factorial);
    factorial *= (2 * j + 1) * (2 * j + 2);
  }
  return coefficients;
}

const Coefficients& coefficients() {
  static const Coefficients instance = make_coefficients();
  return instance;
}

int stirling_terms(double distance) {
  if (distance > 1200) return 2;
  if (distance > 100) return 3;
  return distance > 20 ? 5 : kernel::kMostStirlingTerms;
}

/// How far x ± c are from the poles of Γ(v + 1/2), in a measure that is kStirlingDistance where
/// Stirling's series starts to reach rounding error.
double clearance(double re, double im, Complex c) {
  const auto of = [](double u, double v) { return u > 0 ? std::max(u, std::abs(v)) : v; };
  return std::min(of(re - c.real(), im - c.imag()), of(re + c.real(), im + c.imag()));
}

void set(std::size_t i, Complex log, Complex slope, kernel::Nodes& nodes) {
  nodes.log_re[i] = log.real();
  nodes.log_im[i] = log.imag();
  nodes.slope_re[i] = slope.real();
  nodes.slope_im[i] = slope.imag();
}

}  // namespace

MeasureLogs::MeasureLogs(const Shape& shape, Complex k)
    : shape_(shape), c_size_(std::sqrt(std::norm(k - 0.5))) {
  measure_.c = k - 0.5;
  measure_.unit = std::sqrt(shape.rate());
  measure_.over_a = 1 / (shape.a * measure_.unit);
  measure_.stirling = coefficients().stirling;
}

void MeasureLogs::extend_series(int degree) {
  const double over_square = 1 / (shape_.a * shape_.a);
  const int powers = shape_.a > 1e4 ? 3 : kInversePowers;
  for (int i = known_degree_ + 1; i <= degree; ++i) {
    double sum = 0;
    for (int j = powers - 1; j >= 0; --j) sum = sum * over_square + coefficients().q[i][j];
    measure_.q_series[i] = sum;
    measure_.sinh_series[i] = coefficients().sinh[i];
  }
  known_degree_ = std::max(known_degree_, degree);
  measure_.degree = degree;
}

bool MeasureLogs::compute(kernel::Range range, kernel::Nodes& nodes) {
  const Complex c = measure_.c * measure_.unit;
  double largest_norm = 0;
  double nearest = kInfinity;
  // A block runs rightwards or upwards, so its extremes are at its ends.
  for (std::size_t i = range.begin; i < range.end;
       i += i % kernel::kBlock == 0 ? kernel::kBlock - 1 : 1) {
    const double re = nodes.re[i];
    const double im = nodes.im[i];
    largest_norm = std::max(largest_norm, re * re + im * im);
    nearest = std::min(nearest, clearance(re, im, c));
  }
  nearest /= measure_.unit;

  const double near_limit = kNearReach * shape_.a;
  const double farthest = std::sqrt(largest_norm) / measure_.unit + c_size_;
  const double reach = std::min(farthest, near_limit);
  const double ratio = reach * reach / (4 * kPi * kPi * shape_.a * shape_.a);
  int degree = 1;
  // A term of Q(x+c) - Q(x-c) is at most |c|·ratio^degree.
  for (double next = ratio * ratio; next > kEpsilon / 8 && degree < kernel::kMostDegree; ++degree) {
    next *= ratio;
  }
  extend_series(degree);
  measure_.stirling_terms = stirling_terms(nearest);
  magnitude_ = std::max(magnitude_, c_size_ * (std::log(largest_norm + 1) + 4) + 2 * reach * ratio);
  if (farthest <= near_limit && nearest >= kStirlingDistance) {
    kernel::compute_logs(measure_, range, nodes);
    return true;
  }

  std::vector<std::size_t> left, right, shifted, unserved;
  for (std::size_t begin = range.begin; begin < range.end; begin += kernel::kBlock) {
    const kernel::Range block{begin, begin + kernel::kBlock};
    // The far series is the shorter, wherever it serves a whole block.
    const double decay = std::min(far_decay(begin, nodes), far_decay(block.end - 1, nodes));
    if (decay >= kFarReach && (nodes.re[begin] < 0) == (nodes.re[block.end - 1] < 0) &&
        farthest > near_limit) {
      compute_far(block, decay, 0, nodes);
      continue;
    }
    const auto is_near = [&](std::size_t i) {
      return std::sqrt(nodes.re[i] * nodes.re[i] + nodes.im[i] * nodes.im[i]) / measure_.unit +
                 c_size_ <=
             near_limit;
    };
    bool any_near = false;
    for (std::size_t i = block.begin; i < block.end; ++i) any_near = any_near || is_near(i);
    if (any_near) kernel::compute_logs(measure_, block, nodes);
    for (std::size_t i = block.begin; i < block.end; ++i) {
      const double re = nodes.re[i];
      const double im = nodes.im[i];
      const bool near = is_near(i);
      if (near && clearance(re, im, c) >= kStirlingDistance * measure_.unit) continue;
      if (!near && far_decay(i, nodes) >= kFarReach) {
        (re < 0 ? left : right).push_back(i);
        continue;
      }
      if (farthest > near_limit && can_shift(i, nodes)) {
        shifted.push_back(i);
        continue;
      }
      unserved.push_back(i);
      shifts_ += kShiftsToStart + std::max(0.0, std::abs(c.real()) - re) / measure_.unit;
      if (!(shifts_ < kMostShifts)) return false;
    }
  }
  compute_scattered(left, false, nodes);
  compute_scattered(right, false, nodes);
  compute_scattered(shifted, true, nodes);
  for (const std::size_t i : unserved) compute_anywhere(i, nodes);
  return true;
}

void MeasureLogs::compute_anywhere(std::size_t i, kernel::Nodes& nodes) {
  const long double a = shape_.a;
  const long double unit = measure_.unit;
  const LongComplex x = LongComplex(nodes.re[i], nodes.im[i]) / unit;
  const LongComplex c = measure_.c;
  const LogWithSlope upper = log_q_gamma(x + c, a);
  const LogWithSlope lower = log_q_gamma(x - c, a);
  const LongComplex log =
      log_sinh(x, a).log - std::log(x) + upper.log - lower.log + 2.0L * c * std::log(unit);
  const LongComplex slope = upper.slope + lower.slope + 2 * std::log(unit);
  set(i, Complex(log), Complex(slope), nodes);
}

double MeasureLogs::far_decay(std::size_t i, const kernel::Nodes& nodes) const {
  const Complex c = measure_.c;
  // On the left, μ(x)/x = e^(2πic)·μ(-x)/(-x) to rounding error, between the zeros at the height of
  // k and the poles 2πa above -k.
  const double height = nodes.im[i] / measure_.unit;
  if (nodes.re[i] < 0 && std::min(height, 2 * kPi * shape_.a - height) < c.imag() + kRowDistance)
    return 0;
  return std::abs(nodes.re[i]) * measure_.over_a - std::abs(c.real()) / shape_.a;
}

void MeasureLogs::compute_far(kernel::Range block, double decay, int runs, kernel::Nodes& nodes) {
  const double a = shape_.a;
  if (far_weights_.empty()) {
    far_.c = measure_.c;
    far_.log_q = -1 / a;
    far_.q = std::exp(far_.log_q);
    far_.up = std::exp(-measure_.c / a);
    far_.down = std::exp(measure_.c / a);
    log_over_a_ = std::log(measure_.over_a);
  }
  far_.terms = static_cast<int>(kLogLastTerm / decay) + 1;
  while (std::ssize(far_weights_) < far_.terms) {
    const auto n = static_cast<double>(far_weights_.size() + 1);
    const double weight = 0.5 / std::sinh(n / (2 * a));
    far_weights_.push_back({weight / n, weight / a});
  }
  far_.weights = far_weights_.data();
  far_.runs = runs;
  const bool mirrored = runs == 0 && nodes.re[block.begin] < 0;
  far_.over_a = mirrored ? -measure_.over_a : measure_.over_a;
  far_.shift = {-2 * log_over_a_, mirrored ? 2 * kPi : 0};
  kernel::compute_far_logs(far_, block, nodes);
  for (const std::size_t i : {block.begin, block.end - 1}) {
    const Complex linear = Complex(nodes.re[i], nodes.im[i]) * far_.over_a + far_.shift;
    magnitude_ = std::max(magnitude_, (c_size_ + 1) * (std::sqrt(std::norm(linear)) + 4) + 2 * a);
  }
}

bool MeasureLogs::can_shift(std::size_t i, const kernel::Nodes& nodes) const {
  const Complex x = Complex(nodes.re[i], nodes.im[i]) / measure_.unit;
  const auto clears = [&](Complex v) {
    return v.real() > -kLargestFactorLog * shape_.a &&
           (v.real() > kLeastShiftedGap ||
            std::abs(std::remainder(v.imag(), 2 * kPi * shape_.a)) > kLeastShiftedGap);
  };
  return shape_.a <= kLargestShiftedA && clears(x - measure_.c) && clears(x + measure_.c) &&
         clears(x);
}

void MeasureLogs::compute_scattered(const std::vector<std::size_t>& places, bool shifted,
                                    kernel::Nodes& nodes) {
  const double a = shape_.a;
  thread_local kernel::Nodes copies;
  for (auto* column :
       {&copies.re, &copies.im, &copies.log_re, &copies.log_im, &copies.slope_re, &copies.slope_im})
    column->resize(kernel::kBlock);
  for (std::size_t first = 0; first < places.size(); first += kernel::kBlock) {
    double decay = kInfinity, size = 0;
    for (std::size_t j = 0; j < kernel::kBlock; ++j) {
      const std::size_t i = places[std::min(first + j, places.size() - 1)];
      std::tie(copies.re[j], copies.im[j]) = std::tie(nodes.re[i], nodes.im[i]);
      decay =
          std::min(decay, shifted ? nodes.re[i] * measure_.over_a - std::abs(measure_.c.real()) / a
                                  : far_decay(i, nodes));
      size = std::max(size, (std::abs(nodes.re[i]) + nodes.im[i]) * measure_.over_a);
    }
    // A factor costs about two terms of the series, and this decay makes their sum least.
    const double missing = shifted ? (std::sqrt(kLogLastTerm / (2 * a)) - decay) * a : 0;
    const int runs =
        shifted ? std::max(1, static_cast<int>(std::ceil(missing / kernel::kFactorsInRun))) : 0;
    compute_far({0, kernel::kBlock}, decay + runs * kernel::kFactorsInRun / a, runs, copies);
    // The rounding of q^x passes through every factor that is not near 1.
    if (shifted)
      magnitude_ = std::max(
          magnitude_, (size + c_size_ / a + 4) * a * (2 + std::log(a) + std::max(0.0, -decay)));
    for (std::size_t j = 0; j < kernel::kBlock && first + j < places.size(); ++j)
      set(places[first + j], {copies.log_re[j], copies.log_im[j]},
          {copies.slope_re[j], copies.slope_im[j]}, nodes);
  }
}

}  // namespace qzeros
