#include "qzeros/store/checkpoint.hpp"

#include <fstream>
#include <utility>

#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

namespace {

constexpr int kResults = 20;

std::string result(int i) { return std::string(10 + 7 * i, static_cast<char>('a' + i)) + "qzck"; }
Key key(int i) { return key_of(std::to_string(i)); }

std::string written(const std::filesystem::path& path) {
  {
    Checkpoint checkpoint(path, Checkpoint::Access::kWrite);
    checkpoint.restart("the job");
    for (int i = 0; i < kResults; ++i) checkpoint.add(key(i), result(i));
    checkpoint.save();
  }
  std::ifstream in(path, std::ios::binary);
  return {std::istreambuf_iterator<char>(in), {}};
}

/// How many results come back; none may come back wrong.
int survivors(Checkpoint& checkpoint) {
  int count = 0;
  for (int i = 0; i < kResults; ++i) {
    const auto found = checkpoint.find(key(i));
    if (found && *found != result(i)) FAIL("result " << i << " came back changed");
    count += found ? 1 : 0;
  }
  return count;
}

}  // namespace

TEST_CASE("any one damaged byte is noticed, and costs one record", "[store]") {
  const Folder folder;
  const std::string bytes = written(folder / "c");
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    std::string damaged = bytes;
    damaged[i] = static_cast<char>(damaged[i] ^ (1 << (i % 8)));
    std::ofstream(folder / "c", std::ios::binary) << damaged;
    Checkpoint checkpoint(folder / "c", Checkpoint::Access::kRead);
    CAPTURE(i);
    REQUIRE(checkpoint.damaged_bytes() > 0);
    REQUIRE(survivors(checkpoint) + (checkpoint.job() == "the job" ? 1 : 0) == kResults);
  }
}

TEST_CASE("a checkpoint that was cut anywhere can be continued", "[store]") {
  const Folder folder;
  const std::string bytes = written(folder / "c");
  int last = 0;
  for (std::size_t length = 0; length <= bytes.size(); length += 37) {
    std::ofstream(folder / "c", std::ios::binary) << bytes.substr(0, length);
    {
      Checkpoint checkpoint(folder / "c", Checkpoint::Access::kWrite);
      const int count = survivors(checkpoint);
      CHECK(count >= std::exchange(last, count));
      checkpoint.resume("the job");
      for (int i = 0; i < kResults; ++i) checkpoint.add(key(i), result(i));
      checkpoint.save();
    }
    Checkpoint again(folder / "c", Checkpoint::Access::kRead);
    CHECK((survivors(again) == kResults && again.damaged_bytes() == 0 && again.job() == "the job"));
  }
  CHECK(last >= kResults - 1);
}

TEST_CASE("one writer at a time, and no litter", "[store]") {
  const Folder folder;
  {
    const Checkpoint first(folder / "c", Checkpoint::Access::kWrite);
    CHECK(
        mentions(input_error([&] { Checkpoint(folder / "c", Checkpoint::Access::kWrite).size(); }),
                 "another run"));
    CHECK(std::filesystem::exists(folder / "c"));
  }
  CHECK_FALSE(std::filesystem::exists(folder / "c"));
}
