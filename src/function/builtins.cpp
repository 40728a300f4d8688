#include "function/builtins.hpp"

#include <algorithm>
#include <array>

#include "function/ball_arithmetic.hpp"
#include "function/bernoulli.hpp"
#include "function/fast_bessel.hpp"

namespace qzeros {
namespace {

constexpr Complex kI(0, 1);

// Four roundings of a long double, in those of a double.
constexpr double kLongRounding = 4 * std::numeric_limits<long double>::epsilon() / kEpsilon;

struct Factored {
  int factor = 1;  ///< The least prime one.
  int cofactor = 1;
  long double log = 0;
};

void extend_factored(std::vector<Factored>& numbers, int last) {
  for (auto n = static_cast<int>(numbers.size()); n <= last; ++n) {
    int factor = 2;
    while (factor * factor <= n && n % factor != 0) ++factor;
    if (factor * factor > n) factor = std::max(n, 1);
    numbers.push_back({factor, n / factor, std::log(static_cast<long double>(std::max(n, 1)))});
  }
}

/// The Euler-Maclaurin formula. Outside its range it returns NaN, and balls take over.
FastValue fast_zeta(Complex s) {
  constexpr int kCorrections = 28;  // Each is a quarter of the last at most.
  if (s.real() < -4 || std::abs(s) > 1e6) return {kNaN, kNaN};
  const int n = static_cast<int>((std::abs(s) + 2 * kCorrections) / kPi);
  // Only primes need an exponential. Their phases are reduced in long doubles.
  thread_local std::vector<Factored> numbers;
  extend_factored(numbers, n);
  thread_local std::vector<Complex> powers;
  powers.resize(n + 1);
  FastValue zeta{1, 0, 1};
  for (int j = 2; j <= n; ++j) {
    const auto& [factor, cofactor, log] = numbers[j];
    if (cofactor == 1) {
      const long double turns = -s.imag() * log / (2 * std::numbers::pi_v<long double>);
      powers[j] = std::polar(std::exp(-s.real() * static_cast<double>(log)),
                             2 * kPi * static_cast<double>(turns - std::llrint(turns)));
    } else {
      powers[j] = powers[factor] * powers[cofactor];
    }
    if (j == n) break;
    zeta.value += powers[j];
    zeta.derivative -= static_cast<double>(log) * powers[j];
    zeta.error += size_of(powers[j]);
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
  const Complex power = powers[n];
  return {zeta.value + power * rest, zeta.derivative + power * (rest_slope - std::log(size) * rest),
          kEpsilon * (zeta.error + std::abs(power * rest)) *
              (4 + (6 + std::abs(s.real()) + std::abs(s.imag()) * kLongRounding) * std::log(size))};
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

/// (s - 1)·ζ(s). Near 1 it is 1 + (s - 1)·h(s), where h has the Taylor coefficients ±γ_n/n!.
/// Berndt's bound |γ_n| ≤ 4·(n - 1)!/π^n gives |h'| < 2 for |s - 1| ≤ 1.
void zeta_without_pole(acb_struct* result, const acb_struct* s, slong bits) {
  const Ball one = to_ball(1);
  Ball less_one, zeta;
  acb_sub(less_one, s, one, bits);
  const auto furthest = upper_bound(less_one);
  if (mag_cmp_2exp_si(furthest, 0) > 0) {
    acb_zeta(zeta, s, bits);
    acb_mul(result, zeta, less_one, bits);
    return;
  }
  Ball centre = one, offset;
  if (acb_contains_zero(less_one) == 0) acb_get_mid(centre, s);
  _acb_poly_zeta_cpx_series(zeta, centre, one, 1, 1, bits);
  acb_sub(offset, s, centre, bits);
  acb_mul_2exp_si(offset, offset, 1);
  acb_mul(result, widened(zeta, upper_bound(offset)), less_one, bits);
  acb_add(result, result, one, bits);
}

FastValue fast_zeta_without_pole(Complex s) {
  const FastValue zeta = fast_zeta(s);
  const Complex less_one = s - 1.0;
  if (size_of(less_one) < 0.01) return {kNaN, kNaN};  // The derivative would cancel.
  return {zeta.value * less_one, zeta.derivative * less_one + zeta.value,
          zeta.error * size_of(less_one)};
}

/// The derivative of 1/Γ.
void rgamma_slope(acb_struct* result, const acb_struct* z, slong bits) {
  acb_ptr series = _acb_vec_init(4);
  acb_set(series, z);
  acb_one(series + 1);
  _acb_poly_rgamma_series(series + 2, series, 2, 2, bits);
  acb_set(result, series + 3);
  _acb_vec_clear(series, 4);
}

constexpr Builtin with_poles(Builtin function, std::string_view quotient) {
  function.quotient = quotient;
  return function;
}

constexpr Builtin with_fast(Builtin function, FastValue (*fast)(double, Complex)) {
  function.fast_with_order = fast;
  return function;
}

constexpr Builtin with_cut(Builtin function, std::string_view continued) {
  function.continued = continued;
  return function;
}

// Names that begin with _ serve the formulas in this table, and are not offered to users.
const std::array kBuiltins{
    Builtin{"exp", Cut::kNone, fast_exp, acb_exp},
    with_cut({"log", Cut::kNegative,
              [](Complex z) {
                return FastValue{std::log(z), 1.0 / z};
              },
              acb_log},
             "log(-z)+s*i*pi"),
    with_cut({"log2", Cut::kNegative, nullptr, log_to_base<2>}, "(log(-z)+s*i*pi)/log(2)"),
    with_cut({"log10", Cut::kNegative, nullptr, log_to_base<10>}, "(log(-z)+s*i*pi)/log(10)"),
    with_cut({"sqrt", Cut::kNegative,
              [](Complex z) {
                return FastValue{std::sqrt(z), 0.5 / std::sqrt(z)};
              },
              acb_sqrt},
             "s*i*sqrt(-z)"),
    Builtin{"sin", Cut::kNone, fast_sin, acb_sin},
    Builtin{"cos", Cut::kNone, fast_cos, acb_cos},
    with_poles({"tan", Cut::kNone, fast_tan, acb_tan}, "sin(z)/cos(z)"),
    with_poles({"cot", Cut::kNone, [](Complex z) { return reciprocal(fast_tan(z)); }, acb_cot},
               "cos(z)/sin(z)"),
    with_poles({"sec", Cut::kNone, [](Complex z) { return reciprocal(fast_cos(z)); }, acb_sec},
               "1/cos(z)"),
    with_poles({"csc", Cut::kNone, [](Complex z) { return reciprocal(fast_sin(z)); }, acb_csc},
               "1/sin(z)"),
    Builtin{"sinh", Cut::kNone, fast_sinh, acb_sinh},
    Builtin{"cosh", Cut::kNone, fast_cosh, acb_cosh},
    with_poles({"tanh", Cut::kNone, fast_tanh, acb_tanh}, "sinh(z)/cosh(z)"),
    with_poles({"coth", Cut::kNone, [](Complex z) { return reciprocal(fast_tanh(z)); }, acb_coth},
               "cosh(z)/sinh(z)"),
    with_poles({"sech", Cut::kNone, [](Complex z) { return reciprocal(fast_cosh(z)); }, acb_sech},
               "1/cosh(z)"),
    with_poles({"csch", Cut::kNone, [](Complex z) { return reciprocal(fast_sinh(z)); }, acb_csch},
               "1/sinh(z)"),
    with_cut({"asin", Cut::kRealOutside, nullptr, acb_asin}, "-i*log(i*z+sqrt(1-z)*sqrt(1+z))"),
    with_cut({"acos", Cut::kRealOutside, nullptr, acb_acos}, "pi/2+i*log(i*z+sqrt(1-z)*sqrt(1+z))"),
    with_cut({"atan", Cut::kImaginaryOutside, nullptr, acb_atan}, "i*(log(1-i*z)-log(1+i*z))/2"),
    with_cut({"asinh", Cut::kImaginaryOutside, nullptr, acb_asinh},
             "-log(sqrt(1-i*z)*sqrt(1+i*z)-z)"),
    with_cut({"acosh", Cut::kBelowOne, nullptr, acb_acosh}, "log(z+sqrt(z+1)*sqrt(z-1))"),
    with_cut({"atanh", Cut::kRealOutside, nullptr, acb_atanh}, "(log(1+z)-log(1-z))/2"),
    with_poles({"gamma", Cut::kNone, nullptr, acb_gamma}, "1/rgamma(z)"),
    Builtin{"rgamma", Cut::kNone, nullptr, acb_rgamma},
    with_cut({"loggamma", Cut::kNegative, nullptr, acb_lgamma},
             "log(2*pi)+s*i*pi*(z-0.5)-log(1-exp(2*s*i*pi*z))-loggamma(1-z)"),
    with_poles({"digamma", Cut::kNone, nullptr, acb_digamma}, "-_rgamma_slope(z)/rgamma(z)"),
    with_poles({"zeta", Cut::kNone, fast_zeta, acb_zeta}, "_zeta_without_pole(z)/(z-1)"),
    Builtin{"erf", Cut::kNone, nullptr, acb_hypgeom_erf},
    Builtin{"erfc", Cut::kNone, nullptr, acb_hypgeom_erfc},
    Builtin{"erfi", Cut::kNone, nullptr, acb_hypgeom_erfi},
    Builtin{"airyai", Cut::kNone, nullptr, airy_ai},
    Builtin{"airybi", Cut::kNone, nullptr, airy_bi},
    with_cut(
        with_fast({"besselj", Cut::kNegativeUnlessWhole, nullptr, nullptr, acb_hypgeom_bessel_j},
                  fast_bessel_j),
        "exp(s*i*pi*nu)*besselj(nu,-z)"),
    with_cut(
        with_fast({"besseli", Cut::kNegativeUnlessWhole, nullptr, nullptr, acb_hypgeom_bessel_i},
                  fast_bessel_i),
        "exp(s*i*pi*nu)*besseli(nu,-z)"),
    with_cut({"bessely", Cut::kNegative, nullptr, nullptr, acb_hypgeom_bessel_y},
             "exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z)"),
    with_cut({"besselk", Cut::kNegative, nullptr, nullptr, acb_hypgeom_bessel_k},
             "exp(-s*i*pi*nu)*besselk(nu,-z)-s*i*pi*besseli(nu,-z)"),
    with_cut({"hankel1", Cut::kNegative, nullptr, nullptr, hankel<1>},
             "exp(s*i*pi*nu)*besselj(nu,-z)+"
             "i*(exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z))"),
    with_cut({"hankel2", Cut::kNegative, nullptr, nullptr, hankel<-1>},
             "exp(s*i*pi*nu)*besselj(nu,-z)-"
             "i*(exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z))"),
    Builtin{"_rgamma_slope", Cut::kNone, nullptr, rgamma_slope},
    Builtin{"_zeta_without_pole", Cut::kNone, fast_zeta_without_pole, zeta_without_pole},
};

}  // namespace

const Builtin* find_builtin(std::string_view name) {
  std::string plain(name);
  if (plain == "ln") plain = "log";
  if (plain.starts_with("arc")) plain.erase(1, 2);
  const auto* found = std::ranges::find(kBuiltins, plain, &Builtin::name);
  if (found != kBuiltins.end()) return found;
  const auto special = std::ranges::find(special_functions(), plain, &Builtin::name);
  return special == special_functions().end() ? nullptr : &*special;
}

const Builtin* find_builtin(std::string_view name, std::size_t arguments) {
  for (const Builtin& function : special_functions()) {
    if (function.name == name && function.arguments == arguments) return &function;
  }
  const Builtin* function = find_builtin(name);
  return function != nullptr && function->arguments == arguments ? function : nullptr;
}

std::vector<std::string> function_names() {
  std::vector<std::string> names{"diff", "sum", "prod"};
  for (const std::span<const Builtin> table :
       {std::span<const Builtin>(kBuiltins), special_functions()}) {
    for (const Builtin& function : table) {
      if (!function.name.starts_with('_') && function.name != names.back())
        names.emplace_back(function.name);
    }
  }
  return names;
}

std::string builtin_names() {
  std::string names;
  for (const Builtin& builtin : kBuiltins) {
    if (!builtin.name.starts_with('_'))
      names.append(names.empty() ? "" : ", ").append(builtin.name);
  }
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
