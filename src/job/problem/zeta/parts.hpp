// The longer answers of the Problem for ζ#, each from a file of this folder.
#pragma once

#include "job/problem/problem.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"
#include "zeta/names/limits.hpp"
#include "zeta/proved/cells.hpp"
#include "zeta/proved/proved_zeta.hpp"

namespace qzeros {

/// classical_starts.cpp
double ordinate_near(Cutoff cutoff, Family family, std::int64_t index);
std::int64_t count_limits_below(Cutoff cutoff, Family family, double height);
double highest_limit(const Shape& shape);  ///< No zero in the strip comes from a higher one.
/// Whether limits far above the strip have their zeros in it, among many that have not.
bool limits_are_scattered(const Shape& shape);
/// From the way back of a zero; empty if that is lost.
std::optional<Name> propose_classical_name(const Shape& shape, Complex z);
/// Where the first probes begin: at the heights of the window, or at those of the limits whose
/// zeros are expected in it.
enum class ProbeFrom { kWindow, kLimitsOfWindow };
std::unique_ptr<Starts> classical_starts(const Job& job, const Shape& shape, ProbeFrom probes,
                                         Refined refined);
std::vector<Record> begin_at_limits(const Shape& shape, const LocateTask& task);
std::string check_classical_name(const Shape& shape, const Name& name, Complex z);

/// proofs.cpp
Refiners zeta_refiners(const SharpZeta& series, const ProvedZeta& contour, Cells& cells,
                       const RootGuess& guess, Method method);
/// The row of cells in which a zero at the height y is refined, if any.
std::optional<Interval> shared_row(const Shape& shape, double y, int digits, Method method);
ProvedPath prove_zeta_part(const Target& target, const SharpZeta& series, const ProvedZeta& contour,
                           const ProofTask& task);

/// cost.cpp
enum class Purpose { kValue, kDigits, kCertificate };
/// At the height y, for an error of 2^-bits.
bool contour_is_cheaper(const Shape& shape, double y, double bits, Purpose purpose);
bool series_is_affordable(const Shape& shape, double y);
bool series_walks_faster(const Shape& shape, const ProofTask& task);
double zeta_edge_piece(const Shape& shape, const Box& box, bool horizontal);
double zeta_task_seconds(const Shape& shape, const Task& task);
Estimate estimate_zeta_job(const Job& job, const Shape& shape);
void check_series_length(const Job& job, const Target& highest);

/// value.cpp
PointValue zeta_value_at(const SharpZeta& zeta, const ProvedZeta& contour,
                         const DecimalPoint& point, const ValueOptions& options);

/// Says which ends of the window were moved into the strip; empty if none was.
std::string moved_bounds(const Shape& shape, const std::optional<Interval>& im);

}  // namespace qzeros
