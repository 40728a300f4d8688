#include "store/column.hpp"

#include <algorithm>

#include "store/checksums.hpp"

namespace qzeros::hdf5 {
namespace {

// Divisible by the size of every type, and small enough that the last chunk wastes little.
constexpr std::size_t kChunkBytes = std::size_t{48} << 10;
constexpr unsigned kDeflateLevel = 1;  // Higher levels take twice as long, and save a few percent.
constexpr std::size_t kChunkTexts = 1024;

/// By default HDF5 clears two megabytes for each transfer of texts, however short.
Handle transfer_properties() {
  Handle properties(H5Pcreate(H5P_DATASET_XFER), "a transfer");
  check(H5Pset_buffer(properties, kChunkBytes, nullptr, nullptr), "a transfer");
  return properties;
}

Handle slice_of(hid_t dataset, hsize_t first, hsize_t count, std::string_view what) {
  Handle space(H5Dget_space(dataset), what);
  check(H5Sselect_hyperslab(space, H5S_SELECT_SET, &first, nullptr, &count, nullptr), what);
  return space;
}

}  // namespace

ColumnWriter::ColumnWriter(NewFile& file, const std::string& path, Type type)
    : file_(&file),
      name_("/" + path),
      kind_(type),
      type_(make_type(type)),
      value_size_(H5Tget_size(type_)) {}

void ColumnWriter::make_room(std::size_t bytes) {
  if (used_ >= kChunkBytes) flush(false);
  buffer_.resize(std::max({buffer_.size(), used_ + bytes, std::min(kChunkBytes, 4 * used_)}));
}

void ColumnWriter::append_text(const std::string& text) {
  if (texts_.size() == kChunkTexts) flush(false);
  texts_.push_back(text);
}

void ColumnWriter::flush(bool last) {
  if (kind_ != Type::kText) {
    crc_ = extend_crc(crc_, buffer_.data(), used_);
    return write(buffer_.data(), std::exchange(used_, 0) / value_size_, last);
  }
  std::vector<const char*> pointers(texts_.size());
  std::ranges::transform(texts_, pointers.begin(), &std::string::c_str);
  for (const char* text : pointers) crc_ = extend_crc(crc_, text);
  write(pointers.data(), pointers.size(), last);
  texts_.clear();
}

void ColumnWriter::write(const void* values, std::size_t count, bool last) {
  if (!dataset_.valid()) {
    // A short column is one chunk of its own size.
    const hsize_t chunk = std::max<std::size_t>(1, std::min(count, kChunkBytes / value_size_));
    const hsize_t none = 0;
    const hsize_t most = last ? std::max<hsize_t>(count, 1) : H5S_UNLIMITED;
    const Handle properties(H5Pcreate(H5P_DATASET_CREATE), name_);
    check(H5Pset_chunk(properties, 1, &chunk), name_);
    // A column of one chunk is too small to gain from compression.
    if (!last && H5Zfilter_avail(H5Z_FILTER_DEFLATE) > 0) {
      if (kind_ != Type::kText) check(H5Pset_shuffle(properties), name_);
      check(H5Pset_deflate(properties, kDeflateLevel), name_);
    }
    if (kind_ != Type::kText) check(H5Pset_fletcher32(properties), name_);
    const Handle access(H5Pcreate(H5P_DATASET_ACCESS), name_);
    check(H5Pset_chunk_cache(access, 7, 2 * kChunkBytes, 1), name_);
    const Handle space(H5Screate_simple(1, &none, &most), name_);
    dataset_ = {H5Dcreate2(*file_, name_.c_str(), type_, space, H5P_DEFAULT, properties, access),
                name_};
  }
  if (count == 0) return;
  const hsize_t added = count;
  const hsize_t total = written_ + added;
  check(H5Dset_extent(dataset_, &total), name_);
  const Handle memory(H5Screate_simple(1, &added, nullptr), name_);
  check(H5Dwrite(dataset_, type_, memory, slice_of(dataset_, written_, added, name_),
                 transfer_properties(), values),
        name_);
  written_ = total;
  file_->check_writes();
}

void ColumnWriter::close() {
  flush(true);
  dataset_.close();
  file_->add_checksum(name_, crc_);
}

ColumnReader::ColumnReader(hid_t file, const std::string& path, Handle type)
    : what_("the dataset " + path),
      dataset_(H5Dopen2(file, path.c_str(), H5P_DEFAULT), what_),
      type_(std::move(type)) {
  const Handle space(H5Dget_space(dataset_), what_);
  check(H5Sget_simple_extent_ndims(space) == 1 ? 0 : -1, what_);
  size_ = H5Sget_simple_extent_npoints(space);
}

void ColumnReader::read(std::size_t first, std::size_t count, void* values) const {
  if (count == 0) return;
  check(first <= size_ && count <= size_ - first ? 0 : -1, what_);
  const hsize_t length = count;
  const Handle memory(H5Screate_simple(1, &length, nullptr), what_);
  check(H5Dread(dataset_, type_, memory, slice_of(dataset_, first, length, what_),
                transfer_properties(), values),
        what_);
}

}  // namespace qzeros::hdf5
