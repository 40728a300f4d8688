// HDF5's handles and errors, the C++ way.
#pragma once

#include <hdf5.h>

#include <cstdint>
#include <filesystem>
#include <stdexcept>
#include <string>
#include <utility>

namespace qzeros::hdf5 {

/// Callers add the file's name.
struct Error : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws for a negative status.
void check(std::int64_t status, std::string_view what);

/// While it lives, HDF5 prints no errors. The setting is the whole program's, so it is put back.
class Silence {
 public:
  Silence();
  ~Silence();
  Silence(const Silence&) = delete;
  Silence& operator=(const Silence&) = delete;

 private:
  H5E_auto2_t printer_ = nullptr;
  void* data_ = nullptr;
};

class Handle {
 public:
  Handle() = default;
  Handle(hid_t id, std::string_view what) : id_(id) { check(id, what); }
  Handle(Handle&& other) noexcept : id_(std::exchange(other.id_, H5I_INVALID_HID)) {}
  Handle& operator=(Handle&& other) noexcept {
    std::swap(id_, other.id_);
    return *this;
  }
  ~Handle() {
    if (id_ >= 0) H5Idec_ref(id_);
  }

  /// Closing writes what is buffered, and so can fail.
  void close() { check(H5Idec_ref(std::exchange(id_, H5I_INVALID_HID)), "closing"); }
  operator hid_t() const { return id_; }
  bool valid() const { return id_ >= 0; }

 private:
  hid_t id_ = H5I_INVALID_HID;
};

enum class Type {
  kByte,
  kInt16,
  kInt32,
  kInt64,
  kUnsigned64,
  kDouble,
  kComplex,
  kBool,
  kLabel,
  kText
};

/// A label is a short string of fixed width; a text is UTF-8 of any length.
inline constexpr std::size_t kLabelWidth = 12;

Handle make_type(Type type);
Handle access_properties();
Handle open_file(const std::filesystem::path& path);

void read_scalar(hid_t object, const char* name, Type kind, void* value);
bool has_attribute(hid_t object, const char* name);
std::int64_t read_integer_attribute(hid_t object, const char* name);
std::string read_text_attribute(hid_t object, const char* name);

/// Takes over a string that HDF5 allocated.
std::string adopt_text(char* text);

}  // namespace qzeros::hdf5
