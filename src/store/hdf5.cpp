#include "store/hdf5.hpp"

#include <cerrno>
#include <cstring>

namespace qzeros::hdf5 {
namespace {

Handle copy_of(hid_t type) { return {H5Tcopy(type), "making a type"}; }

Handle string_type(std::size_t size) {
  Handle type = copy_of(H5T_C_S1);
  check(H5Tset_size(type, size), "making a type");
  check(size == H5T_VARIABLE ? H5Tset_cset(type, H5T_CSET_UTF8)
                             : H5Tset_strpad(type, H5T_STR_NULLPAD),
        "making a type");
  return type;
}

}  // namespace

Silence::Silence() {
  H5Eget_auto2(H5E_DEFAULT, &printer_, &data_);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Silence::~Silence() { H5Eset_auto2(H5E_DEFAULT, printer_, data_); }

Handle access_properties() {
  errno = 0;
  Handle properties(H5Pcreate(H5P_FILE_ACCESS), "starting HDF5");
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  // Finished files never change, and some shared file systems have no locks.
  check(H5Pset_file_locking(properties, false, true), "starting HDF5");
#endif
  // HDF5 2 would write a later superblock, which has the mark of an open file at another place.
  check(H5Pset_libver_bounds(properties, H5F_LIBVER_EARLIEST, H5F_LIBVER_LATEST), "starting HDF5");
  return properties;
}

void check(std::int64_t status, std::string_view what) {
  if (status >= 0) return;
  const bool from_system =
      errno == ENOSPC || errno == EFBIG || errno == EDQUOT || errno == EIO || errno == EACCES;
  throw Error(from_system ? std::strerror(errno) : std::string(what));
}

Handle make_type(Type type) {
  switch (type) {
    case Type::kByte:
      return copy_of(H5T_NATIVE_UINT8);
    case Type::kInt16:
      return copy_of(H5T_NATIVE_INT16);
    case Type::kInt32:
      return copy_of(H5T_NATIVE_INT32);
    case Type::kInt64:
      return copy_of(H5T_NATIVE_INT64);
    case Type::kUnsigned64:
      return copy_of(H5T_NATIVE_UINT64);
    case Type::kDouble:
      return copy_of(H5T_NATIVE_DOUBLE);
    case Type::kComplex: {
      Handle pair(H5Tcreate(H5T_COMPOUND, 2 * sizeof(double)), "making a type");
      check(H5Tinsert(pair, "r", 0, H5T_NATIVE_DOUBLE), "making a type");
      check(H5Tinsert(pair, "i", sizeof(double), H5T_NATIVE_DOUBLE), "making a type");
      return pair;
    }
    case Type::kBool: {  // As h5py stores them.
      Handle boolean(H5Tenum_create(H5T_NATIVE_INT8), "making a type");
      for (const std::int8_t value : {0, 1})
        check(H5Tenum_insert(boolean, value == 0 ? "FALSE" : "TRUE", &value), "making a type");
      return boolean;
    }
    case Type::kLabel:
      return string_type(kLabelWidth);
    case Type::kText:
      break;
  }
  return string_type(H5T_VARIABLE);
}

Handle open_file(const std::filesystem::path& path) {
  const Handle access = access_properties();
  return {H5Fopen(path.c_str(), H5F_ACC_RDONLY, access), "opening it"};
}

void read_scalar(hid_t object, const char* name, Type kind, void* value) {
  const std::string what = std::string("the attribute ") + name;
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT), what);
  check(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute), what)) == 1 ? 0 : -1, what);
  check(H5Aread(attribute, make_type(kind), value), what);
}

bool has_attribute(hid_t object, const char* name) { return H5Aexists(object, name) > 0; }

std::int64_t read_integer_attribute(hid_t object, const char* name) {
  std::int64_t value = 0;
  read_scalar(object, name, Type::kInt64, &value);
  return value;
}

std::string read_text_attribute(hid_t object, const char* name) {
  char* text = nullptr;
  read_scalar(object, name, Type::kText, &text);
  return adopt_text(text);
}

std::string adopt_text(char* text) {
  std::string copy = text == nullptr ? "" : text;
  H5free_memory(text);
  return copy;
}

}  // namespace qzeros::hdf5
