#include "store/posix_file.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <system_error>

namespace qzeros {

PosixFile::PosixFile(std::filesystem::path path, int flags)
    : path_(std::move(path)), descriptor_(open(path_.c_str(), flags | O_CLOEXEC, 0666)) {
  if (descriptor_ < 0) fail("open");
}

PosixFile::~PosixFile() { close(descriptor_); }

void PosixFile::fail(const char* verb) const {
  const int cause = errno;
  throw std::system_error(cause, std::generic_category(),
                          std::string("cannot ") + verb + " " + path_.string());
}

std::string PosixFile::read(std::uint64_t offset, std::size_t count) const {
  std::string bytes(count, '\0');
  std::size_t done = 0;
  while (done < count) {
    const ssize_t got =
        pread(descriptor_, &bytes[done], count - done, static_cast<off_t>(offset + done));
    if (got == 0) break;
    if (got < 0 && errno != EINTR) fail("read");
    if (got > 0) done += got;
  }
  bytes.resize(done);
  return bytes;
}

void PosixFile::write(std::uint64_t offset, std::string_view bytes) {
  for (std::size_t done = 0; done < bytes.size();) {
    const ssize_t put =
        pwrite(descriptor_, &bytes[done], bytes.size() - done, static_cast<off_t>(offset + done));
    if (put < 0 && errno != EINTR) fail("write");
    if (put > 0) done += put;
  }
}

void PosixFile::truncate(std::uint64_t size) {
  if (ftruncate(descriptor_, static_cast<off_t>(size)) != 0) fail("write");
}

void PosixFile::sync() {
  if (fsync(descriptor_) != 0 && errno != EINVAL) fail("write");
}

std::uint64_t PosixFile::size() const {
  struct stat status {};
  if (fstat(descriptor_, &status) != 0) fail("read");
  return status.st_size;
}

void PosixFile::touch() const noexcept { futimens(descriptor_, nullptr); }

PosixFile::Lock PosixFile::try_lock() {
  struct flock whole {};
  whole.l_type = F_WRLCK;
  if (fcntl(descriptor_, F_OFD_SETLK, &whole) == 0) return Lock::kHeld;
  return errno == EAGAIN || errno == EACCES ? Lock::kBusy : Lock::kUnsupported;
}

bool PosixFile::linked() const {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor_, &opened) == 0 && stat(path_.c_str(), &named) == 0 &&
         opened.st_ino == named.st_ino;
}

void replace_durably(const std::filesystem::path& from, const std::filesystem::path& to) {
  PosixFile(from, O_RDONLY).sync();
  std::filesystem::rename(from, to);
  PosixFile(std::filesystem::absolute(to).parent_path(), O_RDONLY | O_DIRECTORY).sync();
}

RemovalGuard::~RemovalGuard() {
  std::error_code ignored;
  std::filesystem::remove(path_, ignored);
}

}  // namespace qzeros
