#include "store/file_lock.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <array>
#include <condition_variable>
#include <fstream>
#include <mutex>
#include <optional>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

using namespace std::chrono_literals;

constexpr auto kHeartbeat = 1s;
constexpr auto kLockPause = 50ms;
constexpr auto kLockLingers = 2s;  // A killed run's lock may outlive the kill by a moment.
constexpr auto kStaleAfter = 20s;
constexpr std::string_view kLostMark = "lost";

constexpr auto kWatchOtherHost = 4s;  // Several touches, and time for a server to show them.
constexpr std::size_t kLongestHost = 256;

std::string own_host() {
  std::array<char, kLongestHost> name{};
  gethostname(name.data(), name.size() - 1);
  return name.data();
}

/// Empty if the file is gone, or has only just been made.
std::string host_in(const std::filesystem::path& path) {
  std::string host;
  std::ifstream(path) >> host;
  return host;
}

void replace_by_copy(const std::filesystem::path& path) {
  const std::filesystem::path copy = fmt::format("{}.{}.tmp", path.string(), getpid());
  const RemovalGuard guard(copy);
  std::filesystem::copy_file(path, copy, std::filesystem::copy_options::overwrite_existing);
  replace_durably(copy, path);
}

}  // namespace

FileLock::FileLock(const std::filesystem::path& path) : host_path_(path.string() + ".host") {
  acquire(path);
  claim_for_host(path);
  heart_ = std::jthread([this](const std::stop_token& stop) {
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any wake;
    while (!wake.wait_for(lock, stop, kHeartbeat, [&] { return stop.stop_requested(); }))
      file_->touch();
  });
}

FileLock::~FileLock() {
  std::error_code ignored;
  if (!lost()) std::filesystem::remove(host_path_, ignored);
}

bool FileLock::lost() const {
  const std::string host = host_in(host_path_);
  return file_->read(0, kLostMark.size()) == kLostMark || (!host.empty() && host != own_host());
}

void FileLock::claim_for_host(const std::filesystem::path& path) {
  try {
    return PosixFile(host_path_, O_WRONLY | O_CREAT | O_EXCL).write(0, own_host());
  } catch (const std::system_error& error) {
    // Without room for the name, the lock of the system must do.
    if (error.code() != std::errc::file_exists) return;
  }
  const std::string host = host_in(host_path_);
  if (host == own_host()) return;
  const auto touched = [&] {
    const PosixFile opened(path, O_RDONLY);  // This makes NFS ask its server.
    return std::filesystem::last_write_time(path);
  };
  const auto first_seen = touched();
  const auto end = std::chrono::steady_clock::now() + (taken_over_ ? 0s : kWatchOtherHost);
  for (; std::chrono::steady_clock::now() < end; std::this_thread::sleep_for(kLockPause)) {
    throw_if_stopped();
    if (touched() != first_seen)
      throw InputError(fmt::format("another run is writing this output, on {}: it holds {}",
                                   host_in(host_path_), path.string()));
  }
  // If that run only stood still, it must not go on writing to this file.
  if (!taken_over_) {
    replace_by_copy(path);
    file_->write(0, kLostMark);
    acquire(path);
  }
  PosixFile(host_path_, O_WRONLY | O_CREAT | O_TRUNC).write(0, own_host());
}

// The file is opened anew each time, which makes NFS ask its server. Times of change are only
// compared with each other, since the clocks of two nodes may differ.
void FileLock::acquire(const std::filesystem::path& path) {
  const auto begun = std::chrono::steady_clock::now();
  std::optional<std::filesystem::file_time_type> first_seen;
  while (true) {
    file_ = std::make_shared<PosixFile>(path, O_RDWR | O_CREAT);
    const PosixFile::Lock lock = file_->try_lock();
    held_ = lock == PosixFile::Lock::kHeld;
    // The run that held the lock may have removed the file since it was opened here.
    if (lock != PosixFile::Lock::kBusy && file_->linked()) return;
    std::error_code ignored;
    const auto changed = std::filesystem::last_write_time(path, ignored);
    if (!first_seen) first_seen = changed;
    const auto waited = std::chrono::steady_clock::now() - begun;
    if (taken_over_ || (changed != *first_seen && waited > kLockLingers))
      throw InputError("another run is writing this output: it holds the lock on " + path.string());
    throw_if_stopped();
    taken_over_ = waited > kStaleAfter;
    if (taken_over_) {
      replace_by_copy(path);
      file_->write(0, kLostMark);
    }
    std::this_thread::sleep_for(kLockPause);
  }
}

}  // namespace qzeros
