#include "formula/builtins/builtins.hpp"

#include <algorithm>
#include <array>

#include "formula/builtins/fast_bessel.hpp"
#include "formula/builtins/fast_zeta.hpp"
#include "function/ball_arithmetic.hpp"

namespace qzeros {
namespace {

constexpr Complex kI(0, 1);

template <FastValue (*Function)(Complex)>
FastValue reciprocal(Complex z) {
  const FastValue f = Function(z);
  return {1.0 / f.value, -f.derivative / f.value / f.value};
}

FastValue fast_log(Complex z) { return {std::log(z), 1.0 / z}; }
FastValue fast_sqrt(Complex z) { return {std::sqrt(z), 0.5 / std::sqrt(z)}; }
FastValue fast_sin(Complex z) { return {std::sin(z), std::cos(z)}; }
FastValue fast_cos(Complex z) { return {std::cos(z), -std::sin(z)}; }
FastValue fast_sinh(Complex z) { return {std::sinh(z), std::cosh(z)}; }
FastValue fast_cosh(Complex z) { return {std::cosh(z), std::sinh(z)}; }
FastValue fast_tan(Complex z) { return {std::tan(z), 1.0 / (std::cos(z) * std::cos(z))}; }
FastValue fast_tanh(Complex z) { return {std::tanh(z), 1.0 / (std::cosh(z) * std::cosh(z))}; }

/// Arb's gives up on a wide real ball round 0, which then looks as if it held a pole.
void bounded_tanh(acb_ptr result, acb_srcptr z, slong bits) {
  const bool real = acb_is_real(z) != 0 && acb_is_finite(z) != 0;
  acb_tanh(result, z, bits);
  if (!real || acb_is_finite(result) != 0) return;
  acb_zero(result);
  arb_zero_pm_one(acb_realref(result));
}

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

/// The derivative of 1/Γ.
void rgamma_slope(acb_struct* result, const acb_struct* z, slong bits) {
  acb_ptr series = _acb_vec_init(4);
  acb_set(series, z);
  acb_one(series + 1);
  _acb_poly_rgamma_series(series + 2, series, 2, 2, bits);
  acb_set(result, series + 3);
  _acb_vec_clear(series, 4);
}

// Names that begin with _ serve the formulas in this table, and are not offered to users.
const std::array kBuiltins{
    Builtin{.name = "exp",
            .unary = acb_exp,
            .fast = fast_exp,
            .derivative = "exp(z)",
            .never_zero = true},
    Builtin{.name = "log",
            .unary = acb_log,
            .fast = fast_log,
            .derivative = "1/z",
            .cut = Cut::kNegative,
            .sheets = two_sided("log(-z)+s*i*pi")},
    Builtin{.name = "log2",
            .unary = log_to_base<2>,
            .derivative = "1/(z*log(2))",
            .cut = Cut::kNegative,
            .sheets = two_sided("(log(-z)+s*i*pi)/log(2)")},
    Builtin{.name = "log10",
            .unary = log_to_base<10>,
            .derivative = "1/(z*log(10))",
            .cut = Cut::kNegative,
            .sheets = two_sided("(log(-z)+s*i*pi)/log(10)")},
    Builtin{.name = "sqrt",
            .unary = acb_sqrt,
            .fast = fast_sqrt,
            .derivative = "0.5/sqrt(z)",
            .cut = Cut::kNegative,
            .sheets = two_sided("s*i*sqrt(-z)")},
    Builtin{.name = "sin", .unary = acb_sin, .fast = fast_sin, .derivative = "cos(z)"},
    Builtin{.name = "cos", .unary = acb_cos, .fast = fast_cos, .derivative = "-sin(z)"},
    Builtin{.name = "tan",
            .unary = acb_tan,
            .fast = fast_tan,
            .derivative = "cos(z)^-2",
            .quotient = "sin(z)/cos(z)"},
    Builtin{.name = "cot",
            .unary = acb_cot,
            .fast = reciprocal<fast_tan>,
            .derivative = "-sin(z)^-2",
            .quotient = "cos(z)/sin(z)"},
    Builtin{.name = "sec", .unary = acb_sec, .fast = reciprocal<fast_cos>, .quotient = "1/cos(z)"},
    Builtin{.name = "csc", .unary = acb_csc, .fast = reciprocal<fast_sin>, .quotient = "1/sin(z)"},
    Builtin{.name = "sinh", .unary = acb_sinh, .fast = fast_sinh, .derivative = "cosh(z)"},
    Builtin{.name = "cosh", .unary = acb_cosh, .fast = fast_cosh, .derivative = "sinh(z)"},
    Builtin{.name = "tanh",
            .unary = bounded_tanh,
            .fast = fast_tanh,
            .derivative = "cosh(z)^-2",
            .quotient = "sinh(z)/cosh(z)"},
    Builtin{.name = "coth",
            .unary = acb_coth,
            .fast = reciprocal<fast_tanh>,
            .quotient = "cosh(z)/sinh(z)"},
    Builtin{
        .name = "sech", .unary = acb_sech, .fast = reciprocal<fast_cosh>, .quotient = "1/cosh(z)"},
    Builtin{
        .name = "csch", .unary = acb_csch, .fast = reciprocal<fast_sinh>, .quotient = "1/sinh(z)"},
    Builtin{.name = "asin",
            .unary = acb_asin,
            .cut = Cut::kRealOutside,
            .sheets = rewritten("-i*log(i*z+sqrt(1-z)*sqrt(1+z))")},
    Builtin{.name = "acos",
            .unary = acb_acos,
            .cut = Cut::kRealOutside,
            .sheets = rewritten("pi/2+i*log(i*z+sqrt(1-z)*sqrt(1+z))")},
    Builtin{.name = "atan",
            .unary = acb_atan,
            .derivative = "1/(1+z^2)",
            .cut = Cut::kImaginaryOutside,
            .sheets = rewritten("i*(log(1-i*z)-log(1+i*z))/2")},
    Builtin{.name = "asinh",
            .unary = acb_asinh,
            .cut = Cut::kImaginaryOutside,
            .sheets = rewritten("-log(sqrt(1-i*z)*sqrt(1+i*z)-z)")},
    Builtin{.name = "acosh",
            .unary = acb_acosh,
            .cut = Cut::kBelowOne,
            .sheets = rewritten("log(z+sqrt(z+1)*sqrt(z-1))")},
    Builtin{.name = "atanh",
            .unary = acb_atanh,
            .derivative = "1/(1-z^2)",
            .cut = Cut::kRealOutside,
            .sheets = rewritten("(log(1+z)-log(1-z))/2")},
    Builtin{.name = "gamma", .unary = acb_gamma, .quotient = "1/rgamma(z)", .reciprocal = "rgamma"},
    Builtin{.name = "rgamma", .unary = acb_rgamma},
    Builtin{.name = "loggamma",
            .unary = acb_lgamma,
            .derivative = "digamma(z)",
            .cut = Cut::kNegative,
            .sheets = two_sided("log(2*pi)+s*i*pi*(z-0.5)-log(1-exp(2*s*i*pi*z))-loggamma(1-z)")},
    Builtin{.name = "digamma", .unary = acb_digamma, .quotient = "-_rgamma_slope(z)/rgamma(z)"},
    Builtin{.name = "zeta",
            .unary = acb_zeta,
            .fast = fast_zeta,
            .quotient = "_zeta_without_pole(z)/(z-1)"},
    Builtin{.name = "erf", .unary = acb_hypgeom_erf, .derivative = "2/sqrt(pi)*exp(-z^2)"},
    Builtin{.name = "erfc", .unary = acb_hypgeom_erfc, .derivative = "-2/sqrt(pi)*exp(-z^2)"},
    Builtin{.name = "erfi", .unary = acb_hypgeom_erfi, .derivative = "2/sqrt(pi)*exp(z^2)"},
    Builtin{.name = "airyai", .unary = airy_ai},
    Builtin{.name = "airybi", .unary = airy_bi},
    Builtin{.name = "besselj",
            .arguments = 2,
            .with_order = acb_hypgeom_bessel_j,
            .fast_with_order = fast_bessel_j,
            .derivative = "(besselj(nu-1,z)-besselj(nu+1,z))/2",
            .cut = Cut::kNegativeUnlessWhole,
            .sheets = two_sided("exp(s*i*pi*nu)*besselj(nu,-z)")},
    Builtin{.name = "besseli",
            .arguments = 2,
            .with_order = acb_hypgeom_bessel_i,
            .fast_with_order = fast_bessel_i,
            .derivative = "(besseli(nu-1,z)+besseli(nu+1,z))/2",
            .cut = Cut::kNegativeUnlessWhole,
            .sheets = two_sided("exp(s*i*pi*nu)*besseli(nu,-z)")},
    Builtin{.name = "bessely",
            .arguments = 2,
            .with_order = acb_hypgeom_bessel_y,
            .fast_with_order = fast_bessel_y,
            .derivative = "(bessely(nu-1,z)-bessely(nu+1,z))/2",
            .cut = Cut::kNegative,
            .sheets = two_sided("exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z)")},
    Builtin{.name = "besselk",
            .arguments = 2,
            .with_order = acb_hypgeom_bessel_k,
            .fast_with_order = fast_bessel_k,
            .derivative = "-(besselk(nu-1,z)+besselk(nu+1,z))/2",
            .cut = Cut::kNegative,
            .sheets = two_sided("exp(-s*i*pi*nu)*besselk(nu,-z)-s*i*pi*besseli(nu,-z)")},
    Builtin{
        .name = "hankel1",
        .arguments = 2,
        .with_order = hankel<1>,
        .fast_with_order = fast_hankel1,
        .derivative = "(hankel1(nu-1,z)-hankel1(nu+1,z))/2",
        .cut = Cut::kNegative,
        .sheets = two_sided("exp(s*i*pi*nu)*besselj(nu,-z)+"
                            "i*(exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z))")},
    Builtin{
        .name = "hankel2",
        .arguments = 2,
        .with_order = hankel<-1>,
        .fast_with_order = fast_hankel2,
        .derivative = "(hankel2(nu-1,z)-hankel2(nu+1,z))/2",
        .cut = Cut::kNegative,
        .sheets = two_sided("exp(s*i*pi*nu)*besselj(nu,-z)-"
                            "i*(exp(-s*i*pi*nu)*bessely(nu,-z)+2*s*i*cos(pi*nu)*besselj(nu,-z))")},
    Builtin{.name = "_rgamma_slope", .unary = rgamma_slope},
    Builtin{
        .name = "_zeta_without_pole", .unary = zeta_without_pole, .fast = fast_zeta_without_pole},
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
  std::vector<std::string> names{"diff", "sum", "prod", "cfrac", "det"};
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
