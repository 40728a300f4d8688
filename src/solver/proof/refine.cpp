#include "qzeros/solver/refine.hpp"

#include <algorithm>
#include <utility>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// Values are at least this much finer than the step between them.
constexpr double kSlopeBits = 24;
// So that the noise of a value stays well below the error that the next step aims at.
constexpr double kStepGuardBits = 8;
// Secant steps gain a factor of 1.6 in digits each, so 30 serve the most digits of a job.
constexpr int kMostPreciseSteps = 100;
// Where more than this cancels, the value is taken to be exactly zero or undefined.
constexpr long kMostExtraBits = 1 << 15;

/// A precision at which z is exact to well below 2^log2_accuracy.
long bits_for(const Ball& z, double log2_accuracy) {
  return static_cast<long>(std::max(0.0, log2_of(upper_bound(z)) - log2_accuracy)) + 64;
}

Ball shifted(const Ball& z, double log2_shift) {
  Ball result = to_ball(1);
  acb_mul_2exp_si(result, result, std::lround(log2_shift));
  acb_add(result, result, z, ARF_PREC_EXACT);
  return result;
}

Ball exact_centre(Ball z) {
  acb_get_mid(z, z);
  return z;
}

}  // namespace

SecantRefiner::SecantRefiner(const BallFunction& f, const Ball& start, double log2_error,
                             double log2_finest)
    : f_(f),
      start_(exact_centre(start)),
      z_(start_),
      last_z_(shifted(start_, log2_error)),
      extra_bits_(static_cast<long>(kStepGuardBits + std::max(0.0, log2_of(upper_bound(start))))),
      log2_last_error_(log2_error) {
  acb_indeterminate(slope_);
  const double accuracy =
      std::min(std::max(3 * log2_error, log2_finest - kStepGuardBits), log2_error - kSlopeBits);
  for (; acb_is_finite(slope_) == 0 && extra_bits_ < kMostExtraBits;
       extra_bits_ = 2 * extra_bits_ + 32) {
    const long bits = std::max(32L, extra_bits_ - std::lround(accuracy));
    last_value_ = f_.enclose(last_z_, bits);
    value_ = f_.enclose(z_, bits);
    update_slope();
    if (acb_is_finite(slope_) != 0) break;
  }
}

void SecantRefiner::update_slope() {
  const long bits = std::max({64L, acb_bits(value_), acb_bits(last_value_)});
  Ball slope = difference(value_, last_value_, bits);
  acb_div(slope, slope, difference(z_, last_z_, bits), bits);
  if (acb_is_zero(slope) == 0 && acb_rel_accuracy_bits(slope) >= 6) slope_ = slope;
}

Ball SecantRefiner::evaluate(const Ball& z, double log2_accuracy) {
  while (true) {
    throw_if_stopped();
    Ball value = f_.enclose(z, std::max(32L, extra_bits_ - std::lround(log2_accuracy)));
    const double excess = log2_of(radius(value)) - log2_slope() - log2_accuracy;
    if (excess <= 0 || extra_bits_ > kMostExtraBits) return value;
    extra_bits_ += static_cast<long>(std::min(excess + kStepGuardBits, 1024.0));
  }
}

bool SecantRefiner::refine_to(double log2_target, double reach) {
  for (int i = 0; i < kMostPreciseSteps && acb_is_finite(slope_) != 0; ++i) {
    const long bits = bits_for(z_, log2_target);
    Ball step;
    acb_div(step, value_, slope_, bits);
    const double error = log2_of(upper_bound(step));
    const Ball next = exact_centre(difference(z_, step, bits));
    if (!std::isfinite(std::max(error, 0.0)) ||
        !(log2_of(upper_bound(difference(next, start_, 64))) <= std::log2(reach))) {
      return false;
    }
    if (error <= log2_target) {
      z_ = next;
      return true;
    }
    // The error of a secant step is the product of the last two. The new value serves two steps.
    const double next_error = error + std::min(0.0, log2_last_error_);
    const double accuracy =
        std::min(std::max(2 * next_error + error, log2_target), error - kSlopeBits);
    log2_last_error_ = error;
    last_z_ = std::exchange(z_, next);
    last_value_ = std::exchange(value_, evaluate(z_, accuracy - kStepGuardBits));
    update_slope();
  }
  return false;
}

// Near a root ζ of order m, (f(z + 2h)/f(z + h))^(1/m) = (z + 2h - ζ)/(z + h - ζ), up to a relative
// error of about h. With h well above the error of z this never touches the root itself.
std::optional<Ball> refine_multiple(const BallFunction& f, const Ball& start, double log2_error,
                                    int order, double log2_target) {
  const double margin = 4 + std::log2(std::abs(order));
  Ball z = exact_centre(start);
  double offset = std::round(log2_error + margin);
  for (int i = 0; i < kMostPreciseSteps; ++i) {
    const long bits = 64 + std::lround(std::abs(offset));
    const long most_bits = kMostExtraBits + 4 * bits * std::abs(order);
    Ball ratio;
    acb_div(ratio, enclose_relative(f, shifted(z, offset + 1), bits, most_bits),
            enclose_relative(f, shifted(z, offset), bits, most_bits), bits);
    acb_root_ui(ratio, ratio, std::abs(order), bits);
    if (order < 0) acb_inv(ratio, ratio, bits);
    Ball step;  // z - ζ = h·(1/(ratio - 1) - 1).
    acb_sub_ui(ratio, ratio, 1, bits);
    acb_inv(step, ratio, bits);
    acb_sub_ui(step, step, 1, bits);
    const double relative = log2_of(upper_bound(step));
    if (!(relative < -2)) return std::nullopt;
    acb_mul_2exp_si(step, step, std::lround(offset));
    z = exact_centre(difference(z, step, bits_for(z, offset - static_cast<double>(bits))));
    if (offset <= log2_target) return z;
    // The function's own scale is unknown, so only part of the doubling is counted on.
    offset =
        std::floor(std::max(log2_target, offset + std::min(-4.0, (i == 0 ? -16 : offset / 3))));
  }
  return std::nullopt;
}

}  // namespace qzeros
