// The search of one patch. It may start searches of its halves, and of small discs within it.
#pragma once

#include <list>
#include <memory>

#include "solver/values/candidates.hpp"
#include "solver/values/probes.hpp"

namespace qzeros {

/// For `same_root`, in place of the usual margin. The errors here are bounds with a cover of their
/// own, and in noise they are not small against the distances between roots.
inline constexpr double kValueErrorMargin = 1;

/// What all cells of one search share.
struct SearchContext {
  ValueTable table;
  Region region;
  double margin = 0;  ///< How far outside the region a point may lie.
  double size = 0;
  double given_noise = 0;
  bool slopes = false;               ///< Whether the function has a derivative.
  std::int64_t values_per_root = 0;  ///< By which each root raises the limit of the table.
  Obstacle at_limit = Obstacle::kTooMuchWork;
};

struct CellFindings {
  std::vector<Root> roots;  ///< Apart from those that were known.
  std::vector<Unresolved> unresolved;
  double least_pair = 0;  ///< A zero and a pole that are closer may have been missed.
  double noise = 0;       ///< The highest level at which a fit stood still.
};

class FitCell;

/// The work on one candidate: a probe if it is simple, and a search of a disc round it if it is not
/// or the probe fails.
struct Inquiry {
  Candidate candidate;
  std::optional<RootProbe> probe = {};
  std::vector<double> radii =
      {};  ///< Of the discs that are still to be tried, the first at the back.
  std::unique_ptr<FitCell> disc = {};
  double found_error = 0;  ///< The largest among the roots that it found.
  bool ended = false;
  bool as_fitted = false;  ///< Whether it found what the fit said.
};

class FitCell {
 public:
  /// What a cell learns from the one that made it.
  struct Parent {
    /// The errors at which the fits of the two cells above it stood still.
    std::array<double, 2> levels{kInfinity, kInfinity};
    double least_log_range = kInfinity;  ///< Over all cells above it.
    int samples = 0;
    /// Of a disc round a candidate. It gives up where another cell would be cut in two.
    bool magnifies = false;
    std::optional<int> order = {};  ///< That such a disc must hold, if it is only a guess.
  };

  FitCell(Patch patch, std::vector<Root> known, const Parent& parent, SearchContext& context);

  /// Goes on until it needs values that it has asked for. True when it has ended.
  bool advance();
  const CellFindings& findings() const { return findings_; }

 private:
  enum class Stage { kAsk, kFit, kTestNoise, kInquire, kDiagnose, kHalves, kEnded, kGaveUp };
  /// Each gives false if it waits for values.
  bool ask();
  bool fit();
  bool fit_as_rational(double aim);
  bool test_noise();
  bool inquire();
  bool diagnose();
  bool gather_halves();

  /// False if the values are no such power.
  bool fit_as_power(double lowest_step, double aim);
  bool is_level_of_parent() const;
  void accept_rational();
  void accept(double error, Candidates candidates);
  void begin_inquiries();
  bool advance_inquiry(Inquiry& inquiry);
  void take_probe(Inquiry& inquiry);
  void take_disc(Inquiry& inquiry);
  void take_as_fitted(Inquiry& inquiry);
  void add_roots(Inquiry& inquiry, const std::vector<Root>& roots);
  void check_count();

  void sample_more_or_cut();
  void cut();
  void cut_or_leave(const Obstruction& obstruction);
  void leave(const Obstruction& obstruction);
  double resolution(Complex z, int order) const;
  double room_round(Complex z) const;
  std::vector<Root> all_known() const;

  Patch patch_;
  std::vector<Root> known_;
  Parent parent_;
  SearchContext& context_;
  Stage stage_ = Stage::kAsk;
  int samples_;
  int fits_ = 0;  ///< That were accepted.
  std::optional<Edge> edge_;
  RationalFit fit_;
  std::vector<Complex> noise_test_;
  double fit_error_ = kInfinity;  ///< Of the last fit that was accepted.
  bool noisy_ = false;  ///< Whether that is the noise of the values, and not the aim of the fit.
  std::vector<Root> beside_;
  std::list<Inquiry> inquiries_;
  std::size_t older_roots_ = 0;  ///< Among the findings: those that the last fit had divided out.
  std::optional<JumpProbe> jump_;
  std::vector<std::unique_ptr<FitCell>> halves_;
  CellFindings findings_;
};

}  // namespace qzeros
