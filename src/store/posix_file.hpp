// Files with what durability needs and streams lack: fsync, locks, and errors with their cause.
#pragma once

#include <cstdint>
#include <filesystem>
#include <string>

namespace qzeros {

class PosixFile {
 public:
  /// `flags` are those of open(2). Throws std::system_error.
  PosixFile(std::filesystem::path path, int flags);
  ~PosixFile();
  PosixFile(const PosixFile&) = delete;
  PosixFile& operator=(const PosixFile&) = delete;

  /// Shorter at the end of the file.
  std::string read(std::uint64_t offset, std::size_t count) const;
  void write(std::uint64_t offset, std::string_view bytes);
  void truncate(std::uint64_t size);
  void sync();
  std::uint64_t size() const;
  /// Sets its time of change, if it can.
  void touch() const noexcept;

  enum class Lock { kHeld, kBusy, kUnsupported };
  /// The system releases the lock when the process dies, however it dies.
  Lock try_lock();
  /// Whether the path still names this file.
  bool linked() const;

 private:
  [[noreturn]] void fail(const char* verb) const;

  std::filesystem::path path_;
  int descriptor_;
};

/// Makes `from` durable and renames it, so that `to` is at all times the old file or the whole new
/// one.
void replace_durably(const std::filesystem::path& from, const std::filesystem::path& to);

/// Removes a file when it goes out of scope.
class RemovalGuard {
 public:
  explicit RemovalGuard(std::filesystem::path path) : path_(std::move(path)) {}
  ~RemovalGuard();
  RemovalGuard(const RemovalGuard&) = delete;
  RemovalGuard& operator=(const RemovalGuard&) = delete;

  void release() { path_.clear(); }

 private:
  std::filesystem::path path_;
};

}  // namespace qzeros
