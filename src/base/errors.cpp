#include "qzeros/function/errors.hpp"

#include <atomic>

namespace qzeros {
namespace {
std::atomic<bool> stop_flag{false};
}

void request_stop() noexcept { stop_flag.store(true, std::memory_order_relaxed); }
void clear_stop() noexcept { stop_flag.store(false, std::memory_order_relaxed); }
bool stop_requested() noexcept { return stop_flag.load(std::memory_order_relaxed); }

void throw_if_stopped() {
  if (stop_requested()) throw Stopped();
}

}  // namespace qzeros
