// Logs go to stderr; results never do.
#pragma once

#include <string>

namespace qzeros::log {

enum class Level { kDebug, kInfo, kWarning, kError };

void set_level(Level level);
bool shows(Level level);
void debug(const std::string& message);
void info(const std::string& message);
void warning(const std::string& message);

/// "45 s", "3 min 20 s", "5 h 02 min".
std::string duration(double seconds);

}  // namespace qzeros::log
