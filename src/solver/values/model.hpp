// A fit of the values round a zone, taken as a picture of the function in it.
#pragma once

#include "solver/values/candidates.hpp"

namespace qzeros {

/// What the searches within one piece of a region share.
struct SearchContext {
  ValueTable& table;
  const Piece& piece;
  double size = 0;      ///< Of the region.
  Noise noise = {};     ///< As the user has stated it.
  bool slopes = false;  ///< Whether the function has a derivative.
  bool poles_known = false;
  std::int64_t values_per_root = 0;  ///< By which each root raises the limit of the table.
};

/// On an edge, at first and at most.
inline constexpr int kFirstSamples = 24;
inline constexpr int kMostSamples = 96;

/// Samples the edge at about so many points. Those of other zones serve too.
Steps<Edge> sample_edge(const SearchContext& context, const Zone& zone, int samples,
                        std::vector<Root> known, Noise noise);

/// f = known · e^log_unit · fit^power.
class FitModel {
 public:
  /// The best rational function. It may be far from the values; see `meets_aim`.
  static FitModel rational(const Zone& zone, const Edge& edge);
  /// Empty unless the values are those of one root of a high order.
  static std::optional<FitModel> power(const SearchContext& context, const Zone& zone,
                                       const Edge& edge);

  const Edge& edge() const { return edge_; }
  const RationalFit& fit() const { return fit_; }
  /// The τ of the error model.
  double error() const { return power_ * std::max(fit_.error, edge_.aim()); }
  bool meets_aim() const;
  bool is_power() const { return power_ > 1; }
  /// The log of a value over what the model expects.
  Complex residual(Complex z, const Scaled& value) const;

  /// Takes the fit's error for the noise, and finds its roots.
  void accept(const SearchContext& context);
  const Candidates& candidates() const { return candidates_; }
  /// Once accepted: a value of the table, in the closed zone, that it does not account for.
  std::optional<Complex> unexplained(const ValueTable& table) const;
  /// Once accepted: for a root in the zone that it has divided out, or has as a candidate.
  Derivative derivative_at(const Root& root) const;

 private:
  FitModel(const Zone& zone, const Edge& edge, RationalFit fit)
      : zone_(&zone), edge_(edge), known_(edge.known()), fit_(std::move(fit)) {}

  const Zone* zone_;
  Edge edge_;
  KnownPart known_;
  Complex log_unit_;
  RationalFit fit_;
  int power_ = 1;
  Candidates candidates_;
};

}  // namespace qzeros
