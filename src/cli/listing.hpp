// A result file as text on stdout.
#pragma once

#include "base/number_text.hpp"
#include "cli/latex.hpp"
#include "cli/selection.hpp"
#include "qzeros/job/job.hpp"
#include "qzeros/solver/finder.hpp"

namespace qzeros::cli {

/// `format` is table, csv, json or latex.
void print_rows(const Selection& selection, ZeroTable table, const std::string& format,
                const LatexStyle& style = {});
/// Given no columns, these two print their usual ones.
void print_csv(const Selection& selection, ZeroTable table,
               const std::vector<std::string>& columns);
void print_table(const Selection& selection, ZeroTable table, std::vector<std::string> heading);
std::string csv_cell(const std::string& column, const ZeroRow& row, const RegionRow& region);
void print_json(const Selection& selection);

/// `format` is table, csv or json.
void print_events(const ResultFile& file, const std::string& format);
std::string events_as_json(const ResultFile& file);
/// The lines of the summary that tell of branches.
std::vector<std::string> branch_lines(const ResultFile& file, bool only_doubts);

void print_traces(const Selection& selection);

/// For each region its counts and verdict, and what is in doubt.
std::vector<std::string> summary_lines(const Selection& selection, bool only_doubts = false);
void print_summary(const Selection& selection);

/// What `run` and `merge` print at their end. Gives their exit status.
int print_outcome(const ResultFile& file, const std::string& path, const std::string& format);

/// How many decimals of `z` its error vouches for.
int sure_decimals(const ZeroRow& row);
/// The error of the printed position, which has more digits than `z` where there are long digits.
std::string printed_error(const ZeroRow& row);
struct PrintedDerivative {
  std::string re, im, error;  ///< The error takes in the rounding. All are empty where it is NaN.
};
/// Of the columns `derivative`, `norming_constant` and `residue`, or of their errors. Else empty.
std::optional<Derivative> number_in(const std::string& column, const ZeroRow& row);
PrintedDerivative printed_derivative(const Derivative& number);
std::string describe(const RegionRow& region);

}  // namespace qzeros::cli
