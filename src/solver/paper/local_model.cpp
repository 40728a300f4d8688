// f·e^(-rate·w) is met with its derivative at w = -1, 0 and 1 by a quintic, and the exponential is
// multiplied back in as a power series. The rate is f''/2f', which levels a sum of exponentials.
#include "solver/paper/local_model.hpp"

namespace qzeros {
namespace {

constexpr double kModelRadius = 1.2;  // In w; the rectangle's corners are at 1.12.
// Of the linear term: the most that the two last terms of the quintic may be. What follows them is
// then about 1e-4 of it or less.
constexpr double kLargestLastTerms = 4e-3;
constexpr double kLargestRate = 1;  // Its power series is then right to 1e-5.

}  // namespace

std::optional<LocalModel> LocalModel::fit(const AnalyticFunction& f, Complex centre,
                                          double half_width) {
  const Sample middle = f.sample(centre);
  const Sample right = f.sample(centre + half_width);
  const Sample left = f.sample(centre - half_width);
  const auto quintic_for = [&](Complex rate) {
    const auto levelled = [&](const Sample& s, double w) {
      const Complex factor = std::exp(s.log_scale - middle.log_scale - rate * w);
      return std::pair(factor * s.value, factor * (half_width * s.derivative - rate * s.value));
    };
    const auto [p0, p1] = levelled(middle, 0);
    const auto [at_right, right_slope] = levelled(right, 1);
    const auto [at_left, left_slope] = levelled(left, -1);
    const Complex even = (at_right + at_left) / 2.0 - p0;
    const Complex odd = (at_right - at_left) / 2.0 - p1;
    const Complex p4 = (right_slope - left_slope) / 4.0 - even;
    const Complex p5 = ((right_slope + left_slope) / 2.0 - p1 - 3.0 * odd) / 2.0;
    return std::array{p0, p1, even - p4, odd - p5, p4, p5};
  };
  const auto plain = quintic_for(0);
  const Complex rate = plain[2] / plain[1];
  const auto quintic = quintic_for(rate);
  if (!(size_of(quintic[4]) + size_of(quintic[5]) < kLargestLastTerms * size_of(quintic[1]) &&
        std::abs(rate) < kLargestRate))
    return std::nullopt;

  LocalModel model(f);
  std::tie(model.centre_, model.over_width_) = std::pair(centre, 1 / half_width);
  std::tie(model.error_, model.log_scale_) = std::pair(middle.error, middle.log_scale);
  Complex term = 1;
  for (std::size_t n = 0; n < kTerms; term *= rate / static_cast<double>(++n)) {
    for (std::size_t i = 0; i < quintic.size() && i + n < kTerms; ++i)
      model.coefficients_[i + n] += term * quintic[i];
  }
  return model;
}

Sample LocalModel::sample(Complex z) const {
  const Complex w = (z - centre_) * over_width_;
  if (std::norm(w) > kModelRadius * kModelRadius) return f_->sample(z);
  // Written out, since std::complex checks each product for NaN.
  const auto step = [&](Complex sum, Complex term) {
    return Complex(sum.real() * w.real() - sum.imag() * w.imag() + term.real(),
                   sum.real() * w.imag() + sum.imag() * w.real() + term.imag());
  };
  Complex value = coefficients_.back();
  Complex slope;
  for (std::size_t i = kTerms - 1; i-- > 0;) {
    slope = step(slope, value);
    value = step(value, coefficients_[i]);
  }
  return {value, slope * over_width_, error_, log_scale_};
}

}  // namespace qzeros
