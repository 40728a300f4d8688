// The lock on an output. The system releases it when its run dies, but a server of NFS keeps the
// lock of a node that has died. So the holder also touches the file every second, and a lock whose
// holder stays silent is passed by: the file is copied, and the copy takes its name. A holder that
// was only suspended finds a mark in its file, and ends.
//
// Some mounts keep locks for each node alone. So the holder also names its host in a second file,
// and a run that finds another host there watches for the touches, whatever the system says.
#pragma once

#include <memory>
#include <thread>

#include "store/posix_file.hpp"

namespace qzeros {

class FileLock {
 public:
  /// Creates the file if need be. Throws InputError if a living run holds it.
  explicit FileLock(const std::filesystem::path& path);
  ~FileLock();
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;

  const std::shared_ptr<PosixFile>& file() const { return file_; }
  /// False on a file system without locks.
  bool held() const { return held_; }
  bool taken_over() const { return taken_over_; }
  /// Whether another run has taken it from this one.
  bool lost() const;

 private:
  void acquire(const std::filesystem::path& path);

  void claim_for_host(const std::filesystem::path& path);

  std::filesystem::path host_path_;
  std::shared_ptr<PosixFile> file_;
  bool held_ = false;
  bool taken_over_ = false;
  std::jthread heart_;
};

}  // namespace qzeros
