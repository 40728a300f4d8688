#include "job/input/option_list.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>

#include "base/suggest.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

std::span<const Option> all_options() {
  using enum Arity;
  static constexpr auto kOptions = std::to_array<Option>({
      {{"a", kMany, "A...",
        "q = exp(-1/a). Several values, or LOW:HIGH:COUNT in equal ratios, make a sweep"},
       kExtent | kOfZeta},
      {{"d", kMany, "D...", "The Gaussian's parameter, likewise (default 2)"}, kExtent | kOfZeta},
      {{"cutoff", kOne, "plus|minus|dirichlet:N.n",
        "Which q-zeta: the paper's, that of zeta alone, or of an L-function"},
       kOfZeta},
      {{"zeros", kMany, "FIRST:LAST...", "Only these indices, without a census (default: all)"},
       kExtent | kOfZeta},
      {{"family", kOne, "zeta|eta", "The family that --zeros counts in (default zeta)"}, kOfZeta},
      {{"ordinates", kOne, "FILE",
        "Only the classical zeros in this file (Odlyzko's or LMFDB's form)"},
       kVerbatim | kInputFile | kOfZeta},
      {{"start", kOne, "continuation|linear", "How a zero is approached; linear is the paper's za"},
       kOfZeta},
      {{"skip", kMany, "FAMILY:INDEX...",
        "Withhold these starts; the census must then find their zeros"},
       kEffort | kOfZeta},
      {{"function", kOne, "FORMULA", "Another function of z, in place of the sharp q-zeta"}},
      {{"param", kMany, "NAME=VALUE...", "Constants and named parts for the formula"}, kOfFunction},
      {{"sweep", kOne, "NAME=FIRST:LAST:COUNT",
        "Values of a parameter in equal steps, or NAME=A,B,C"},
       kExtent | kOfFunction},
      {{"branches", kFlag, "",
        "Join the roots of a sweep into curves, and find the events on them"}},
      {{"cross", kMany, "re=X|im=Y...", "With --branches, find where they cross these lines"}},
      {{"starts", kOne, "FILE", "Approximate zeros of the formula"},
       kVerbatim | kInputFile | kOfFunction},
      {{"start-points", kMany, "Z...", "The same, given directly"}, kExtent | kOfFunction},
      {{"re", kOne, "LOW:HIGH", "The real parts to search; write --re=-2:2"}, kRanges | kExtent},
      {{"im", kOne, "LOW:HIGH", "The imaginary parts to search; several ranges take commas"},
       kRanges | kExtent},
      {{"disc", kMany, "CENTRE,RADIUS",
        "A round region in place of --re and --im, as in --disc=1+2i,3"},
       kOfFunction},
      {{"annulus", kMany, "CENTRE,INNER,OUTER", "The same, with a hole"}, kOfFunction},
      {{"angles", kMany, "FROM:TO", "Only this sector of the disc or annulus, in radians"},
       kOfFunction},
      {{"command", kOne, "PROGRAM",
        "The function is a program, which answers each line 're im' with one"},
       kVerbatim},
      {{"command-timeout", kOne, "SECONDS", "For one value of that program (default 2 hours)"},
       kOfValues},
      {{"noise", kOne, "RELATIVE", "The accuracy of its values (default: measured)"}, kOfValues},
      {{"absolute-noise", kOne, "ERROR", "An error of its values that does not shrink near a zero"},
       kOfValues},
      {{"resolution", kOne, "GAP", "The largest distance between its samples on the region's edge"},
       kOfValues},
      {{"cuts", kMany, "P,Q...", "Its straight branch cuts, each from P to Q; write --cuts=-inf,0"},
       kOfValues},
      {{"poles", kMany, "Z...|none", "All its poles, each as often as its order"}, kOfValues},
      {{"max-evaluations", kOne, "N", "End the search of a region after so many values"},
       kOfValues},
      {{"log", kFlag, "", "It gives the logarithm of the function, on any branch"}, kOfValues},
      {{"derivative", kFlag, "", "It gives the derivative too, as two more numbers"}, kOfValues},
      {{"batch", kOne, "N", "The most points in one task (default: 1, and more in a large round)"},
       kOfValues},
      {{"pulse", kMany, "FILE...", "The solitons of sampled pulses; a row has t, Re q and Im q"},
       kVerbatim | kInputFile},
      {{"pulse-samples", kMany, "NAME:BASE64...", "The same, as a result's job holds them"},
       kVerbatim | kExtent},
      {{"digits", kOne, "N", "Refine each zero to N decimals"}, kEffort},
      {{"certify", kFlag, "", "Prove that a disc round each zero holds exactly one"}, kEffort},
      {{"prove", kFlag, "", "Certify every zero, and prove that the region holds no others"},
       kEffort},
      {{"method", kOne, "auto|series|contour",
        "The evaluator for digits and proofs (default: the cheaper)"},
       kOfZeta},
      {{"side-points", kOne, "C", "Points on each side of the first rectangle, the paper's c"}},
      {{"integrations", kOne, "N", "Integrations in a try (default 2)"}},
      {{"tries", kOne, "N", "Tries in a variant (default 2)"}},
      {{"variants", kOne, "N", "Variants before a zero is given up as unresolved (default 4)"}},
      {{"half-width", kOne, "RD",
        "Half the width of the first rectangle (default: from the start)"}},
      {{"traces", kOne, "all|none",
        "Whether the file keeps the rectangles and Newton steps (default all)"},
       kEffort},
      {{"from", kMany, "OLD.h5...",
        "Take the job and the results of an older file, and do only the new work"},
       kVerbatim | kInputFile | kOfRank},
      {{"shard", kOne, "I/N", "Do part I of N; join the parts with qzeros merge"}, kEffort},
      {{"output", kOne, "FILE.h5", "The result file (default: named after the job)"},
       kVerbatim | kOfMerge | kOfRank},
      {{"threads", kOne, "N", "Threads in each rank (default: the cores that it has)"},
       kOfMerge | kOfRank},
      {{"resume", kFlag, "", "Continue from the checkpoint, if there is one"}, kOfMerge},
      {{"force", kFlag, "", "Replace an existing result or checkpoint"}, kOfMerge},
      {{"dry-run", kFlag, "", "Check the job, estimate its size, and stop"}},
      {{"time-limit", kOne, "HH:MM:SS",
        "Stop with a checkpoint after this long (also DAYS-HH, MM:SS or seconds)"},
       kOfMerge},
      {{"checkpoint-interval", kOne, "SECONDS",
        "Between saves (default 15; 0 saves only on a clean stop)"},
       kOfMerge},
  });
  return kOptions;
}

