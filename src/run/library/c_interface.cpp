// What the Python package calls through ctypes, to search a Python function. It is private to that.
#include <fmt/format.h>
#include <omp.h>

#include <cstring>
#include <fstream>
#include <sstream>

#include "cluster/agreement.hpp"
#include "cluster/launch.hpp"
#include "job/problem/value_function.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/job.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "run/library/library.hpp"

/// Writes the values at `count` points, and their derivatives unless that pointer is null. Anything
/// but 0 ends the search.
using ValueCallback = int (*)(std::size_t count, const double* points, double parameter,
                              double* values, double* derivatives);

namespace qzeros {
namespace {

constexpr std::string_view kPythonName = "a Python function";
constexpr double kSameValue = 1e-12;  // Relative. Processors of two kinds may round differently.

class PythonValues final : public ValueFunction {
 public:
  PythonValues(ValueCallback callback, std::string swept, double length)
      : callback_(callback), swept_(std::move(swept)), length_(length) {}

  /// A distance over which it is of interest, for derivatives.
  double length() const { return length_; }

  Result evaluate(const ValuesTask& task, const Parameters& parameters) const override {
    Result result;
    result.values.resize(task.points.size());
    if (task.derivatives) result.derivatives.resize(task.points.size());
    const auto doubles = [](auto& all) {
      return reinterpret_cast<double*>(const_cast<Complex*>(all.data()));
    };
    const double parameter = parameters.contains(swept_) ? to_double(parameters.at(swept_)) : kNaN;
    if (callback_(task.points.size(), doubles(task.points), parameter, doubles(result.values),
                  task.derivatives ? doubles(result.derivatives) : nullptr) != 0)
      throw Stopped();
    return result;
  }

 private:
  ValueCallback callback_;
  std::string swept_;
  double length_;
};

/// MPI can be started only once, so the ranks stay joined until Python ends.
std::unique_ptr<World> shared_world;

World& joined_world() {
  if (!shared_world) shared_world = std::make_unique<World>();
  return *shared_world;
}

/// Whether this goes on with a run of qzeros 1.1, which searched a Python function as compiled
/// code.
bool resumes_compiled(const RunOptions& options) {
  try {
    return options.resume && !options.force &&
           ResultFile::open_any(options.output)
               .job()
               .at("function")
               .at(0)
               .starts_with(kCompiledPrefix);
  } catch (const std::exception&) {
    return false;  // There is no such run, or the run itself will say what is wrong.
  }
}

/// At a point of the job that is unlikely to be special.
Complex trial_value(Settings settings, const PythonValues& f) {
  settings["function"] = {std::string(kValuesPrefix).append(kPythonName)};
  const Job job = resolve_job(settings);
  Complex z = job.starts.empty() ? 0 : job.starts[0];
  if (job.sector) {
    const Sector& s = *job.sector;
    z = s.centre + std::polar(std::lerp(s.inner, s.outer, 0.618), std::lerp(s.from, s.to, 0.414));
  } else if (job.re && job.im) {
    z = {std::lerp(job.re->low, job.re->high, 0.618), std::lerp(job.im->low, job.im->high, 0.414)};
  }
  return f.evaluate({{z}}, job.target(0).parameters).values[0];
}

/// Whether all ranks have the same options, and functions that agree at one point.
bool ranks_agree(World& world, const std::string& options, const PythonValues& f) {
  Complex own = kNaN;
  double tolerance = kSameValue, absolute = 0;
  try {
    const Settings settings = parse_job_text(options, "the options");
    own = trial_value(settings, f);
    if (settings.contains("noise")) tolerance += 10 * to_double(settings.at("noise").at(0));
    if (settings.contains("absolute-noise"))
      absolute = 10 * to_double(settings.at("absolute-noise").at(0));
  } catch (const std::exception&) {
    own = kNaN;  // The run itself will say what is wrong.
  }
  const Complex first(to_double(world.broadcast(fmt::format("{}", own.real()))),
                      to_double(world.broadcast(fmt::format("{}", own.imag()))));
  const bool same = is_finite(own) == is_finite(first) &&
                    !(std::abs(own - first) > tolerance * std::abs(first) + absolute);
  const bool differ = find_disagreement(world, same ? options : "another function").has_value();
  return world.broadcast(differ ? "" : "agreed") == "agreed";
}

/// Each rank gets a copy of the master's result file.
void share_file(World& world, const std::filesystem::path& output, const char* copy) {
  std::ostringstream bytes;
  if (world.is_master()) bytes << std::ifstream(output, std::ios::binary).rdbuf();
  const std::string file = world.broadcast(std::move(bytes).str());
  if (!world.is_master()) std::ofstream(copy, std::ios::binary) << file;
}

int run_python(World& world, Settings settings, const PythonValues& f, const char* copy) {
  const RunOptions options = resolve_run_options(settings);
  const bool compiled = world.size() == 1 && resumes_compiled(options);
  settings["function"] = {
      std::string(compiled ? kCompiledPrefix : kValuesPrefix).append(kPythonName)};
  const CallableFunction as_compiled([&](Complex z) { return f.evaluate({{z}}, {}).values[0]; },
                                     f.length());
  const int status = run_settings(
      world, compiled ? static_cast<const AnalyticFunction&>(as_compiled) : f, settings);
  if (world.size() > 1 && status != kStoppedEarly) share_file(world, options.output, copy);
  return status;
}

}  // namespace
}  // namespace qzeros

extern "C" {

/// Whether a launcher has started this process as one of several ranks.
int qzeros_has_ranks() {
  const qzeros::Launch launch = qzeros::find_launch();
  return launch.present && launch.size != 1 && !qzeros::typed_in_step() ? 1 : 0;
}

/// The number that the launcher gave this process.
int qzeros_rank() { return qzeros_has_ranks() != 0 ? qzeros::find_launch().rank : 0; }

/// Joins the other ranks: 1 if they all have the same search, and 0 if not or if MPI fails.
int qzeros_ranks_agree(const char* job, const char* swept, ValueCallback callback) {
  using namespace qzeros;
  try {
    return ranks_agree(joined_world(), job, PythonValues(callback, swept, 1)) ? 1 : 0;
  } catch (const std::exception& error) {
    log::warning(error.what());
    return 0;
  }
}

/// On the thread that has made the shared searches.
void qzeros_leave_ranks() { qzeros::shared_world.reset(); }

/// Runs the job, which is TOML without `function`, alone or `shared` among all ranks. Gives the
/// exit status of `qzeros run`. A rank other than the first finds the result in the file `copy`.
int qzeros_run_values(const char* job, const char* swept, ValueCallback callback, double length,
                      int shared, int warnings, const char* copy, char* message, std::size_t room) {
  using namespace qzeros;
  const auto fail = [&](int status, const std::exception& error) {
    std::strncpy(message, error.what(), room - 1);
    return status;
  };
  // The tasks then run on this thread, which Python knows; a call from any other costs five times
  // as much. With ranks, this thread must stay free for their messages. The setting is its own.
  omp_set_max_active_levels(shared != 0 ? 1 : 0);
  try {
    log::set_level(warnings != 0 ? log::Level::kWarning : log::Level::kError);
    World alone = World::alone();
    return run_python(shared != 0 ? joined_world() : alone, parse_job_text(job, "the options"),
                      PythonValues(callback, swept, length), copy);
  } catch (const InputError& error) {
    return fail(kBadInput, error);
  } catch (const std::exception& error) {
    return fail(kFailed, error);
  }
}

}  // extern "C"
