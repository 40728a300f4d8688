// The results of finished tasks, in one file beside the output. HDF5 is not crash-safe, so this is
// a log that only grows: each record is sealed with its own checksum and never rewritten, and a
// kill or a damaged block costs only the records that it touches.
#pragma once

#include <filesystem>
#include <memory>

#include "qzeros/job/encoding.hpp"

namespace qzeros {

class FileLock;
class PosixFile;

std::filesystem::path checkpoint_path(const std::filesystem::path& output);

class Checkpoint final : public ResultStore {
 public:
  enum class Access {
    kRead,   ///< Also while a run is writing.
    kWrite,  ///< Creates the file and locks it: this is the lock on the output.
  };

  /// Reads what is there and changes nothing. Throws InputError if a living run holds the lock, or
  /// if the format is newer.
  Checkpoint(std::filesystem::path path, Access access);
  /// Removes a file that was created and never written to.
  ~Checkpoint() override;
  Checkpoint(const Checkpoint&) = delete;
  Checkpoint& operator=(const Checkpoint&) = delete;

  static bool recognises(const std::filesystem::path& path);

  /// The job, as TOML; empty if the file is new or that record is damaged.
  const std::string& job() const { return job_; }
  /// Of the run that last wrote to it.
  int format_version() const { return format_version_; }
  std::size_t size() const { return places_.size(); }
  std::uint64_t damaged_bytes() const { return damaged_bytes_; }
  bool locked() const;
  /// Whether the lock was that of a run which gave no sign of life.
  bool taken_over() const;
  /// Whether another run has taken the lock from this one. `require_lock` throws if so.
  bool lock_lost() const;
  void require_lock() const;

  /// Call one of these before the first `add`.
  void resume(const std::string& job);
  void restart(const std::string& job);

  std::optional<std::string> find(const Key& key) override;
  void add(const Key& key, std::string_view result) override;
  std::vector<Key> keys() const;

  /// Hands all results so far to the system. They then outlive this process, but not yet its node.
  void write_out();
  /// Makes all results so far durable.
  void save();
  /// Deletes the file, once the result file holds everything.
  void discard();

  /// Spent in sealing, writing and saving.
  double seconds() const { return seconds_; }

 private:
  void scan();
  void append(std::uint32_t type, const Key& key, std::string_view payload);

  std::filesystem::path path_;
  std::unique_ptr<FileLock> lock_;  ///< Null for reading.
  std::shared_ptr<PosixFile> file_;
  int format_version_ = 0;
  std::string job_;
  std::map<Key, std::uint64_t> places_;
  std::uint64_t written_ = 0;  ///< The end of the last whole record on disk.
  std::string pending_;
  std::uint64_t damaged_bytes_ = 0;
  double seconds_ = 0;
};

}  // namespace qzeros
