// Where locks are local to a node, another node's run shows only by its host's name and its
// touches.
#include "store/file_lock.hpp"

#include <fcntl.h>

#include <fstream>

#include "support.hpp"

using namespace qzeros;
using namespace qzeros::test;

TEST_CASE("a run on another node keeps its output, though the system grants the lock", "[store]") {
  const Folder folder;
  const auto path = folder / "out.h5.checkpoint";
  PosixFile theirs(path, O_RDWR | O_CREAT);
  theirs.write(0, "their work");
  std::ofstream(folder / "out.h5.checkpoint.host") << "another-node";
  {
    const std::jthread heart([&](const std::stop_token& stop) {
      for (; !stop.stop_requested(); std::this_thread::sleep_for(std::chrono::milliseconds(100)))
        theirs.touch();
    });
    CHECK(mentions(input_error([&] { const FileLock lock(path); }), "on another-node"));
  }
  const FileLock ours(path);  // Now that it is silent.
  CHECK(ours.file()->read(0, 100) == "their work");
  CHECK((!theirs.linked() && theirs.read(0, 4) == "lost" && !ours.lost()));
  std::ofstream(folder / "out.h5.checkpoint.host") << "a-third-node";
  CHECK(ours.lost());
}
