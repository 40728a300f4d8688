// A job from Python, alone or on all ranks, in memory or with a file.
#include <pybind11/complex.h>
#include <pybind11/stl.h>

#include <fstream>
#include <sstream>

#include "binding/binding.hpp"
#include "job/input/option_list.hpp"
#include "job/problem/value_function.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/job/estimate.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"
#include "run/library/library.hpp"
#include "run/reuse/old_results.hpp"
#include "solve/solve.hpp"

namespace qzeros::binding {
namespace {

// In memory a job takes about three times this, and with a file a tenth of it.
constexpr double kMostBytesInMemory = 1e8;

/// Python gets the points, the swept parameter or NaN, and whether derivatives are wanted. It gives
/// the values and the derivatives as two lists.
class PythonValues final : public ValueFunction {
 public:
  PythonValues(Call& call, py::handle function, std::string swept)
      : call_(call), function_(function), swept_(std::move(swept)) {}

  Result evaluate(const ValuesTask& task, const Parameters& parameters) const override {
    Result result;
    const double parameter = parameters.contains(swept_) ? to_double(parameters.at(swept_)) : kNaN;
    if (!call_.in_python([&] {
          std::tie(result.values, result.derivatives) =
              function_(task.points, parameter, task.derivatives)
                  .cast<std::pair<std::vector<Complex>, std::vector<Complex>>>();
        }))
      throw Stopped();
    return result;
  }

 private:
  Call& call_;
  py::handle function_;
  std::string swept_;
};

/// If this goes on with a run of qzeros 1.1, which searched a Python function as compiled code: the
/// length from which that took its steps for derivatives.
std::optional<double> length_of_compiled_run(const Settings& settings) {
  try {
    const RunOptions options = resolve_run_options(settings);
    if (!options.resume || options.force) return std::nullopt;
    const Job old = resolve_job(ResultFile::open_any(options.output).job());
    if (!std::holds_alternative<CompiledKind>(kind_of(old))) return std::nullopt;
    double length = kInfinity;
    for (std::size_t i = 0; i < old.window_count(); ++i) {
      for (const auto& side : {old.window_of(i).re, old.window_of(i).im}) {
        if (side && side->high > side->low) length = std::min(length, side->high - side->low);
      }
    }
    return std::isfinite(length) ? length : 1;
  } catch (const std::exception&) {
    return std::nullopt;  // There is no such run, or the run itself will say what is wrong.
  }
}

class Run {
 public:
  /// `scratch` gives the name of a file, if one is needed that the user has not named.
  Run(const Request& request, Call& call, py::handle scratch)
      : settings_(request.settings), call_(call), scratch_(scratch) {}

  void take_part(World& world, const ValueFunction* values) {
    std::optional<CallableFunction> compiled;
    if (const auto length = values != nullptr && world.size() == 1
                                ? length_of_compiled_run(settings_)
                                : std::nullopt) {
      settings_["function"] = {std::string(kCompiledPrefix).append(kPythonName)};
      compiled.emplace([values](Complex z) { return values->evaluate({{z}}, {}).values[0]; },
                       *length);
    }
    OwnCode code;
    if (values != nullptr) code = values;
    if (compiled) code = &*compiled;
    std::string reply = on_all_ranks(world, code, shared_text(settings_), [&](Master& master) {
      lead(master, values == nullptr);
      return world.size() > 1 ? message() : "";
    });
    if (!world.is_master()) read_message(std::move(reply));
  }

  /// The results, or else the file that has them whether all in it is resolved, and on the master
  /// its job.
  py::tuple outcome() {
    return py::make_tuple(std::move(solved_), py::bytes(file_), sound_, text_of(job_));
  }

 private:
  enum Kind : char { kInMemory, kSoundFile, kUnsoundFile };

  std::string scratch_file() {
    std::string name;
    if (!call_.in_python([&] { name = scratch_().cast<std::string>(); })) throw Stopped();
    return name;
  }

  void lead(Master& master, bool warns_of_options) {
    Job job = resolve_job(with_old_job(settings_));
    RunOptions options = resolve_run_options(settings_);
    for (const std::string& warning : job.warnings) log::warning(warning);
    if (warns_of_options) warn_of_run_options(settings_);
    if (options.output.empty() && options.from.empty() &&
        !(estimate_job(job).file_bytes > kMostBytesInMemory)) {
      solved_ = solve(master, std::move(job), options);
      return;
    }
    if (options.output.empty()) options.output = scratch_file();
    sound_ = exit_status_of(run_job(master, job, options)) == kDone;
    file_ = options.output;
    job_ = to_toml(job.resolved);
  }

  /// The file itself travels: another node may not see it yet, or may still see the one before it.
  std::string message() const {
    if (solved_) return encode(*solved_) + static_cast<char>(kInMemory);
    std::ostringstream bytes;
    bytes << std::ifstream(file_, std::ios::binary).rdbuf()
          << static_cast<char>(sound_ ? kSoundFile : kUnsoundFile);
    return std::move(bytes).str();
  }

  void read_message(std::string bytes) {
    const char kind = bytes.back();
    bytes.pop_back();
    if (kind == kInMemory) {
      solved_ = decode_solved(bytes);
      return;
    }
    sound_ = kind == kSoundFile;
    file_ = scratch_file();
    if (!(std::ofstream(file_, std::ios::binary) << bytes << std::flush))
      throw std::runtime_error("cannot write this rank's copy of the result to " + file_);
  }

  Settings settings_;
  Call& call_;
  py::handle scratch_;
  std::optional<Solved> solved_;
  std::string file_, job_;
  bool sound_ = true;
};

/// `world` and `function` may be None.
py::tuple run(const Request& request, World* world, const py::object& function,
              const std::string& swept, const py::object& scratch, const py::object& progress,
              const py::list& warnings) {
  Call call(warnings, progress);
  const PythonValues values(call, function, swept);
  const bool by_values = !function.is_none();
  Run whole(request, call, scratch);
  call.run(
      [&] {
        World alone = World::alone();
        whole.take_part(world != nullptr ? *world : alone, by_values ? &values : nullptr);
      },
      by_values);
  return whole.outcome();
}

}  // namespace

void add_runs(py::module_& module) { module.def("run", run); }

}  // namespace qzeros::binding