std::span<const OptionInfo> run_options() {
  static const std::vector<OptionInfo> infos(all_options().begin(), all_options().end());
  return infos;
}

std::vector<std::string> options_with(Trait trait) {
  std::vector<std::string> names;
  for (const Option& option : all_options()) {
    if (option.has(trait)) names.emplace_back(option.name);
  }
  return names;
}

const Option& option_named(const std::string& given) {
  std::string name = given;
  std::ranges::replace(name, '_', '-');
  std::vector<std::string> names;
  for (const Option& option : all_options()) {
    if (option.name == name) return option;
  }
  for (const Option& option : all_options()) names.emplace_back(option.name);
  std::string hint = suggestion(name, names);
  if (hint.empty()) hint = fmt::format("; the keys are {}", fmt::join(names, ", "));
  throw InputError(fmt::format("unknown key '{}'{}", given, hint));
}

std::vector<std::string> values_of_list(const Option& option, std::vector<std::string> list) {
  if (list.empty()) throw InputError(fmt::format("{} is an empty list", option.name));
  if (option.has(kRanges)) {
    const bool several = list[0].find(':') != std::string::npos;
    return {fmt::to_string(fmt::join(list, several ? "," : ":"))};
  }
  if (option.arity != Arity::kMany)
    throw InputError(fmt::format("{} takes one value, {}", option.name, option.value_name));
  return list;
}

std::string describe_difference(const Settings& stored, const Settings& wanted) {
  constexpr std::size_t kLongest = 80;
  const auto spell = [](const Settings& settings, const std::string& key) -> std::string {
    if (!settings.contains(key)) return "not set";
    const std::string text = fmt::format("{}", fmt::join(settings.at(key), " "));
    return text.size() > kLongest ? text.substr(0, kLongest) + "..." : text;
  };
  Settings both = stored;
  both.insert(wanted.begin(), wanted.end());
  std::vector<std::string> differences;
  for (const auto& [key, values] : both) {
    if (stored.contains(key) && wanted.contains(key) && values == wanted.at(key)) continue;
    differences.push_back(
        fmt::format("{} is {} there and {} here", key, spell(stored, key), spell(wanted, key)));
  }
  return fmt::format("{}", fmt::join(differences, "; "));
}

}  // namespace qzeros
