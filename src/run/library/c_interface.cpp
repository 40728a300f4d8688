// What the Python package calls through ctypes, to search a Python function. It is private to that.
#include <omp.h>

#include <cstring>

#include "qzeros/job/job.hpp"
#include "qzeros/qzeros.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/run/run.hpp"

/// Replaces the point in the two shared doubles by the value there. Anything but 0 ends the search.
using ValueCallback = int (*)();

extern "C" {

/// Runs the job, which is TOML without `function`. Gives the exit status of `qzeros run`.
int qzeros_run_callback(const char* job, const char* name, ValueCallback callback, double* shared,
                        double length, char* message, std::size_t room) {
  using namespace qzeros;
  const auto fail = [&](int status, const std::exception& error) {
    std::strncpy(message, error.what(), room - 1);
    return status;
  };
  const auto value = [callback, shared](Complex z) {
    shared[0] = z.real();
    shared[1] = z.imag();
    if (callback() != 0) throw Stopped();
    return Complex(shared[0], shared[1]);
  };
  // The tasks then run on this thread, which Python knows. A call from any other costs five times
  // as much. The setting is this thread's own.
  omp_set_max_active_levels(0);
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
