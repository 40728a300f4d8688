// Rechecks a result file: its rows in ball arithmetic, its names, its totals and its counts.
#pragma once

#include "qzeros/cluster/master.hpp"
#include "qzeros/store/reader.hpp"

namespace qzeros {

struct Failure {
  std::size_t row = 0;  ///< In /zeros, from 0.
  ZeroRow zero;
  std::string reason;
  bool undecided = false;  ///< It was shown neither true nor false.
};

struct Verification {
  std::size_t certificates = 0;  ///< That were proved again.
  double largest_distance = 0;   ///< From a sound row to its zero.
  std::vector<Failure> failures;
  std::vector<std::string> faults = {};  ///< Of the file as a whole.
  std::size_t recounted_boxes = 0;
  std::size_t proved_counts = 0;  ///< That were proved again.
  std::size_t restored = 0;       ///< Tasks that the checkpoint answered.
  /// The rectangles of the proved counts, each with its place in /regions.
  std::vector<std::pair<std::size_t, Box>> proved = {};
  std::size_t followed_rows = 0;  ///< Whose paths were followed again.
  /// Those of the `faults` that were shown neither true nor false.
  std::vector<std::string> undecided = {};
};

struct VerifyOptions {
  int threads = 0;
  Method method = Method::kCheaper;
  bool counts = false;  ///< Repeat the census and the proof of the count. It needs all rows.
  std::filesystem::path checkpoint;  ///< Empty to keep none.
  double time_limit = kInfinity;
};

/// `rows` are places in /zeros, in rising order. Two of them on one zero are a failure too.
Verification verify_rows(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, int threads);

/// The same with options. Throws Stopped, after saving, if it is asked to stop or runs out of time.
Verification verify_file(Master& master, const ResultFile& file,
                         const std::vector<std::size_t>& rows, const VerifyOptions& options);

}  // namespace qzeros
