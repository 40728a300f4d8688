// The functions with parameters, and those that are defined by others. The last argument is z, and
// the earlier ones are nu, nb and nc.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "formula/builtins/builtins.hpp"
#include "formula/builtins/determinant.hpp"
#include "formula/builtins/q_functions.hpp"
#include "function/ball_arithmetic.hpp"
#include "function/removable.hpp"

namespace qzeros {
namespace {

using Arguments = std::span<const Ball>;
using Known = std::span<const Argument>;

// A value costs time in proportion to these.
constexpr long kLargestModulus = 100'000;
constexpr long kHighestPolygamma = 1000;

Ball lambert(const Ball& shifted, long branch, int flags, long bits) {
  const Arithmetic m{bits};
  Ball result;
  fmpz_t k;
  fmpz_init_set_si(k, branch);
  acb_lambertw(result, m.sub(shifted, m.exp(to_ball(-1))), k, flags, bits);
  fmpz_clear(k);
  return result;
}

/// (s - 1)·ζ(s, a).
Ball hurwitz_without_pole(Arguments x, long bits) {
  const auto plain = [&](const Ball& s, long precision) {
    const Arithmetic m{precision};
    const Ball less_one = m.add(s, -1);
    const bool near = lower_bound(less_one) < to_bound(0.25);
    Ball zeta;
    _acb_poly_zeta_cpx_series(zeta, s, x[1], near ? 1 : 0, 1, precision);
    return m.add(m.mul(zeta, less_one), near ? 1 : 0);
  };
  return enclose_removable(plain, x[0], bits);
}

Ball dirichlet_l(Arguments x, long bits) {
  dirichlet_group_t group;
  dirichlet_char_t character;
  dirichlet_group_init(group, std::lround(midpoint(x[0]).real()));
  dirichlet_char_init(character, group);
  dirichlet_char_log(character, group, std::lround(midpoint(x[1]).real()));
  Ball result;
  acb_dirichlet_l(result, x[2], group, character, bits);
  dirichlet_char_clear(character);
  dirichlet_group_clear(group);
  return result;
}

/// ψ^(n)(z)/Γ(z)^(n+1), which is entire.
Ball polygamma_without_poles(Arguments x, long bits) {
  const auto plain = [&](const Ball& z, long precision) {
    const Arithmetic m{precision};
    return m.mul(m.binary(acb_polygamma, x[0], z),
                 m.binary(acb_pow, m.unary(acb_rgamma, z), m.add(x[0], 1)));
  };
  return enclose_removable(plain, x[1], bits);
}

/// The first value where Im u has the sign s, and else the second. The real axis counts as above.
Ball pick(Arguments x, long bits) {
  const arb_struct* height = &x[1]->imag;
  const bool above = arb_is_nonnegative(height) != 0;
  if (!above && arb_is_negative(height) == 0) return hull(x[2], x[3], bits);
  return above == (midpoint(x[0]).real() > 0) ? x[2] : x[3];
}

template <auto Function, int... Flags>
Ball of_two(Arguments x, long bits) {
  Ball result;
  Function(result, x[0], x[1], Flags..., bits);
  return result;
}

template <auto Function, int... Flags>
Ball of_three(Arguments x, long bits) {
  Ball result;
  Function(result, x[0], x[1], x[2], Flags..., bits);
  return result;
}

/// It is not analytic, and serves only to put a constant on a cut.
Ball real_constant(Arguments x, long /*bits*/) { return real_part(x[0]); }

Ball lambert_principal(Arguments x, long bits) { return lambert(x[0], 0, 0, bits); }

/// Continued across its cut, from the side x[0].
Ball lambert_left(Arguments x, long bits) {
  return lambert(x[1], midpoint(x[0]).real() > 0 ? 0 : -1, ACB_LAMBERTW_LEFT, bits);
}

Ball polylog_of_one_minus(Arguments x, long bits) {
  const Arithmetic m{bits};
  return m.binary(acb_polylog, x[0], m.one_minus(x[1]));
}

Ball hyp2f1_of_one_minus(Arguments x, int gaps, long bits) {
  Ball result;
  acb_hypgeom_2f1(result, x[0], x[1], x[2], Arithmetic{bits}.one_minus(x[3]),
                  ACB_HYPGEOM_2F1_REGULARIZED | gaps, bits);
  return result;
}

Ball legendre_polynomial(Arguments x, long bits) {
  Ball result;
  acb_hypgeom_jacobi_p(result, x[0], Ball(), Ball(), x[1], bits);
  return result;
}

std::optional<std::string> check_polygamma(Known x) {
  const long order = x[0].whole.value_or(-1);
  if (order >= 0 && order <= kHighestPolygamma) return std::nullopt;
  throw FormulaFault(
      fmt::format("the order of polygamma must be a whole number from 0 to {}", kHighestPolygamma));
}

/// For a whole s ≥ 2 it has poles in a, and no cut.
std::optional<std::string> whole_hurwitz(Known x) {
  const long s = x[0].whole.value_or(0);
  if (s < 2 || s > kHighestPolygamma) return std::nullopt;
  return "(-1)^nu*rgamma(nu)*polygamma(nu-1,z)";
}

std::optional<std::string> polylog_at_one(Known x) {
  return x[1].whole == 1 ? std::optional<std::string>("zeta(nu)") : std::nullopt;
}

/// The L-function of a principal character has the pole of ζ, so it is written with that.
std::optional<std::string> principal_character(Known x) {
  long modulus = x[0].whole.value_or(0);
  const long label = x[1].whole.value_or(0);
  if (modulus < 1 || modulus > kLargestModulus || label < 1 || label > std::max(1L, modulus - 1) ||
      std::gcd(modulus, label) != 1) {
    throw FormulaFault(
        fmt::format("dirichletl(q, n, s) needs a whole q from 1 to {}, and a Conrey label n from 1 "
                    "to q - 1 that is coprime to q",
                    kLargestModulus));
  }
  if (label != 1) return std::nullopt;
  std::string text = "zeta(z)";
  for (long prime = 2; modulus > 1; ++prime) {
    if (modulus % prime == 0) text += fmt::format("*(1-{}^(-z))", prime);
    while (modulus % prime == 0) modulus /= prime;
  }
  return text;
}

// A function whose cut is not the negative axis is defined through one whose cut is. Where only its
// jump is known, its continuation is its principal value on one side, and that plus the jump on the
// other.
const std::array kSpecialFunctions{
    Builtin{.name = "faddeeva", .definition = "exp(-z^2)*erfc(-i*z)"},
    Builtin{.name = "erfcx", .definition = "exp(z^2)*erfc(z)"},
    Builtin{.name = "dawson", .definition = "sqrt(pi)/2*exp(-z^2)*erfi(z)"},
    Builtin{.name = "lambertw", .definition = "_lambertw(z+exp(-1))"},
    Builtin{.name = "hurwitz",
            .arguments = 2,
            .definition = "_hurwitz(nu,z)/(nu-1)",
            .for_constants = whole_hurwitz,
            .primed = 0},
    Builtin{.name = "dirichletl",
            .arguments = 3,
            .definition = "_dirichletl(nu,nb,z)",
            .for_constants = principal_character},
    Builtin{.name = "polylog",
            .arguments = 2,
            .definition = "_polylog(nu,1-z)",
            .for_constants = polylog_at_one},
    Builtin{.name = "polygamma",
            .arguments = 2,
            .general = of_two<acb_polygamma>,
            .for_constants = check_polygamma,
            .quotient = "_polygamma(nu,z)/rgamma(z)^(nu+1)"},
    Builtin{
        .name = "expint",
        .arguments = 2,
        .general = of_two<acb_hypgeom_expint>,
        .cut = Cut::kNegative,
        .sheets = by_jump("_pick(s,z,expint(nu,z),expint(nu,z)-2*s*pi*i*(-z)^(nu-1)*rgamma(nu))")},
    Builtin{.name = "gammaupper",
            .arguments = 2,
            .general = of_two<acb_hypgeom_gamma_upper, 0>,
            .cut = Cut::kNegative,
            .sheets = by_jump("_pick(s,z,gammaupper(nu,z),exp(2*s*pi*i*nu)*gammaupper(nu,z)-"
                              "2*s*pi*i*exp(s*pi*i*nu)*rgamma(1-nu))")},
    Builtin{.name = "gammalower",
            .arguments = 2,
            .definition = "z^nu*gamma(nu)*exp(-z)*_hyp1f1(1,nu+1,z)"},
    Builtin{.name = "hyp0f1", .arguments = 2, .definition = "gamma(nu)*_hyp0f1(nu,z)"},
    Builtin{.name = "hyp1f1", .arguments = 3, .definition = "gamma(nb)*_hyp1f1(nu,nb,z)"},
    Builtin{.name = "hyp2f1", .arguments = 4, .definition = "gamma(nc)*_hyp2f1(nu,nb,nc,1-z)"},
    Builtin{.name = "hyperu",
            .arguments = 3,
            .general = of_three<acb_hypgeom_u>,
            .cut = Cut::kNegative,
            .sheets = by_jump("_pick(s,z,hyperu(nu,nb,z),exp(-2*s*pi*i*nb)*hyperu(nu,nb,z)+"
                              "2*s*pi*i*exp(-s*pi*i*nb)*rgamma(1+nu-nb)*_hyp1f1(nu,nb,z))")},
    Builtin{.name = "legendrep",
            .arguments = 2,
            .definition = "_hyp2f1(-nu,nu+1,1,(1+z)/2)",
            .for_whole_order = "_legendrep(nu,z)"},
    Builtin{.name = "legendrep",
            .arguments = 3,
            .definition = "(1+z)^(nb/2)*(1-z)^(-nb/2)*_hyp2f1(-nu,nu+1,1-nb,(1+z)/2)"},
    Builtin{.name = "legendreq",
            .arguments = 2,
            .definition = "pi/2*(cos(pi*nu)*legendrep(nu,z)-legendrep(nu,-z))/sin(pi*nu)",
            .for_whole_order =
                "legendrep(nu,z)*atanh(z)-sum(legendrep(j-1,z)*legendrep(nu-j,z)/j,j,1,nu)"},
    Builtin{.name = "ellipk", .definition = "pi/2*_hyp2f1(0.5,0.5,1,1-z)"},
    Builtin{.name = "ellipe", .definition = "pi/2*_hyp2f1(-0.5,0.5,1,1-z)"},
    Builtin{.name = "sphbesselj",
            .arguments = 2,
            .definition = "sqrt(pi)/2^(nu+1)*z^nu*_hyp0f1(nu+1.5,-z^2/4)"},
    Builtin{.name = "sphbessely",
            .arguments = 2,
            .definition = "sqrt(pi/2)*bessely(nu+0.5,z)/sqrt(z)",
            .for_whole_order = "(-1)^(nu+1)*sphbesselj(-nu-1,z)"},
    Builtin{
        .name = "sphhankel1", .arguments = 2, .definition = "sphbesselj(nu,z)+i*sphbessely(nu,z)"},
    Builtin{
        .name = "sphhankel2", .arguments = 2, .definition = "sphbesselj(nu,z)-i*sphbessely(nu,z)"},

    Builtin{.name = "sharpzeta", .arguments = 3, .for_constants = sharp_zeta_plus},
    Builtin{.name = "sharpzetaminus", .arguments = 3, .for_constants = sharp_zeta_minus},
    Builtin{.name = "sharpl", .arguments = 5, .for_constants = sharp_l},
    Builtin{.name = "qpochhammer",
            .arguments = 2,
            .general = q_pochhammer,
            .for_constants = check_nome,
            .primed = 0,
            .is_analytic_on = nome_is_inside},
    Builtin{.name = "qpochhammer",
            .arguments = 3,
            .definition = "qpochhammer(nu,nb)/qpochhammer(nu*nb^z,nb)",
            .for_constants = finite_q_pochhammer,
            .primed = 0},
    Builtin{.name = "qgamma",
            .arguments = 2,
            .definition = "(1-z)^(1-nu)*qpochhammer(z,z)/qpochhammer(z^nu,z)",
            .for_constants = q_gamma_outside,
            .primed = 0},
    Builtin{.name = "jtheta", .arguments = 3, .for_constants = theta_product, .primed = 1},

    // The hypergeometric functions among these are divided by Γ of their lower parameter.
    Builtin{.name = "_lambertw",
            .general = lambert_principal,
            .cut = Cut::kNegative,
            .sheets = two_sided("_lambertw_left(s,z)")},
    Builtin{.name = "_lambertw_left", .arguments = 2, .general = lambert_left},
    Builtin{.name = "_hurwitz",
            .arguments = 2,
            .general = hurwitz_without_pole,
            .cut = Cut::kNegative,
            .sheets = rewritten("(nu-1)*z^(-nu)+_hurwitz(nu,z+1)")},
    Builtin{.name = "_dirichletl", .arguments = 3, .general = dirichlet_l},
    Builtin{.name = "_polylog",
            .arguments = 2,
            .general = polylog_of_one_minus,
            .cut = Cut::kNegative,
            .sheets = by_jump(
                "_pick(s,z,_polylog(nu,z),_polylog(nu,z)-2*s*pi*i*log(1-z)^(nu-1)*rgamma(nu))")},
    Builtin{.name = "_polygamma", .arguments = 2, .general = polygamma_without_poles},
    Builtin{.name = "_hyp0f1",
            .arguments = 2,
            .general = of_two<acb_hypgeom_0f1, 1>,
            .derivative = "_hyp0f1(nu+1,z)"},
    Builtin{.name = "_hyp1f1",
            .arguments = 3,
            .general = of_three<acb_hypgeom_m, 1>,
            .derivative = "nu*_hyp1f1(nu+1,nb+1,z)"},
    Builtin{
        .name = "_hyp2f1",
        .arguments = 4,
        .with_whole_gaps = hyp2f1_of_one_minus,
        .derivative = "-nu*nb*_hyp2f1(nu+1,nb+1,nc+1,z)",
        .cut = Cut::kNegative,
        .sheets = by_jump("_pick(s,z,_hyp2f1(nu,nb,nc,z),_hyp2f1(nu,nb,nc,z)-2*s*pi*i*rgamma(nu)*"
                          "rgamma(nb)*(-z)^(nc-nu-nb)*_hyp2f1(nc-nu,nc-nb,nc-nu-nb+1,1-z))")},
    Builtin{.name = "_legendrep", .arguments = 2, .general = legendre_polynomial},
    Builtin{.name = "_sharp",
            .arguments = 4,
            .general = SharpSeries::value,
            .real_arguments = 3,
            .fast_with_shape = SharpSeries::fast,
            .quotient = "_sharp_over(nu,nb,nc,z)/_sharp_under(nu,nb,nc,z)",
            .away_from_poles = "_sharp_clear"},
    Builtin{.name = "_sharp_clear",
            .arguments = 4,
            .general = SharpSeries::value,
            .real_arguments = 3,
            .fast_with_shape = SharpSeries::fast,
            .is_analytic_on = SharpSeries::has_no_pole},
    Builtin{.name = "_sharp_over",
            .arguments = 4,
            .general = SharpSeries::numerator,
            .real_arguments = 3},
    Builtin{.name = "_sharp_under",
            .arguments = 4,
            .general = SharpSeries::denominator,
            .real_arguments = 3},
    Builtin{.name = "_det", .arguments = 0, .general = determinant, .is_determinant = true},
    Builtin{.name = "_series", .arguments = 3},  // Its node has the terms.
    Builtin{.name = "_real", .general = real_constant},
    Builtin{.name = "_pick", .arguments = 4, .general = pick, .chooses_from = 2},
};

}  // namespace

std::span<const Builtin> special_functions() { return kSpecialFunctions; }

}  // namespace qzeros
