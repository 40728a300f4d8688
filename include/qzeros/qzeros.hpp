// The library in one header: all zeros and poles of your own function in a box.
//
//   const auto solution = qzeros::find_zeros([](qzeros::Complex z) { return std::sin(z) - 2.0; },
//                                            {-5, 5, -3, 3});
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "qzeros/cluster/world.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/settings.hpp"
#include "qzeros/solver/box.hpp"
#include "qzeros/solver/sector.hpp"

namespace qzeros {

struct Zero {
  Complex z;
  double error = 0;  ///< An estimate; of a multiple root or a cluster, its radius.
  int multiplicity = 1;
  bool pole = false;
  bool on_edge = false;
  bool cluster = false;  ///< The function is too noisy to tell it from a multiple root.
  /// f' at a simple zero, and the residue at a simple pole. Otherwise NaN.
  Complex derivative{kNaN, kNaN};
  double derivative_error = kNaN;
  Complex norming_constant{kNaN, kNaN};  ///< Of a soliton. Its residue is this over `derivative`.
  double norming_error = kNaN;
};

struct Solution {
  std::vector<Zero> zeros;  ///< And poles, from the lowest up.
  /// Why the list may not be complete: a branch cut, a singularity, a count that disagrees.
  std::vector<std::string> problems;
  std::string remark = {};       ///< What was assumed, and what may have been missed.
  std::int64_t evaluations = 0;  ///< Of a callable.
  double least_pair =
      kNaN;  ///< Of a callable: a zero and a pole that are closer may have been missed.

  bool complete() const { return problems.empty(); }
};

using Callable = std::function<Complex(Complex)>;

/// What may be said of a callable. docs/own-function.md explains each.
struct SearchOptions {
  double noise = 0;  ///< The relative accuracy of its values; 0 to measure it.
  std::optional<std::vector<Complex>> poles = {};  ///< All of them, each as often as its order.
  std::int64_t max_evaluations = 0;                ///< 0 for no limit.
  bool log = false;                                ///< Whether it gives log f, on any branch.
  Callable derivative = {};                        ///< Of what it gives.
  int threads = 1;
  double absolute_noise = 0;  ///< An error of its values that does not shrink near a zero.
  double resolution = 0;      ///< The largest gap between samples on the edge; 0 to choose it.
  std::vector<std::array<Complex, 2>> cuts = {};  ///< The two ends of each straight branch cut.
};

/// In this process. With more than one thread, f must be safe to call from several at once; 0 takes
/// all cores. Throws InputError for a bad box, and std::runtime_error if f throws.
Solution find_zeros(const AnalyticFunction& f, const Box& box, int threads = 1);
Solution find_zeros(const Callable& f, const Box& box, int threads = 1);

/// On all ranks. Each must call it with the same function and box, and each gets the solution.
Solution find_zeros(World& world, const AnalyticFunction& f, const Box& box, int threads = 1);
Solution find_zeros(World& world, const Callable& f, const Box& box, int threads = 1);

/// The same with options, and in a disc, an annulus or a sector.
Solution find_zeros(World& world, const Callable& f, const Box& box, const SearchOptions& options);
Solution find_zeros_in(World& world, const Callable& f, const Sector& sector,
                       const SearchOptions& options = {});

/// The solitons of a pulse q(t), from samples in equal steps of t; see docs/solitons.md. `remark`
/// tells if the pulse is cut off or sampled too coarsely. Throws InputError for bad samples.
Solution soliton_spectrum(World& world, const std::vector<double>& t,
                          const std::vector<Complex>& q);

/// On all ranks: a whole job for f, with checkpoints and a result file. `settings` are the keys of
/// a job file, less `function`. Checkpoints know f only by `name`, so a changed f needs a new one.
/// Gives the exit status of `qzeros run`: 0, 3, or 75 after request_stop or the time limit.
int run_to_file(World& world, const AnalyticFunction& f, const std::string& name,
                Settings settings);
int run_to_file(World& world, const Callable& f, const std::string& name, Settings settings);

}  // namespace qzeros
