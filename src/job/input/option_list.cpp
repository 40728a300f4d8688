#include "qzeros/job/settings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>

namespace qzeros {

std::span<const OptionInfo> run_options() {
  using enum Arity;
  static constexpr auto kOptions = std::to_array<OptionInfo>({
      {"a", kMany, "A...",
       "q = exp(-1/a). Several values, or LOW:HIGH:COUNT in equal ratios, make a sweep"},
      {"d", kMany, "D...", "The Gaussian's parameter, likewise (default 2)"},
      {"zeros", kMany, "FIRST:LAST...", "Only these indices, without a census (default: all)"},
      {"family", kOne, "zeta|eta", "The family that --zeros counts in (default zeta)"},
      {"ordinates", kOne, "FILE",
       "Only the classical zeros in this file (Odlyzko's or LMFDB's form)"},
      {"start", kOne, "continuation|linear", "How a zero is approached; linear is the paper's za"},
      {"skip", kMany, "FAMILY:INDEX...",
       "Withhold these starts; the census must then find their zeros"},
      {"function", kOne, "FORMULA", "Another function of z, in place of the sharp q-zeta"},
      {"param", kMany, "NAME=VALUE...", "Constants and named parts for the formula"},
      {"sweep", kOne, "NAME=FIRST:LAST:COUNT",
       "Values of a parameter in equal steps, or NAME=A,B,C"},
      {"starts", kOne, "FILE", "Approximate zeros of the formula"},
      {"start-points", kMany, "Z...", "The same, given directly"},
      {"re", kOne, "LOW:HIGH", "The real parts to search; write --re=-2:2"},
      {"im", kOne, "LOW:HIGH", "The imaginary parts to search; several ranges take commas"},
      {"disc", kMany, "CENTRE,RADIUS",
       "A round region in place of --re and --im, as in --disc=1+2i,3"},
      {"annulus", kMany, "CENTRE,INNER,OUTER", "The same, with a hole"},
      {"angles", kMany, "FROM:TO", "Only this sector of the disc or annulus, in radians"},
      {"command", kOne, "PROGRAM",
       "The function is a program, which answers each line 're im' with one"},
      {"command-timeout", kOne, "SECONDS", "For one value of that program (default 2 hours)"},
      {"noise", kOne, "RELATIVE", "The accuracy of its values (default: measured)"},
      {"absolute-noise", kOne, "ERROR", "An error of its values that does not shrink near a zero"},
      {"resolution", kOne, "GAP", "The largest distance between its samples on the region's edge"},
      {"cuts", kMany, "P,Q...", "Its straight branch cuts, each from P to Q; write --cuts=-inf,0"},
      {"poles", kMany, "Z...|none", "All its poles, each as often as its order"},
      {"max-evaluations", kOne, "N", "End the search of a region after so many values"},
      {"log", kFlag, "", "It gives the logarithm of the function, on any branch"},
      {"derivative", kFlag, "", "It gives the derivative too, as two more numbers"},
      {"batch", kOne, "N", "The most points in one task (default: 1, and more in a large round)"},
      {"digits", kOne, "N", "Refine each zero to N decimals"},
      {"certify", kFlag, "", "Prove that a disc round each zero holds exactly one"},
      {"prove", kFlag, "", "Certify every zero, and prove that the region holds no others"},
      {"method", kOne, "auto|series|contour",
       "The evaluator for digits and proofs (default: the cheaper)"},
      {"side-points", kOne, "C", "Points on each side of the first rectangle, the paper's c"},
      {"integrations", kOne, "N", "Integrations in a try (default 2)"},
      {"tries", kOne, "N", "Tries in a variant (default 2)"},
      {"variants", kOne, "N", "Variants before a zero is given up as unresolved (default 4)"},
      {"half-width", kOne, "RD", "Half the width of the first rectangle (default: from the start)"},
      {"traces", kOne, "all|none",
       "Whether the file keeps the rectangles and Newton steps (default all)"},
      {"from", kMany, "OLD.h5...",
       "Take the job and the results of an older file, and do only the new work"},
      {"shard", kOne, "I/N", "Do part I of N; join the parts with qzeros merge"},
      {"output", kOne, "FILE.h5", "The result file (default: named after the job)"},
      {"threads", kOne, "N", "Threads in each rank (default: the cores that it has)"},
      {"resume", kFlag, "", "Continue from the checkpoint, if there is one"},
      {"force", kFlag, "", "Replace an existing result or checkpoint"},
      {"dry-run", kFlag, "", "Check the job, estimate its size, and stop"},
      {"time-limit", kOne, "HH:MM:SS",
       "Stop with a checkpoint after this long (also DAYS-HH, MM:SS or seconds)"},
      {"checkpoint-interval", kOne, "SECONDS",
       "Between saves (default 15; 0 saves only on a clean stop)"},
  });
  return kOptions;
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
