// The ways in which work ends early.
#pragma once

#include <stdexcept>

namespace qzeros {

/// The user's input is at fault. The message names the cause and what is allowed.
struct InputError : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Thrown out of long computations once `request_stop` has been called.
struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped on request") {}
};

/// Asks every computation in this process to end. Safe to call from a signal handler.
void request_stop() noexcept;
void clear_stop() noexcept;
bool stop_requested() noexcept;
void throw_if_stopped();

}  // namespace qzeros
