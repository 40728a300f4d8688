// For an independent check: while this lasts, its thread takes ζ# from the defining series alone,
// also deep inside a formula.
#pragma once

#include <utility>

namespace qzeros {

class SeriesOnly {
 public:
  explicit SeriesOnly(bool on) : before_(std::exchange(flag(), on)) {}
  SeriesOnly(const SeriesOnly&) = delete;
  SeriesOnly& operator=(const SeriesOnly&) = delete;
  ~SeriesOnly() { flag() = before_; }

  static bool holds() { return flag(); }

 private:
  static bool& flag() {
    thread_local bool on = false;
    return on;
  }

  bool before_;
};

}  // namespace qzeros
