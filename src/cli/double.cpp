#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "base/number_text.hpp"
#include "cli/commands.hpp"
#include "job/input/option_values.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/run/log.hpp"
#include "solve/double_zero.hpp"

namespace qzeros::cli {

int double_zero(const DoubleArguments& arguments) {
  catch_stop_signals(false);
  const Target target = read_single_target(arguments.a, arguments.d, arguments.cutoff,
                                           arguments.function, arguments.parameters);
  const Parameters varied = target.is_zeta() ? Parameters{{"a", target.a}, {"d", target.d}}
                                             : parse_parameters(arguments.varied);
  if (varied.empty() || varied.size() > 2)
    throw InputError("--vary needs one complex parameter or two real ones, as in --vary p=1+2i");
  std::vector<std::string> names;
  TwoReals start{};
  for (const auto& [name, text] : varied) {
    const Complex value = parse_complex("vary", text);
    if (varied.size() == 2 && value.imag() != 0)
      reject("vary", text, "must be real, since two parameters vary");
    if (varied.size() == 1) start[1] = value.imag();
    start[names.size()] = value.real();
    names.push_back(name);
  }
  const auto zero = find_double_zero(target, names, parse_complex("z", arguments.start), start,
                                     arguments.certify);
  if (!zero) {
    log::warning(kNoDoubleZero);
    return kNotAllResolved;
  }
  nlohmann::ordered_json json{{"certified", zero->certified}};
  const auto add = [&](nlohmann::ordered_json& into, const std::string& name, Complex value,
                       double error) {
    into[name] = {{"re", value.real()}, {"im", value.imag()}, {"error", error}};
    if (arguments.format == "json") return;
    fmt::print("{} = {}{}  (error {})\n", name, value.real(),
               value.imag() == 0
                   ? ""
                   : fmt::format(" {} {}i", value.imag() < 0 ? '-' : '+', std::abs(value.imag())),
               rounded_up(error));
  };
  add(json, "z", zero->z, zero->error);
  for (std::size_t i = 0; i < names.size(); ++i) {
    add(json["parameters"], names[i],
        {zero->parameters[i], names.size() == 1 ? zero->parameters[1] : 0},
        names.size() == 1 ? std::hypot(zero->errors[0], zero->errors[1]) : zero->errors[i]);
  }
  if (arguments.format == "json") {
    fmt::print("{}\n", json.dump());
  } else if (zero->certified) {
    fmt::print("Certified: exactly one double zero lies within these errors.\n");
  }
  if (zero->certified == arguments.certify) return kDone;
  log::warning("the double zero is NOT certified");
  return kNotAllResolved;
}

}  // namespace qzeros::cli
