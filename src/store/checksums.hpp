// The two ways in which a result file is checked; docs/file-format.md gives their layout.
//
// The seal covers every byte, and is checked before HDF5 sees the file: on damaged structures HDF5
// may crash or never return. A tool that writes to the file through HDF5 drops the seal, or voids
// it. Such a file is checked by the list of checksums of its columns and attributes.
#pragma once

#include <vector>

#include "store/hdf5.hpp"

namespace qzeros::hdf5 {

inline constexpr const char* kChecksumsAttribute = "checksums";

/// CRC-32, because Python and most other languages have it built in.
std::uint32_t extend_crc(std::uint32_t crc, const void* bytes, std::size_t count);
/// With its final zero byte.
std::uint32_t extend_crc(std::uint32_t crc, const char* text);

/// `name` is that of a root attribute, or the absolute path of a column.
std::string checksum_line(const std::string& name, std::uint32_t checksum);
/// The columns and attributes that are missing, or differ from their checksums.
std::vector<std::string> changed_parts(hid_t file);

enum class Seal { kAbsent, kWhole, kBroken };

void add_seal(const std::filesystem::path& path);
Seal seal_of(const std::filesystem::path& path);

}  // namespace qzeros::hdf5
