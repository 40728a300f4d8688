#include "base/progress.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdio>

#include "base/run_context.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros {
namespace {

constexpr double kBarSeconds = 0.2;
constexpr double kFirstLineSeconds = 2;
constexpr double kLongestSilence = 300;
constexpr int kBarWidth = 30;
constexpr double kEnoughToTell = 1e-3;
constexpr double kAlmost = 0.99;  // The total is an estimate.

}  // namespace

ProgressDisplay::ProgressDisplay()
    : terminal_(RunContext::current_host() == nullptr && isatty(STDERR_FILENO) != 0),
      next_(terminal_ ? kBarSeconds : kFirstLineSeconds) {}

ProgressDisplay::~ProgressDisplay() {
  if (drawn_) std::fputs("\r\033[K", stderr);
}

double ProgressDisplay::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

void ProgressDisplay::update(std::int64_t tasks, double done, double done_before, double total) {
  const double now = elapsed();
  const Host* host = RunContext::current_host();
  if (now < next_ || !(host != nullptr ? bool(host->progress) : log::shows(log::Level::kInfo)))
    return;
  next_ = now + (terminal_ ? kBarSeconds : std::min(now, kLongestSilence));
  std::string text = fmt::format("{} tasks in {}", tasks, log::duration(now));
  double fraction = 0;
  if (total > 0) fraction = std::min(kAlmost, (done + done_before) / total);
  // Too little says nothing of the speed, and too much that the estimate was wrong.
  if (done > kEnoughToTell * total && done + done_before < total) {
    text += ", ETA " + log::duration(now * (total - done - done_before) / done);
  }
  if (total > 0) text = fmt::format("{:3.0f}%, {}", 100 * fraction, text);
  if (host != nullptr) return host->progress(text);
  if (!terminal_) return log::info(text);
  const auto filled = static_cast<int>(fraction * kBarWidth);
  fmt::print(stderr, "\r[{:#<{}}{:<{}}] {}\033[K", "", filled, "", kBarWidth - filled, text);
  drawn_ = true;
}

}  // namespace qzeros
