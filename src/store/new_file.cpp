// HDF5 does not recover from a failed write: the file can then not be closed, and the library
// crashes when it cleans up, at exit or in MPI_Finalize. So it never learns of one. Files are
// written through a copy of its usual driver, which notes the first failure and drops what follows.
#include "store/new_file.hpp"

#include <fmt/format.h>

#include <cerrno>
#include <cstring>

#include "store/checksums.hpp"

namespace qzeros::hdf5 {
namespace {

thread_local int first_failure = 0;  // An errno.

const H5FD_class_t& usual_driver() {
  static const H5FD_class_t driver = [] {
    const Handle access = access_properties();
    check(H5Pset_fapl_sec2(access), "starting HDF5");
    H5FD_t* file = H5FDopen("/dev/null", H5F_ACC_RDONLY, access, HADDR_UNDEF);
    check(file == nullptr ? -1 : 0, "starting HDF5");
    const H5FD_class_t copy = *file->cls;
    H5FDclose(file);
    return copy;
  }();
  return driver;
}

herr_t forgive(herr_t status) {
  if (status < 0 && first_failure == 0) first_failure = errno == 0 ? EIO : errno;
  return 0;
}

Handle forgiving_driver() {
  H5FD_class_t driver = usual_driver();
  driver.terminate = nullptr;
  driver.write = [](auto... arguments) {
    return first_failure != 0 ? 0 : forgive(usual_driver().write(arguments...));
  };
  driver.truncate = [](auto... arguments) {
    return first_failure != 0 ? 0 : forgive(usual_driver().truncate(arguments...));
  };
  driver.close = [](H5FD_t* file) { return forgive(usual_driver().close(file)); };
  return {H5FDregister(&driver), "starting HDF5"};
}

}  // namespace

NewFile::NewFile(const std::filesystem::path& path) : driver_(forgiving_driver()) {
  first_failure = 0;
  const Handle access = access_properties();
  check(H5Pset_driver(access, driver_, nullptr), "starting HDF5");
  file_ = {H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access), "creating it"};
}

Handle NewFile::add_group(const std::string& name) const {
  const Handle links(H5Pcreate(H5P_LINK_CREATE), name);
  check(H5Pset_create_intermediate_group(links, 1), name);
  return {H5Gcreate2(file_, name.c_str(), links, H5P_DEFAULT, H5P_DEFAULT), name};
}

void NewFile::write_scalar(const char* name, Type kind, const void* value) {
  const Handle type = make_type(kind);
  const Handle space(H5Screate(H5S_SCALAR), name);
  const Handle attribute(H5Acreate2(file_, name, type, space, H5P_DEFAULT, H5P_DEFAULT), name);
  check(H5Awrite(attribute, type, value), name);
}

void NewFile::add_attribute(const char* name, std::int64_t value) {
  write_scalar(name, Type::kInt64, &value);
  add_checksum(name, extend_crc(0, &value, sizeof value));
}

void NewFile::add_attribute(const char* name, double value) {
  write_scalar(name, Type::kDouble, &value);
  add_checksum(name, extend_crc(0, &value, sizeof value));
}

void NewFile::add_attribute(const char* name, const std::string& value) {
  const char* text = value.c_str();
  write_scalar(name, Type::kText, &text);
  add_checksum(name, extend_crc(0, text));
}

void NewFile::add_checksum(const std::string& name, std::uint32_t checksum) {
  checksums_ += checksum_line(name, checksum) + "\n";
}

void NewFile::check_writes() const {
  if (first_failure != 0) throw Error(std::strerror(first_failure));
}

void NewFile::close() {
  const char* text = checksums_.c_str();
  write_scalar(kChecksumsAttribute, Type::kText, &text);
  file_.close();
  check_writes();
}

}  // namespace qzeros::hdf5
