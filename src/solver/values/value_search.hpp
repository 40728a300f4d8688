// All zeros and poles in a region, from few values of the function. The search asks for them in
// rounds, and whoever runs it may compute those of a round anywhere and in any order.
#pragma once

#include "solver/values/cell.hpp"

namespace qzeros {

struct ValueSearchOptions {
  double noise = 0;  ///< The relative accuracy of the values; 0 to measure it.
  std::vector<Complex> poles =
      {};                        ///< That the user has named; one of the order m is there m times.
  std::int64_t most_values = 0;  ///< 0 for a limit that grows with the roots that are found.
  bool slopes = false;
};

class ValueSearch {
 public:
  ValueSearch(const Region& region, const ValueSearchOptions& options);
  ValueSearch(const ValueSearch&) = delete;
  ValueSearch& operator=(const ValueSearch&) = delete;
  ~ValueSearch() = default;

  /// The points of the next round, once those of the last have been given. Empty at the end.
  std::vector<WantedPoint> next_round();
  void give(Complex z, const PointData& data) { context_.table.give(z, data); }

  /// At the end. The roots are those of the closed region, with the named poles.
  const CellFindings& findings() const { return findings_; }
  /// Named poles that a zero cancels, as far as the values tell. Neither is listed.
  const std::vector<Complex>& cancelled_poles() const { return cancelled_; }
  std::int64_t evaluations() const { return context_.table.size(); }

 private:
  void finish(CellFindings found);

  Region asked_;
  Patch patch_;
  SearchContext context_;
  std::vector<Root> named_;
  std::optional<FitCell> top_;
  int rounds_ = 0;
  std::optional<Obstruction> doubt_;  ///< Noise at the first point that was tested.
  bool ended_ = false;
  CellFindings findings_;
  std::vector<Complex> cancelled_;
};

}  // namespace qzeros
