#include "cluster/agreement.hpp"

#include <fmt/format.h>

#include <map>

#include "cluster/protocol.hpp"

namespace qzeros {

std::optional<std::string> find_disagreement(World& world, const std::string& job,
                                             const std::string& contents) {
  const std::size_t digest = contents.empty() ? 0 : std::hash<std::string>()(contents);
  if (!world.is_master()) {
    send(world, 0, Tag::kGreeting, job, digest);
    while (world.sending()) std::this_thread::sleep_for(kShortestPause);
    return std::nullopt;
  }
  std::map<int, std::string> differences;
  for (int heard = 1; heard < world.size(); ++heard) {
    Message greeting = wait_for_message(world);
    const auto its_digest = take_trailer<std::size_t>(greeting.bytes);
    if (greeting.bytes != job) {
      differences[greeting.source] =
          fmt::format("'{:.300}', and rank 0 has '{:.300}'", greeting.bytes, job);
    } else if (its_digest != digest && its_digest != 0 && digest != 0) {
      differences[greeting.source] = "a job file with other contents than that of rank 0";
    }
  }
  if (differences.empty()) return std::nullopt;
  return fmt::format(
      "the ranks were given different jobs: rank {} has {}. All ranks work on one job; for "
      "several, "
      "use a sweep, or launch each by itself",
      differences.begin()->first, differences.begin()->second);
}

}  // namespace qzeros
