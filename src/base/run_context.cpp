#include "base/run_context.hpp"

#include <utility>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

// Ctrl-C then seems prompt, and the host is seldom disturbed.
constexpr std::chrono::milliseconds kBetweenQuestions{50};

std::atomic<bool> process_stops{false};
thread_local RunContext* entered_context = nullptr;

}  // namespace

RunContext::RunContext(const Host* host)
    : outer_(entered_context),
      host_(host != nullptr ? host : current_host()),
      asks_host_(host != nullptr && host->interrupted) {
  entered_context = this;
}

RunContext::~RunContext() { entered_context = outer_; }

RunContext* RunContext::current() { return entered_context; }

const Host* RunContext::current_host() {
  return entered_context != nullptr ? entered_context->host_ : nullptr;
}

bool RunContext::stopped() {
  if (stopped_.load(std::memory_order_relaxed)) return true;
  if (asks_host_ && std::this_thread::get_id() == owner_) {
    if (const auto now = std::chrono::steady_clock::now(); now > asked_ + kBetweenQuestions) {
      asked_ = now;
      if (host_->interrupted()) {
        stop();
        return true;
      }
    }
  }
  return outer_ != nullptr && outer_->stopped();
}

RunContext::Entry::Entry(RunContext* context) : before_(std::exchange(entered_context, context)) {}
RunContext::Entry::~Entry() { entered_context = before_; }

void request_stop() noexcept { process_stops.store(true, std::memory_order_relaxed); }
void clear_stop() noexcept { process_stops.store(false, std::memory_order_relaxed); }

bool stop_requested() noexcept {
  return process_stops.load(std::memory_order_relaxed) ||
         (entered_context != nullptr && entered_context->stopped());
}

void throw_if_stopped() {
  if (stop_requested()) throw Stopped();
}

}  // namespace qzeros
