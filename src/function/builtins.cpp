#include "function/builtins.hpp"

#include <algorithm>
#include <array>

#include "function/bernoulli.hpp"

namespace qzeros {
namespace {

constexpr Complex kI(0, 1);

/// The Euler-Maclaurin formula. Outside its range it returns NaN, and balls take over.
FastValue fast_zeta(Complex s) {
  constexpr int kCorrections = 28;  // Each is a quarter of the last at most.
  if (s.real() < -4 || std::abs(s) > 1e6) return {kNaN, kNaN};
  const int n = static_cast<int>((std::abs(s) + 2 * kCorrections) / kPi);
  FastValue zeta{1, 0, 1};
  for (int j = 2; j < n; ++j) {
    const double log = std::log(j);
    const Complex term = std::exp(-s * log);
    zeta.value += term;
    zeta.derivative -= log * term;
    zeta.error += std::abs(term.real()) + std::abs(term.imag());
  }
  const double size = n;
  Complex rest = size / (s - 1.0) + 0.5;
  Complex rest_slope = -size / ((s - 1.0) * (s - 1.0));
  Complex rising = s / size;  // s(s+1)…(s+2j-2)/n^(2j-1)
  Complex rising_slope = 1 / size;
  for (int j = 1; j <= kCorrections; ++j) {
    const auto weight = static_cast<double>(bernoulli_over_factorial(j));
    rest += weight * rising;
    rest_slope += weight * rising_slope;
    const Complex factor = (s + (2.0 * j - 1)) * (s + 2.0 * j) / (size * size);
    rising_slope = rising_slope * factor + rising * (2.0 * s + (4.0 * j - 1)) / (size * size);
    rising *= factor;
  }
  const Complex power = std::exp(-s * std::log(size));
  return {zeta.value + power * rest, zeta.derivative + power * (rest_slope - std::log(size) * rest),
          kEpsilon * (zeta.error + std::abs(power * rest)) * (4 + std::abs(s) * std::log(size))};
}

FastValue reciprocal(FastValue f) { return {1.0 / f.value, -f.derivative / f.value / f.value}; }
FastValue fast_sin(Complex z) { return {std::sin(z), std::cos(z)}; }
FastValue fast_cos(Complex z) { return {std::cos(z), -std::sin(z)}; }
FastValue fast_sinh(Complex z) { return {std::sinh(z), std::cosh(z)}; }
FastValue fast_cosh(Complex z) { return {std::cosh(z), std::sinh(z)}; }
FastValue fast_tan(Complex z) { return {std::tan(z), 1.0 / (std::cos(z) * std::cos(z))}; }
FastValue fast_tanh(Complex z) { return {std::tanh(z), 1.0 / (std::cosh(z) * std::cosh(z))}; }

FastValue fast_exp(Complex z) {
  const Complex value = std::exp(z);
  return {value, value};
}

template <unsigned Base>
void log_to_base(acb_struct* result, const acb_struct* z, slong bits) {
  RealBall log;
  arb_log_ui(log, Base, bits);
  acb_log(result, z, bits);
  acb_div_arb(result, result, log, bits);
}

template <int Sign>
void hankel(acb_struct* result, const acb_struct* order, const acb_struct* z, slong bits) {
  Ball y;
  acb_hypgeom_bessel_jy(result, y, order, z, bits);
  acb_addmul(result, y, to_ball(kI * static_cast<double>(Sign)), bits);
}

void airy_ai(acb_struct* result, const acb_struct* z, slong bits) {
  acb_hypgeom_airy(result, nullptr, nullptr, nullptr, z, bits);
}

void airy_bi(acb_struct* result, const acb_struct* z, slong bits) {
  acb_hypgeom_airy(nullptr, nullptr, result, nullptr, z, bits);
}

const std::array kBuiltins{
    Builtin{"exp", Cut::kNone, fast_exp, acb_exp},
    Builtin{"log", Cut::kNegative,
            [](Complex z) {
              return FastValue{std::log(z), 1.0 / z};
            },
            acb_log},
    Builtin{"log2", Cut::kNegative, nullptr, log_to_base<2>},
    Builtin{"log10", Cut::kNegative, nullptr, log_to_base<10>},
    Builtin{"sqrt", Cut::kNegative,
            [](Complex z) {
              return FastValue{std::sqrt(z), 0.5 / std::sqrt(z)};
            },
            acb_sqrt},
    Builtin{"sin", Cut::kNone, fast_sin, acb_sin},
    Builtin{"cos", Cut::kNone, fast_cos, acb_cos},
    Builtin{"tan", Cut::kNone, fast_tan, acb_tan},
    Builtin{"cot", Cut::kNone, [](Complex z) { return reciprocal(fast_tan(z)); }, acb_cot},
    Builtin{"sec", Cut::kNone, [](Complex z) { return reciprocal(fast_cos(z)); }, acb_sec},
    Builtin{"csc", Cut::kNone, [](Complex z) { return reciprocal(fast_sin(z)); }, acb_csc},
    Builtin{"sinh", Cut::kNone, fast_sinh, acb_sinh},
    Builtin{"cosh", Cut::kNone, fast_cosh, acb_cosh},
    Builtin{"tanh", Cut::kNone, fast_tanh, acb_tanh},
    Builtin{"coth", Cut::kNone, [](Complex z) { return reciprocal(fast_tanh(z)); }, acb_coth},
    Builtin{"sech", Cut::kNone, [](Complex z) { return reciprocal(fast_cosh(z)); }, acb_sech},
    Builtin{"csch", Cut::kNone, [](Complex z) { return reciprocal(fast_sinh(z)); }, acb_csch},
    Builtin{"asin", Cut::kRealOutside, nullptr, acb_asin},
    Builtin{"acos", Cut::kRealOutside, nullptr, acb_acos},
    Builtin{"atan", Cut::kImaginaryOutside, nullptr, acb_atan},
    Builtin{"asinh", Cut::kImaginaryOutside, nullptr, acb_asinh},
    Builtin{"acosh", Cut::kBelowOne, nullptr, acb_acosh},
    Builtin{"atanh", Cut::kRealOutside, nullptr, acb_atanh},
    Builtin{"gamma", Cut::kNone, nullptr, acb_gamma},
    Builtin{"rgamma", Cut::kNone, nullptr, acb_rgamma},
    Builtin{"loggamma", Cut::kNegative, nullptr, acb_lgamma},
    Builtin{"digamma", Cut::kNone, nullptr, acb_digamma},
    Builtin{"zeta", Cut::kNone, fast_zeta, acb_zeta},
    Builtin{"erf", Cut::kNone, nullptr, acb_hypgeom_erf},
    Builtin{"erfc", Cut::kNone, nullptr, acb_hypgeom_erfc},
    Builtin{"erfi", Cut::kNone, nullptr, acb_hypgeom_erfi},
    Builtin{"airyai", Cut::kNone, nullptr, airy_ai},
    Builtin{"airybi", Cut::kNone, nullptr, airy_bi},
    Builtin{"besselj", Cut::kNegativeUnlessWhole, nullptr, nullptr, acb_hypgeom_bessel_j},
    Builtin{"besseli", Cut::kNegativeUnlessWhole, nullptr, nullptr, acb_hypgeom_bessel_i},
    Builtin{"bessely", Cut::kNegative, nullptr, nullptr, acb_hypgeom_bessel_y},
    Builtin{"besselk", Cut::kNegative, nullptr, nullptr, acb_hypgeom_bessel_k},
    Builtin{"hankel1", Cut::kNegative, nullptr, nullptr, hankel<1>},
    Builtin{"hankel2", Cut::kNegative, nullptr, nullptr, hankel<-1>},
};

}  // namespace

const Builtin* find_builtin(std::string_view name) {
  std::string plain(name);
  if (plain == "ln") plain = "log";
  if (plain.starts_with("arc")) plain.erase(1, 2);
  const auto* found = std::ranges::find(kBuiltins, plain, &Builtin::name);
  return found == kBuiltins.end() ? nullptr : found;
}

std::string builtin_names() {
  std::string names;
  for (const Builtin& builtin : kBuiltins)
    names.append(names.empty() ? "" : ", ").append(builtin.name);
  return names;
}

bool straddles(Cut cut, const Ball& z) {
  const bool imaginary = cut == Cut::kImaginaryOutside;
  const arb_struct* along = imaginary ? &z->imag : &z->real;
  const arb_struct* across = imaginary ? &z->real : &z->imag;
  if (cut == Cut::kNone || arb_is_zero(across) != 0 || arb_contains_zero(across) == 0) return false;
  RealBall one, size;
  arb_one(one);
  if (cut == Cut::kBelowOne) return arb_gt(along, one) == 0;
  if (cut != Cut::kRealOutside && !imaginary) return arb_is_positive(along) == 0;
  arb_abs(size, along);
  return arb_lt(size, one) == 0;
}

}  // namespace qzeros
