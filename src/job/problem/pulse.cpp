// The scattering coefficient of a sampled pulse. One task finds its whole spectrum, so the samples
// travel once.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "job/input/option_values.hpp"
#include "job/points/pulse_file.hpp"
#include "job/points/pulse_text.hpp"
#include "job/problem/kinds.hpp"
#include "job/problem/user_function.hpp"
#include "qzeros/job/encoding.hpp"
#include "soliton/spectrum.hpp"

namespace qzeros {
namespace {

// For the order of the tasks: the work grows as the square of the samples, of 32 letters each.
constexpr double kSecondsPerSquaredLetter = 1e-11;

soliton::Pulse pulse_of(const Target& target) {
  return soliton::Pulse(parse_pulse_text(target.parameters.at(kSamplesParameter)));
}

class PulseProblem final : public UserFunctionProblem, public Evaluators {
 public:
  explicit PulseProblem(const Target& target) : UserFunctionProblem(target, Surveying::kWhole) {}

  void require_function(const std::string& source) const override {
    throw InputError(source + " names a pulse, which can be neither verified nor evaluated; its " +
                     "run has checked its count by the balance of energy");
  }
  void check_job(Job& /*job*/) const override {}
  std::pair<std::string, bool> file_stem(const Job& /*job*/) const override {
    return {"-pulse", false};
  }

  std::vector<Record> begin(const LocateTask& /*task*/) const override { refuse(); }
  Census census(const Job& /*job*/) const override {
    return Census::tiling(pulse_of(target()).region(), 1);
  }
  Box listed_region(const Job& /*job*/, const Census& census, bool /*settled*/) const override {
    return census.region();
  }
  double seconds(const Task& task) const override {
    const auto letters = static_cast<double>(task.target.parameters.at(kSamplesParameter).size());
    return kSecondsPerSquaredLetter * letters * letters;
  }

  const AnalyticFunction& exact() const override { refuse(); }
  PointValue value_at(const DecimalPoint& /*point*/,
                      const ValueOptions& /*options*/) const override {
    refuse();
  }
  double census_step(const Box& /*box*/) const override { refuse(); }
  Searched search(const SearchTask& task) const override {
    const soliton::Pulse pulse = pulse_of(target());
    soliton::Spectrum spectrum = spectrum_of(pulse, task.box);
    std::vector<std::string> remarks = pulse.warnings();
    remarks.push_back(spectrum.balance);
    return {std::move(spectrum.findings), fmt::to_string(fmt::join(remarks, ";"))};
  }

 private:
  [[noreturn]] static void refuse() { throw InputError("a pulse can only be searched as a whole"); }
};

}  // namespace

std::unique_ptr<Problem> make_pulse_problem(const Target& target) {
  return std::make_unique<PulseProblem>(target);
}

Target read_pulse_options(const Settings& settings, Job& job) {
  // Every stored job has the last four.
  const std::set<std::string> shared{"pulse",       "pulse-samples", "shard", "traces",  "dry-run",
                                     "side-points", "integrations",  "tries", "variants"};
  for (const Option& option : all_options()) {
    if (shared.contains(option.name) || option.has(kOfMerge) || option.has(kOfRank)) continue;
    forbid(settings, {option.name},
           "cannot be combined with --pulse, whose samples set the region and the accuracy");
  }
  std::vector<std::string>& pulses = job.resolved["pulse-samples"];
  if (settings.contains("pulse")) {
    forbid(settings, {"pulse-samples"}, "cannot be combined with --pulse");
    for (const std::filesystem::path file : settings.at("pulse")) {
      // Without its folder, so that the job is the same from wherever it is run.
      pulses.push_back(file.filename().string() + ":" +
                       pulse_text(read_pulse_file(file, job.warnings)));
    }
  } else {
    pulses = settings.at("pulse-samples");
  }
  if (pulses.empty() || pulses.size() > kMostTargets)
    throw InputError(fmt::format("--pulse takes from 1 to {} pulses", kMostTargets));
  for (const std::string& text : pulses) {
    throw_if_stopped();
    const std::size_t colon = text.rfind(':');
    if (colon == std::string::npos) reject("pulse-samples", "...", "must be NAME:BASE64");
    const std::string name = text.substr(0, colon), samples = text.substr(colon + 1);
    const Key key = key_of(samples);
    job.listed.push_back({"",
                          "",
                          std::string(kPulsePrefix) + name,
                          {{kSamplesParameter, samples},
                           {"checksum", fmt::format("x{:016x}{:016x}", key.high, key.low)}}});
    try {
      for (const std::string& warning : pulse_of(job.listed.back()).warnings())
        job.warnings.push_back(fmt::format("{}: {}", name, warning));
    } catch (const InputError& error) {
      throw InputError(fmt::format("{}: {}", name, error.what()));
    }
  }
  job.formula = job.listed[0].formula;
  return job.target(0);
}

}  // namespace qzeros
