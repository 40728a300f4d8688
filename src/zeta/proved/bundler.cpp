#include "zeta/proved/bundler.hpp"

#include <algorithm>

#include "zeta/proved/exp_series.hpp"

namespace qzeros {
namespace {

// Of |slope·reach| within a bundle, in each part. More gives fewer bundles, but longer ones.
constexpr double kBundleHalfWidth = 3;

}  // namespace

// The term is its value at the centre, times exp(slope·δ + curve(δ/reach))·K(x).
void Bundler::add(const Ball& x, const Ball& weight) {
  if (mag_is_finite(error) == 0) return;
  const Arithmetic& m = f_.m;
  const Integrand::Exponent phi = f_.exponent(x);
  const Ball term = m.mul(m.mul(m.exp(phi.value), f_.factor(x, phi.power)), weight);
  const Ball slope = m.add(phi.by_k, -drift_);
  const Bound kernel = rough_.kernel_bound(x);
  const Bound linear = upper_bound(term) * kernel * exp_bound(rough_.m.mul(slope, f_.offset));
  const double nats = log2_of(linear) * std::numbers::ln2 - log_aim_;
  if (nats < 0 && drop(x, linear)) return;

  LogProduct::Curve curve = f_.curve(x, phi.power, reach_, std::max(nats, 1.0));
  if (!(curve.rest < to_bound(1)) || !is_finite(slope)) return mag_inf(error);

  const Bound defect = rough_.kernel_defect(x);
  const bool near = log2_of(defect) * std::numbers::ln2 > -nats;
  Bundle& bundle =
      near ? bundles.emplace_back(Bundle{midpoint(slope), {}, {}, x}) : bundle_for(midpoint(slope));

  std::vector<Ball>& p = curve.coefficients;
  const Ball left = m.add(slope, -bundle.slope);
  Bound log_size = upper_bound(real_part(rough_.m.mul(left, f_.offset)));
  for (const Ball& coefficient : p) log_size = log_size + upper_bound(coefficient);
  p[1] = m.mul(left, reach_);
  // |e^η·K - 1| ≤ (e^|η| - 1)·|K| + |K - 1|.
  Bound relative;
  mag_expm1(relative, curve.rest);
  if (!near) relative = relative * kernel + defect;
  mag_exp(log_size, log_size);
  bundle.error =
      bundle.error + relative * log_size * upper_bound(term) +
      add_exp_series(bundle.coefficients, term, std::move(p), nats + kBundleHalfWidth, bits_);
}

/// Puts a term that is negligible on the whole ball into the error. `linear` bounds it but for its
/// bend.
bool Bundler::drop(const Ball& x, const Bound& linear) {
  Bound growth = 0.5 * rough_.bends(x).pure * to_bound(reach_) * to_bound(reach_);
  mag_exp(growth, growth);
  if (!(log2_of(linear * growth) * std::numbers::ln2 < log_aim_ + 1)) return false;
  error = error + linear * growth;
  return true;
}

Bundle& Bundler::bundle_for(Complex slope) {
  const double width = 2 * kBundleHalfWidth / reach_;
  const std::pair place(std::round(slope.real() / width), std::round(slope.imag() / width));
  const auto [found, fresh] = places_.try_emplace(place, bundles.size());
  if (fresh) bundles.push_back({Complex(place.first, place.second) * width, {}, {}, {}});
  return bundles[found->second];
}

}  // namespace qzeros
