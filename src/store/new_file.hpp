// An HDF5 file that is being written, with the checksums of what has gone into it.
#pragma once

#include "store/hdf5.hpp"

namespace qzeros::hdf5 {

class NewFile {
 public:
  explicit NewFile(const std::filesystem::path& path);

  operator hid_t() const { return file_; }
  /// With its parents.
  Handle add_group(const std::string& name) const;
  void add_attribute(const char* name, std::int64_t value);
  void add_attribute(const char* name, double value);
  void add_attribute(const char* name, const std::string& value);
  void add_checksum(const std::string& name, std::uint32_t checksum);

  /// Throws if a write has failed since the file was made.
  void check_writes() const;
  void close();

 private:
  void write_scalar(const char* name, Type kind, const void* value);

  Handle driver_, file_;
  std::string checksums_;
};

}  // namespace qzeros::hdf5
