// One dataset of a table, written a chunk at a time and read in slices.
#pragma once

#include <cstring>
#include <vector>

#include "store/new_file.hpp"

namespace qzeros::hdf5 {

class ColumnWriter {
 public:
  ColumnWriter(NewFile& file, const std::string& path, Type type);

  /// Any number of values of a fixed size.
  void append(const void* values, std::size_t bytes) {
    if (used_ + bytes > buffer_.size()) make_room(bytes);
    std::memcpy(buffer_.data() + used_, values, bytes);
    used_ += bytes;
  }
  void append_text(const std::string& text);
  void close();

 private:
  void make_room(std::size_t bytes);
  void write(const void* values, std::size_t count, bool last);
  void flush(bool last);

  NewFile* file_;
  std::string name_;
  Type kind_;
  Handle type_, dataset_;
  std::size_t value_size_;
  hsize_t written_ = 0;
  std::uint32_t crc_ = 0;
  std::vector<char> buffer_;
  std::size_t used_ = 0;
  std::vector<std::string> texts_;
};

class ColumnReader {
 public:
  ColumnReader(hid_t file, const std::string& path, Handle type);

  std::size_t size() const { return size_; }
  /// Texts come as pointers for adopt_text.
  void read(std::size_t first, std::size_t count, void* values) const;

 private:
  std::string what_;
  Handle dataset_, type_;
  std::size_t size_;
};

}  // namespace qzeros::hdf5
