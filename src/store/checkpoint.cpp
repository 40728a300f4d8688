#include "qzeros/store/checkpoint.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>
#include <chrono>
#include <cstring>
#include <fstream>

#include "qzeros/function/errors.hpp"
#include "qzeros/store/rows.hpp"
#include "store/file_lock.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kMagic = "qzck";
constexpr std::uint32_t kJobRecord = 1;  // Its key holds the format version.
constexpr std::uint32_t kResultRecord = 2;
constexpr std::size_t kBlockBytes = 1 << 20;

/// The payload follows. `checksum` covers all after it.
struct Header {
  std::array<char, 4> magic{};
  std::uint32_t length_check = 0;  ///< So that a damaged length is not followed.
  std::uint64_t checksum = 0;
  std::uint64_t length = 0;
  std::uint64_t type = 0;
  Key key;
};
static_assert(sizeof(Header) == 48);
constexpr std::size_t kUnchecked = offsetof(Header, length);

std::uint32_t length_check(std::uint64_t length) {
  return ~static_cast<std::uint32_t>(length ^ (length >> 32));
}

struct StoredRecord {
  Header header;
  std::string payload;
};

std::optional<StoredRecord> read_record(const PosixFile& file, std::uint64_t offset,
                                        std::uint64_t end) {
  const std::string head = file.read(offset, sizeof(Header));
  if (head.size() < sizeof(Header) || end < offset + sizeof(Header) || !head.starts_with(kMagic))
    return std::nullopt;
  Header header;
  std::memcpy(&header, head.data(), sizeof header);
  if (header.length_check != length_check(header.length) ||
      header.length > end - offset - sizeof header)
    return std::nullopt;
  std::string bytes = file.read(offset + kUnchecked, sizeof header - kUnchecked + header.length);
  if (key_of(bytes).low != header.checksum) return std::nullopt;
  return StoredRecord{header, std::move(bytes.erase(0, sizeof header - kUnchecked))};
}

std::uint64_t next_magic(const PosixFile& file, std::uint64_t offset, std::uint64_t end) {
  for (; offset < end; offset += kBlockBytes) {
    const std::size_t found = file.read(offset, kBlockBytes + kMagic.size()).find(kMagic);
    if (found != std::string::npos) return offset + found;
  }
  return end;
}

class Stopwatch {
 public:
  explicit Stopwatch(double& total) : total_(total) {}
  Stopwatch(const Stopwatch&) = delete;
  Stopwatch& operator=(const Stopwatch&) = delete;
  ~Stopwatch() {
    total_ += std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
  }

 private:
  double& total_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace

std::filesystem::path checkpoint_path(const std::filesystem::path& output) {
  return output.string() + ".checkpoint";
}

bool Checkpoint::recognises(const std::filesystem::path& path) {
  std::string start(kMagic.size(), '\0');
  std::ifstream(path, std::ios::binary)
      .read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == kMagic;
}

Checkpoint::Checkpoint(std::filesystem::path path, Access access)
    : path_(std::move(path)),
      lock_(access == Access::kWrite ? std::make_unique<FileLock>(path_) : nullptr),
      file_(lock_ ? lock_->file() : std::make_shared<PosixFile>(path_, O_RDONLY)) {
  scan();
}

Checkpoint::~Checkpoint() {
  std::error_code ignored;
  if (lock_ && file_->linked() && std::filesystem::is_empty(path_, ignored))
    std::filesystem::remove(path_, ignored);
}

bool Checkpoint::locked() const { return lock_ && lock_->held(); }
bool Checkpoint::taken_over() const { return lock_ && lock_->taken_over(); }
bool Checkpoint::lock_lost() const { return lock_ && lock_->lost(); }

void Checkpoint::require_lock() const {
  if (!lock_lost()) return;
  throw InputError(path_.string() + " was taken over by another run while this one stood still");
}

void Checkpoint::scan() {
  const std::uint64_t end = file_->size();
  std::uint64_t sound = 0;
  for (std::uint64_t offset = 0; offset < end;) {
    auto record = read_record(*file_, offset, end);
    if (!record) {
      offset = next_magic(*file_, offset + 1, end);
      continue;
    }
    const Header& header = record->header;
    if (header.type == kJobRecord && header.key.low > kFormatVersion) {
      throw InputError(
          fmt::format("{} has format version {}; this qzeros reads up to {}, so use a newer one",
                      path_.string(), header.key.low, kFormatVersion));
    }
    if (header.type == kJobRecord) {
      job_ = std::move(record->payload);
      format_version_ = static_cast<int>(header.key.low);
    }
    if (header.type == kResultRecord) places_[header.key] = offset;
    sound += sizeof header + header.length;
    written_ = offset += sizeof header + header.length;
  }
  damaged_bytes_ = end - sound;
}

void Checkpoint::resume(const std::string& job) {
  file_->truncate(written_);
  if (job_ == job && format_version_ == kFormatVersion) return;
  job_ = job;
  format_version_ = kFormatVersion;
  append(kJobRecord, {kFormatVersion, 0}, job);
  write_out();
}

void Checkpoint::restart(const std::string& job) {
  job_.clear();
  places_.clear();
  written_ = damaged_bytes_ = 0;
  resume(job);
}

void Checkpoint::append(std::uint32_t type, const Key& key, std::string_view payload) {
  Header header{{}, length_check(payload.size()), 0, payload.size(), type, key};
  kMagic.copy(header.magic.data(), header.magic.size());
  const std::size_t start = pending_.size();
  pending_.append(reinterpret_cast<const char*>(&header), sizeof header).append(payload);
  header.checksum = key_of(std::string_view(pending_).substr(start + kUnchecked)).low;
  std::memcpy(&pending_[start], &header, sizeof header);
}

void Checkpoint::write_out() {
  file_->write(written_, pending_);
  written_ += pending_.size();
  pending_.clear();
}

void Checkpoint::add(const Key& key, std::string_view result) {
  const Stopwatch stopwatch(seconds_);
  if (!places_.emplace(key, written_ + pending_.size()).second) return;
  append(kResultRecord, key, result);
  if (pending_.size() >= kBlockBytes) write_out();
}

std::optional<std::string> Checkpoint::find(const Key& key) {
  const auto place = places_.find(key);
  if (place == places_.end()) return std::nullopt;
  if (place->second >= written_) write_out();
  auto record = read_record(*file_, place->second, written_);
  if (!record)
    throw std::runtime_error(path_.string() + " was changed while in use; run again with --resume");
  return std::move(record->payload);
}

std::vector<Key> Checkpoint::keys() const {
  std::vector<Key> keys;
  keys.reserve(places_.size());
  for (const auto& [key, place] : places_) keys.push_back(key);
  return keys;
}

void Checkpoint::save() {
  const Stopwatch stopwatch(seconds_);
  require_lock();
  write_out();
  file_->sync();
}

void Checkpoint::discard() {
  if (file_->linked()) std::filesystem::remove(path_);
}

}  // namespace qzeros
