// Work that cannot be asked to stop, in a copy of this process that can be killed.
#pragma once

#include <functional>
#include <string>

namespace qzeros {

struct ForkedAnswer {
  std::string bytes;  ///< Empty if the work failed or was late.
  bool late = false;
};

/// The answer must be short enough for one write to a pipe. The copy has only the calling thread.
ForkedAnswer in_forked_copy(const std::function<std::string()>& work, double seconds);

}  // namespace qzeros
