// The functions with parameters, and those that are defined by others. The last argument is z, and
// the earlier ones are nu, nb and nc.
#include <algorithm>
#include <array>

#include "function/ball_arithmetic.hpp"
#include "function/builtins.hpp"

namespace qzeros {
namespace {

using Arguments = std::span<const Ball>;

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
  const Arithmetic m{bits};
  const Ball less_one = m.add(x[0], -1);
  const bool near = lower_bound(less_one) < to_bound(0.25);
  Ball zeta;
  _acb_poly_zeta_cpx_series(zeta, x[0], x[1], near ? 1 : 0, 1, bits);
  return m.add(m.mul(zeta, less_one), near ? 1 : 0);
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

/// ψ^(n)(z)/Γ(z)^(n+1), which is entire. Exactly at a pole of ψ this gives no value.
Ball polygamma_without_poles(Arguments x, long bits) {
  const Arithmetic m{bits};
  return m.mul(m.binary(acb_polygamma, x[0], x[1]),
               m.binary(acb_pow, m.unary(acb_rgamma, x[1]), m.add(x[0], 1)));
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

Builtin native(std::string_view name, std::size_t arguments, Ball (*general)(Arguments, long),
               std::string_view continued = {}, std::string_view quotient = {}) {
  Builtin function{name, continued.empty() ? Cut::kNone : Cut::kNegative};
  std::tie(function.arguments, function.general) = std::tie(arguments, general);
  std::tie(function.continued, function.quotient) = std::tie(continued, quotient);
  return function;
}

Builtin defined(std::string_view name, std::size_t arguments, std::string_view definition,
                std::string_view for_whole_order = {}) {
  Builtin function{name};
  std::tie(function.arguments, function.definition) = std::tie(arguments, definition);
  function.for_whole_order = for_whole_order;
  return function;
}

// A function whose cut is not the negative axis is defined through one whose cut is. Where only its
// jump is known, its continuation is its principal value on one side, and that plus the jump on the
// other.
const std::array kSpecialFunctions{
    defined("faddeeva", 1, "exp(-z^2)*erfc(-i*z)"),
    defined("erfcx", 1, "exp(z^2)*erfc(z)"),
    defined("dawson", 1, "sqrt(pi)/2*exp(-z^2)*erfi(z)"),
    defined("lambertw", 1, "_lambertw(z+exp(-1))"),
    defined("hurwitz", 2, "_hurwitz(nu,z)/(nu-1)"),
    defined("dirichletl", 3, "_dirichletl(nu,nb,z)"),
    defined("polylog", 2, "_polylog(nu,1-z)"),
    native("polygamma", 2, of_two<acb_polygamma>, "", "_polygamma(nu,z)/rgamma(z)^(nu+1)"),
    native("expint", 2, of_two<acb_hypgeom_expint>,
           "_pick(s,z,expint(nu,z),expint(nu,z)-2*s*pi*i*(-z)^(nu-1)*rgamma(nu))"),
    native("gammaupper", 2, of_two<acb_hypgeom_gamma_upper, 0>,
           "_pick(s,z,gammaupper(nu,z),exp(2*s*pi*i*nu)*gammaupper(nu,z)-2*s*pi*i*exp(s*pi*i*nu)*"
           "rgamma(1-nu))"),
    defined("gammalower", 2, "z^nu*gamma(nu)*exp(-z)*_hyp1f1(1,nu+1,z)"),
    defined("hyp0f1", 2, "gamma(nu)*_hyp0f1(nu,z)"),
    defined("hyp1f1", 3, "gamma(nb)*_hyp1f1(nu,nb,z)"),
    defined("hyp2f1", 4, "gamma(nc)*_hyp2f1(nu,nb,nc,1-z)"),
    native("hyperu", 3, of_three<acb_hypgeom_u>,
           "_pick(s,z,hyperu(nu,nb,z),exp(-2*s*pi*i*nb)*hyperu(nu,nb,z)+2*s*pi*i*exp(-s*pi*i*nb)*"
           "rgamma(1+nu-nb)*_hyp1f1(nu,nb,z))"),
    defined("legendrep", 2, "_hyp2f1(-nu,nu+1,1,(1+z)/2)", "_legendrep(nu,z)"),
    defined("legendrep", 3, "(1+z)^(nb/2)*(1-z)^(-nb/2)*_hyp2f1(-nu,nu+1,1-nb,(1+z)/2)"),
    defined("legendreq", 2, "pi/2*(cos(pi*nu)*legendrep(nu,z)-legendrep(nu,-z))/sin(pi*nu)",
            "legendrep(nu,z)*atanh(z)-sum(legendrep(j-1,z)*legendrep(nu-j,z)/j,j,1,nu)"),
    defined("ellipk", 1, "pi/2*_hyp2f1(0.5,0.5,1,1-z)"),
    defined("ellipe", 1, "pi/2*_hyp2f1(-0.5,0.5,1,1-z)"),
    defined("sphbesselj", 2, "sqrt(pi)/2^(nu+1)*z^nu*_hyp0f1(nu+1.5,-z^2/4)"),
    defined("sphbessely", 2, "sqrt(pi/2)*bessely(nu+0.5,z)/sqrt(z)",
            "(-1)^(nu+1)*sphbesselj(-nu-1,z)"),
    defined("sphhankel1", 2, "sphbesselj(nu,z)+i*sphbessely(nu,z)"),
    defined("sphhankel2", 2, "sphbesselj(nu,z)-i*sphbessely(nu,z)"),

    // The hypergeometric functions among these are divided by Γ of their lower parameter.
    native(
        "_lambertw", 1, [](Arguments x, long bits) { return lambert(x[0], 0, 0, bits); },
        "_lambertw_left(s,z)"),
    native("_lambertw_left", 2,
           [](Arguments x, long bits) {
             return lambert(x[1], midpoint(x[0]).real() > 0 ? 0 : -1, ACB_LAMBERTW_LEFT, bits);
           }),
    native("_hurwitz", 2, hurwitz_without_pole, "(nu-1)*z^(-nu)+_hurwitz(nu,z+1)"),
    native("_dirichletl", 3, dirichlet_l),
    native(
        "_polylog", 2,
        [](Arguments x, long bits) {
          return Arithmetic{bits}.binary(acb_polylog, x[0], Arithmetic{bits}.one_minus(x[1]));
        },
        "_pick(s,z,_polylog(nu,z),_polylog(nu,z)-2*s*pi*i*log(1-z)^(nu-1)*rgamma(nu))"),
    native("_polygamma", 2, polygamma_without_poles),
    native("_hyp0f1", 2, of_two<acb_hypgeom_0f1, 1>),
    native("_hyp1f1", 3, of_three<acb_hypgeom_m, 1>),
    native(
        "_hyp2f1", 4,
        [](Arguments x, long bits) {
          Ball result;
          acb_hypgeom_2f1(result, x[0], x[1], x[2], Arithmetic{bits}.one_minus(x[3]), 1, bits);
          return result;
        },
        "_pick(s,z,_hyp2f1(nu,nb,nc,z),_hyp2f1(nu,nb,nc,z)-2*s*pi*i*rgamma(nu)*rgamma(nb)*(-z)^(nc-"
        "nu-nb)*_hyp2f1(nc-nu,nc-nb,nc-nu-nb+1,1-z))"),
    native("_legendrep", 2,
           [](Arguments x, long bits) {
             Ball result;
             acb_hypgeom_jacobi_p(result, x[0], Ball(), Ball(), x[1], bits);
             return result;
           }),
    native("_pick", 4, pick),
};

}  // namespace

std::span<const Builtin> special_functions() { return kSpecialFunctions; }

}  // namespace qzeros
