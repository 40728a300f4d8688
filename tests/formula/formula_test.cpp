#include "qzeros/function/formula.hpp"

#include "formula/builtins/builtins.hpp"
#include "qzeros/function/decimal.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

Complex value(const std::string& text, Complex z, const Parameters& parameters = {}) {
  const Sample s = Formula(text, parameters).sample(z);
  return s.value * std::exp(s.log_scale);
}

std::string error_of(const std::string& text, const Parameters& parameters = {}) {
  return input_error([&] { Formula(text, parameters).sample(1); });
}

}  // namespace

TEST_CASE("operators bind as in mathematics", "[formula]") {
  const std::vector<std::pair<std::string, Complex>> cases{
      {"1+2*3", 7},         {"-z^2", -9},   {"2^3^2", 512},        {"2**-1", 0.5},
      {"z/2/3", 0.5},       {"z-1-1", 1},   {"(1+z)*2", 8},        {"2*-z", -6},
      {"1.5e1 + .5", 15.5}, {"2i*i", -2},   {"e^(i*pi)", -1},      {"(-z)^2", 9},
      {"sqrt(-4)", {0, 2}}, {"ln(e^z)", 3}, {"1/gamma(z)^2", 0.25}};
  for (const auto& [text, expected] : cases) {
    CAPTURE(text);
    CHECK(std::abs(value(text, 3) - expected) < 1e-12);
  }
  CHECK(std::abs(value("w*z + T", 3, {{"w", "1+2i"}, {"T", "-pi/2"}}) - Complex(3 - kPi / 2, 6)) <
        1e-14);
}

TEST_CASE("functions meet their identities", "[formula]") {
  const Complex z(0.3, 0.4);
  for (const char* one : {"sin(asin(z))/z",
                          "cos(arccos(z))/z",
                          "tan(atan(z))/z",
                          "sinh(asinh(z))/z",
                          "cosh(acosh(z))/z",
                          "tanh(atanh(z))/z",
                          "cot(z)*tan(z)*sec(z)*cos(z)*csc(z)*sin(z)",
                          "coth(z)*tanh(z)*sech(z)*cosh(z)*csch(z)*sinh(z)",
                          "10^log10(z)/2^log2(z)",
                          "gamma(z)*gamma(1-z)*sin(pi*z)/pi",
                          "exp(loggamma(z))*rgamma(z)",
                          "z*(digamma(z+1)-digamma(z))",
                          "erf(z)+erfc(z)",
                          "i*erfi(z)/erf(i*z)",
                          "zeta(2)*6/pi^2",
                          "besselj(1/2,z)*sqrt(pi*z/2)/sin(z)",
                          "-bessely(1/2,z)*sqrt(pi*z/2)/cos(z)",
                          "z*(besseli(0,z)*besselk(1,z)+besseli(1,z)*besselk(0,z))",
                          "(hankel1(2,z)+hankel2(2,z))/besselj(2,z)/2",
                          "airybi(0)/airyai(0)/sqrt(3)"}) {
    CAPTURE(one);
    CHECK(std::abs(value(one, z) - 1.0) < 1e-13);
  }
}

TEST_CASE("doubles agree with balls, within their own error", "[formula]") {
  Random random(1);
  const std::string names = builtin_names();
  for (const std::string_view name : split(names, ',')) {
    const std::string callee(trim(name));
    const Formula f(callee +
                    (find_builtin(callee)->unary != nullptr ? "(z/3 + 0.1)^2/(z-7)" : "(1.5, z)"));
    for (int i = 0; i < 10; ++i) {
      const Complex z(random.between(-9, 9), random.between(-9, 9));
      CAPTURE(callee, z);
      const Sample fast = f.sample(z);
      const Sample exact = sample_by_balls(f, z, -80, 2048);
      const double factor = std::exp(exact.log_scale - fast.log_scale);
      CHECK(std::abs(fast.value - factor * exact.value) <=
            fast.error + 8 * kEpsilon * std::abs(fast.value) * (1 + std::abs(exact.log_scale)));
      CHECK(std::abs(fast.log_derivative() - exact.log_derivative()) <
            1e-9 * (1 + std::abs(exact.log_derivative())));
    }
  }
}

