// An outside program as a function. It reads a line "re im" for each point, and writes such a line
// back.
#pragma once

#include "job/problem/value_function.hpp"

namespace qzeros {

/// Each thread that needs one gets a running copy of the program, and leaves it for the next task.
class Command final : public ValueFunction {
 public:
  /// The text goes to /bin/sh. A value may take `timeout` seconds.
  Command(std::string text, double timeout) : text_(std::move(text)), timeout_(timeout) {}

  Result evaluate(const ValuesTask& task, const Parameters& parameters) const override;

 private:
  std::string text_;
  double timeout_;
};

}  // namespace qzeros
