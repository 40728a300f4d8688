#include "qzeros/run/log.hpp"

#include <fmt/format.h>
#include <spdlog/sinks/stdout_color_sinks.h>
#include <spdlog/spdlog.h>
#include <unistd.h>

#include <array>
#include <cmath>

#include "base/run_context.hpp"

namespace qzeros::log {
namespace {

spdlog::logger& logger() {
  static spdlog::logger instance = [] {
    spdlog::logger made("qzeros", std::make_shared<spdlog::sinks::stderr_color_sink_mt>());
    // On a terminal, a line first wipes out the progress bar.
    made.set_pattern(std::string(isatty(STDERR_FILENO) != 0 ? "\r\033[K" : "") +
                     "[%Y-%m-%d %H:%M:%S] %^%l%$: %v");
    return made;
  }();
  return instance;
}

spdlog::level::level_enum native(Level level) {
  static constexpr std::array kLevels{spdlog::level::debug, spdlog::level::info,
                                      spdlog::level::warn, spdlog::level::err};
  return kLevels.at(static_cast<std::size_t>(level));
}

}  // namespace

void set_level(Level level) { logger().set_level(native(level)); }
bool shows(Level level) { return logger().should_log(native(level)); }

void debug(const std::string& message) {
  if (RunContext::current_host() == nullptr) logger().debug(message);
}

void info(const std::string& message) {
  if (RunContext::current_host() == nullptr) logger().info(message);
}

void warning(const std::string& message) {
  if (const Host* host = RunContext::current_host()) return host->warn(message);
  logger().warn(message);
}

std::string duration(double seconds) {
  if (seconds < 60) return fmt::format("{:.2g} s", seconds);
  if (seconds > 1e7) return fmt::format("{:.3g} days", seconds / 86400);
  const long whole = std::lround(seconds);
  if (whole < 3600) return fmt::format("{} min {:02} s", whole / 60, whole % 60);
  return fmt::format("{} h {:02} min", whole / 3600, whole / 60 % 60);
}

}  // namespace qzeros::log
