#include "store/checksums.hpp"

#include <fstream>

#include "run_to.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("the checksum is the standard CRC-32, in pieces too", "[store]") {
  CHECK(hdf5::extend_crc(0, "123456789", 9) == 0xcbf43926);
  CHECK(hdf5::extend_crc(hdf5::extend_crc(hdf5::extend_crc(0, "1234", 4), nullptr, 0), "56789",
                         5) == 0xcbf43926);
  CHECK(hdf5::extend_crc(0, "") == 0xd202ef8d);  // A text counts with its zero byte.
}

TEST_CASE("the seal sees any change, and the list names a changed column", "[store]") {
  const Folder folder;
  const auto path = folder / "out.h5";
  run_to(path, {{"a", {"300"}}});
  CHECK(hdf5::seal_of(path) == hdf5::Seal::kWhole);
  CHECK(hdf5::changed_parts(hdf5::open_file(path)).empty());

  std::filesystem::copy(path, folder / "flipped.h5");
  std::fstream(folder / "flipped.h5", std::ios::in | std::ios::out | std::ios::binary)
      .seekp(2)
      .put('x');
  CHECK(hdf5::seal_of(folder / "flipped.h5") == hdf5::Seal::kBroken);
  {
    const hdf5::Handle file(H5Fopen(path.c_str(), H5F_ACC_RDWR, H5P_DEFAULT), "the file");
    const hdf5::Handle column(H5Dopen2(file, "/regions/zeros", H5P_DEFAULT), "the column");
    const std::int64_t zeros = 99;
    REQUIRE(H5Dwrite(column, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, &zeros) >= 0);
  }
  CHECK(hdf5::changed_parts(hdf5::open_file(path)) == std::vector<std::string>{"/regions/zeros"});
}
