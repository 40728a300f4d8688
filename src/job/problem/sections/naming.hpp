// What a function is called.
#pragma once

#include "qzeros/job/job.hpp"

namespace qzeros {

class Naming {
 public:
  virtual ~Naming() = default;

  virtual std::string label() const = 0;
  /// The columns a and d of a result; NaN where they do not apply.
  virtual Shape shape() const { return {kNaN, kNaN}; }
  /// Whether its zeros are named after classical limits.
  virtual bool has_limits() const { return false; }
  /// The words about the job in a default output's name, and whether they tell the whole job.
  virtual std::pair<std::string, bool> file_stem(const Job& /*job*/) const { return {"", false}; }
};

}  // namespace qzeros
