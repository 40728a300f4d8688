// Logarithms of ζ# or of a formula at an array of points.
#include <fmt/format.h>
#include <pybind11/complex.h>
#include <pybind11/numpy.h>

#include "binding/binding.hpp"
#include "job/input/option_values.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/run/log.hpp"
#include "solve/evaluate.hpp"

namespace qzeros::binding {
namespace {

using Points = py::array_t<Complex, py::array::c_style | py::array::forcecast>;

constexpr py::ssize_t kPointsAtOnce = 1 << 16;  // Each takes some hundred bytes as text.

/// All its digits: beside a pole or a cut, the last ones count.
std::string decimal_of(double x) {
  const int exponent = x == 0 ? 0 : std::ilogb(x);
  const int digits = exponent < 0 ? 54 - exponent * 7 / 10 : std::max(54, 2 + exponent / 3);
  const auto text = canonical_decimal(fmt::format("{:.{}e}", x, digits));
  if (!text)
    throw InputError(
        fmt::format("a point has the part {}; that must be 0, or from 1e-300 to 1e300 in size", x));
  return *text;
}

double number_in(const std::string& text) { return text == "-inf" ? -kInfinity : to_double(text); }

Points logarithms(const Request& request, const Points& points, double tolerance,
                  const py::list& warnings) {
  Points logs(std::vector(points.shape(), points.shape() + points.ndim()));
  const std::span<const Complex> all(points.data(), points.size());
  Complex* const into = logs.mutable_data();
  std::fill_n(into, all.size(), Complex(kNaN, kNaN));
  Call(warnings).run([&] {
    Settings settings = request.settings;
    const auto one = [&](const char* key) {
      return settings.contains(key) ? settings[key].at(0) : "";
    };
    const auto problem = make_problem(read_single_target(
        one("a"), one("d"), settings.contains("cutoff") ? one("cutoff") : "plus",
        settings.contains("function") ? std::optional(one("function")) : std::nullopt,
        settings["param"]));
    problem->require_function("the formula");
    for (const std::string& warning : repeated_parameters(settings["param"])) log::warning(warning);
    for (std::size_t next = 0; next < all.size();) {
      std::vector<DecimalPoint> part;
      std::vector<std::size_t> places;
      for (; next < all.size() && std::ssize(part) < kPointsAtOnce; ++next) {
        if (!is_finite(all[next])) continue;
        part.push_back({decimal_of(all[next].real()), decimal_of(all[next].imag())});
        places.push_back(next);
      }
      const auto values = evaluate_points(*problem, part, {"auto", 0, tolerance, log::warning},
                                          part.size() > 1 ? 0 : 1);
      for (std::size_t i = 0; i < places.size(); ++i)
        into[places[i]] = {number_in(values[i].log_abs), number_in(values[i].arg)};
    }
  });
  return logs;
}

}  // namespace

void add_values(py::module_& module) { module.def("logarithms", logarithms); }

}  // namespace qzeros::binding