TEST_CASE("values past the range of doubles keep their logs", "[formula]") {
  for (const double sign : {1.0, -1.0}) {
    const Sample s = Formula("exp(z^2)*z").sample(sign > 0 ? Complex(100) : Complex(0, 100));
    CHECK(std::abs(s.log_abs() - (sign * 1e4 + std::log(100))) < 1e-10);
  }
  CHECK(std::abs(value("sin(z)/z", 0) - 1.0) < 1e-14);
  CHECK_FALSE(Formula("1/z").sample(0).finite());
}

TEST_CASE("no enclosure across a cut or round a pole", "[formula]") {
  const auto finite = [](const char* text, Complex centre) {
    Ball z = to_ball(centre);
    mag_set_d(&z->real.rad, 0.01);
    mag_set_d(&z->imag.rad, 0.01);
    return acb_is_finite(Formula(text).enclose(z, 64)) != 0;
  };
  for (const char* text :
       {"log(z)", "sqrt(z)", "z^0.5", "asin(z)", "acosh(z)", "atanh(z)", "besselj(0.5,z)",
        "bessely(0,z)", "atan(i*z)", "sin(1/(z+2))", "gamma(z)"}) {
    CAPTURE(text);
    CHECK_FALSE(finite(text, -2));
    CHECK(finite(text, {2, 2}));
  }
  CHECK(finite("besselj(2,z)*z^3/gamma(z)", -2));
}

TEST_CASE("an error points at its column", "[formula]") {
  CHECK(mentions(error_of("2z"), "column 2"));
  CHECK(mentions(error_of("z + * 3"), "column 5"));
  CHECK(mentions(error_of("sin(z"), "column 6"));
  CHECK(mentions(error_of("z + foo"), "column 5: unknown name 'foo'"));
  CHECK(mentions(error_of("1 + system(z)"), "column 5: unknown function 'system'"));
  CHECK(mentions(error_of("abs(z)"), "not an analytic function"));
  CHECK(mentions(error_of("besselj(z)"), "two arguments"));
  CHECK(mentions(error_of("1e999"), "1e300"));
  CHECK(mentions(error_of(""), "column 1"));
  CHECK(mentions(error_of("w", {{"w", "z"}}), "constant"));
  CHECK(mentions(error_of("z", {{"pi", "3"}}), "cannot name"));
  CHECK(mentions(error_of(std::string(5000, '(') + "z"), "nested more than"));
  CHECK(mentions(error_of(std::string(5000, '-') + "z"), "nested more than"));
  CHECK(mentions(error_of(std::string(kLongestFormula + 1, '1')), "limit"));
}

TEST_CASE("decimals have one spelling", "[formula]") {
  for (const char* text : {"1e6", "1000000", "+1000000.00", "0.01E+8", "10000000e-1"})
    CHECK(canonical_decimal(text) == "1000000");
  CHECK(canonical_decimal("-.50") == "-0.5");
  CHECK(canonical_decimal("-0.0") == "0");
  CHECK(canonical_decimal("12.5e-40") == "1.25e-39");
  for (const char* text :
       {"", ".", "e5", "1e", "nan", "inf", "0x10", "1,5", "1e400", "1e99999999999", "--1"}) {
    CAPTURE(text);
    CHECK_FALSE(canonical_decimal(text));
  }
  CHECK(to_decimals(to_real_ball("-0.0123456", 80), 4) == "-0.0123");
  CHECK(to_decimals(to_real_ball("9.99996", 80), 4) == "10.0000");
  CHECK(to_decimals(to_real_ball("-0.00001", 80), 2) == "0.00");
}
