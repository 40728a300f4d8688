#include "store/checksums.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <zlib.h>

#include <algorithm>

#include "qzeros/job/text_file.hpp"
#include "store/column.hpp"
#include "store/posix_file.hpp"

namespace qzeros::hdf5 {
namespace {

constexpr std::string_view kSealMark = "qzsealed";
constexpr std::size_t kCrcDigits = 8;
constexpr std::size_t kSealBytes = kSealMark.size() + kCrcDigits;
// HDF5 sets this byte to 1 while the file is open for writing, and a writer that dies leaves it so.
constexpr std::uint64_t kOpenFlagPlace = 20;
constexpr std::size_t kBytesAtOnce = 1 << 18;
constexpr std::size_t kValuesAtOnce = 1 << 14;

std::string seal_for(const PosixFile& file, std::uint64_t length) {
  std::uint32_t crc = 0;
  for (std::uint64_t offset = 0; offset < length; offset += kBytesAtOnce) {
    const std::string bytes =
        file.read(offset, std::min<std::uint64_t>(kBytesAtOnce, length - offset));
    crc = extend_crc(crc, bytes.data(), bytes.size());
  }
  return fmt::format("{}{:08x}", kSealMark, crc);
}

std::uint32_t crc_of_column(hid_t file, const std::string& path) {
  const Handle dataset(H5Dopen2(file, path.c_str(), H5P_DEFAULT), path);
  Handle type(H5Dget_type(dataset), path);
  const bool text = H5Tis_variable_str(type) > 0;
  const std::size_t size = H5Tget_size(type);
  check(size <= 2 * sizeof(double) ? 0 : -1, path);
  const ColumnReader column(file, path, text ? make_type(Type::kText) : std::move(type));
  std::vector<char*> values(2 * kValuesAtOnce);
  std::uint32_t crc = 0;
  for (std::size_t first = 0; first < column.size(); first += kValuesAtOnce) {
    const std::size_t count = std::min(kValuesAtOnce, column.size() - first);
    column.read(first, count, values.data());
    if (!text) crc = extend_crc(crc, values.data(), count * size);
    for (std::size_t i = 0; text && i < count; ++i)
      crc = extend_crc(crc, adopt_text(values[i]).c_str());
  }
  return crc;
}

std::uint32_t crc_of_attribute(hid_t file, const std::string& name) {
  const Handle attribute(H5Aopen(file, name.c_str(), H5P_DEFAULT), name);
  const H5T_class_t kind = H5Tget_class(Handle(H5Aget_type(attribute), name));
  if (kind == H5T_STRING) return extend_crc(0, read_text_attribute(file, name.c_str()).c_str());
  std::uint64_t bits = 0;
  read_scalar(file, name.c_str(), kind == H5T_FLOAT ? Type::kDouble : Type::kInt64, &bits);
  return extend_crc(0, &bits, sizeof bits);
}

}  // namespace

std::uint32_t extend_crc(std::uint32_t crc, const void* bytes, std::size_t count) {
  if (count == 0) return crc;  // For a null pointer zlib would begin anew.
  return static_cast<std::uint32_t>(
      crc32(crc, static_cast<const Bytef*>(bytes), static_cast<uInt>(count)));
}

std::uint32_t extend_crc(std::uint32_t crc, const char* text) {
  return extend_crc(crc, text, std::strlen(text) + 1);
}

std::string checksum_line(const std::string& name, std::uint32_t checksum) {
  return fmt::format("{:08x} {}", checksum, name);
}

std::vector<std::string> changed_parts(hid_t file) {
  const std::string list = read_text_attribute(file, kChecksumsAttribute);
  std::vector<std::string> changed;
  for (const std::string_view line : split_lines(trim(list, "\n"))) {
    const std::string name(line.substr(std::min(kCrcDigits + 1, line.size())));
    const auto crc_of = name.starts_with('/') ? crc_of_column : crc_of_attribute;
    try {
      if (checksum_line(name, crc_of(file, name)) != line) changed.push_back(name);
    } catch (const Error&) {
      changed.push_back(name);
    }
  }
  return changed;
}

void add_seal(const std::filesystem::path& path) {
  PosixFile file(path, O_RDWR);
  file.write(file.size(), seal_for(file, file.size()));
}

Seal seal_of(const std::filesystem::path& path) {
  const PosixFile file(path, O_RDONLY);
  const std::uint64_t length = file.size() - std::min<std::uint64_t>(file.size(), kSealBytes);
  const std::string seal = file.read(length, kSealBytes);
  if (!seal.starts_with(kSealMark) || file.read(kOpenFlagPlace, 1) == "\1") return Seal::kAbsent;
  return seal == seal_for(file, length) ? Seal::kWhole : Seal::kBroken;
}

}  // namespace qzeros::hdf5
