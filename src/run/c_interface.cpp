// What the Python package calls through ctypes, to search a Python function. It is private to that.
#include <array>
#include <cstring>

#include "qzeros/job/job.hpp"
#include "qzeros/qzeros.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"

/// Replaces the point in `z` by the value there. Anything but 0 ends the search.
using ValueCallback = int (*)(double* z);

extern "C" {

/// Runs the job, which is TOML without `function`. Gives the exit status of `qzeros run`.
int qzeros_run_callback(const char* job, const char* name, ValueCallback callback, double length,
                        char* message, std::size_t room) {
  using namespace qzeros;
  const auto fail = [&](int status, const std::exception& error) {
    std::strncpy(message, error.what(), room - 1);
    return status;
  };
  const auto value = [callback](Complex z) {
    std::array<double, 2> parts{z.real(), z.imag()};
    if (callback(parts.data()) != 0) throw Stopped();
    return Complex(parts[0], parts[1]);
  };
  try {
    log::set_level(log::Level::kError);
    World world = World::alone();
    return run_to_file(world, CallableFunction(value, length), name,
                       parse_job_text(job, "the options"));
  } catch (const InputError& error) {
    return fail(kBadInput, error);
  } catch (const std::exception& error) {
    return fail(kFailed, error);
  }
}

}  // extern "C"
