#include "qzeros/store/checkpoint.hpp"
#include "run_to.hpp"
#include "store/hdf5.hpp"
#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("old rows answer the tasks that they cover, and no others", "[run]") {
  const Folder folder;
  const Settings old{
      {"function", {"sin(k*z)"}}, {"param", {"k=1"}}, {"re", {"-10:10"}}, {"im", {"-1:1"}}};
  run_to(folder / "old.h5", old);
  const auto tasks_and_zeros = [&](Settings changes) {
    changes.insert(old.begin(), old.end());
    int tasks = 0;
    const ResultFile file = run_to(folder / "new.h5", changes, {folder / "old.h5"}, &tasks);
    return std::pair(tasks, file.regions().at(0).zeros);
  };
  using Outcome = std::pair<int, std::int64_t>;
  CHECK(tasks_and_zeros({{"re", {"1:7"}}}) == Outcome(0, 2));
  CHECK(tasks_and_zeros({{"param", {"k=1.00"}}}) == Outcome(0, 7));
  CHECK(tasks_and_zeros({{"digits", {"20"}}}) == Outcome(7, 7));
  const auto [tasks, zeros] = tasks_and_zeros({{"re", {"-10:30"}}});
  CHECK((tasks > 0 && tasks < 12 && zeros == 13));
  CHECK(tasks_and_zeros({{"param", {"k=2"}}}).second == 13);
}

TEST_CASE("an old file that fails late does not cost the new run its work", "[run]") {
  const Folder folder;
  run_to(folder / "old.h5", {{"a", {"750"}}, {"zeros", {"1"}}});
  {
    // The row then points past the traces, which is seen only when it is asked for.
    const hdf5::Handle file(H5Fopen((folder / "old.h5").c_str(), H5F_ACC_RDWR, H5P_DEFAULT), "it");
    const hdf5::Handle column(H5Dopen2(file, "/zeros/newton_offset", H5P_DEFAULT), "the column");
    const hdf5::Handle version(H5Aopen(file, "format_version", H5P_DEFAULT), "the version");
    const std::int64_t far = 1000;
    const std::int64_t without_checksums = 2;
    H5Dwrite(column, H5T_NATIVE_INT64, H5S_ALL, H5S_ALL, H5P_DEFAULT, &far);
    H5Awrite(version, H5T_NATIVE_INT64, &without_checksums);
    H5Adelete(file, "checksums");
  }
  const auto extend = [&] {
    run_to(folder / "new.h5", {{"a", {"750"}}, {"zeros", {"1:9"}}}, {folder / "old.h5"});
  };
  CHECK(mentions(input_error(extend), "damaged"));
  CHECK(Checkpoint(checkpoint_path(folder / "new.h5"), Checkpoint::Access::kRead).size() > 0);
}
