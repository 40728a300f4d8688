#include "qzeros/run/verify.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <random>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "job/input/option_list.hpp"
#include "job/input/option_values.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros::cli {
namespace {

std::vector<std::size_t> choose_rows(const ResultFile& file, const VerifyArguments& arguments) {
  const Selection selection(file, arguments.selection);
  const std::vector<IndexRange> ranges = parse_index_ranges("rows", arguments.rows);
  std::vector<std::size_t> rows;
  std::int64_t number = 0;
  const auto note = [&](const ZeroRow& name) {
    ++number;
    if (selection.has(name) && (ranges.empty() || holds(ranges, number)))
      rows.push_back(number - 1);
    return false;
  };
  file.for_each(ZeroTable::kZeros, note, [](std::size_t, const ZeroRow&) {});
  if (rows.empty() && number > 0)
    throw InputError(
        fmt::format("the selection matches none of the {} rows of {}", number, arguments.file));
  if (arguments.sample == 0) return rows;
  std::vector<std::size_t> sample;
  std::ranges::sample(rows, std::back_inserter(sample),
                      static_cast<std::ptrdiff_t>(arguments.sample),
                      std::mt19937_64(arguments.seed));
  return sample;
}

void print_whole(const ResultFile& file, const VerifyOptions& options,
                 const Verification& outcome) {
  if (outcome.faults.size() == outcome.undecided.size())
    fmt::print("The totals are those of the rows.\n");
  if (outcome.recounted_boxes > 0)
    fmt::print("{} of the {} boxes of the census were counted again.\n", outcome.recounted_boxes,
               file.census().size());
  if (outcome.proved_counts > 0)
    fmt::print("That the list is complete was proved again, for {} region(s).\n",
               outcome.proved_counts);
  for (const auto& [region, box] : outcome.proved) {
    const RegionRow& row = file.regions()[region];
    fmt::print("  {}: {}\n", describe(row),
               !row.round_region.empty()
                   ? row.round_region
                   : fmt::format("the rectangle Re {}:{}, Im {}:{}", box.re_min, box.re_max,
                                 box.im_min, box.im_max));
  }
  if (outcome.followed_rows > 0)
    fmt::print("The paths to {} rows were followed again.\n", outcome.followed_rows);
  const auto has_count = [](const RegionRow& r) { return r.verdict == "agree" || r.count_proved; };
  if (!options.counts && std::ranges::any_of(file.regions(), has_count))
    fmt::print("The counts were not checked: that needs all rows.\n");
  if (outcome.restored > 0)
    fmt::print("{} of these checks were read from the checkpoint.\n", outcome.restored);
}

const char* shared_code(const Job& job, Method method) {
  const bool series = method == Method::kSeries;
  if (!job.formula.empty()) {
    return series ? "Shared with the run: the formula's parser, its functions and the search. Only "
                    "sharpzeta was taken from its series alone."
                  : "Shared with the run: the formula's parser, its functions, the search and the "
                    "proofs. So this checks the file, and not that code.";
  }
  return series
             ? "The rows and the counts were checked by the defining series, which shares no code "
               "with the saddle-point and contour forms. Shared with the run: the names, Arb, "
               "the tests of a disc and of a count, and the series wherever the run used it."
             : "Shared with the run: the evaluators, the names and the proofs. So this checks "
               "the file, and not that code; --method series checks the evaluators too.";
}

}  // namespace

int verify(Master& master, const VerifyArguments& arguments) {
  const ResultFile file = ResultFile::open_to_verify(arguments.file);
  warn_if_superseded(arguments.file);
  warn_of_run_options({{"time-limit", {arguments.time_limit}}});
  make_problem(resolve_job(file.job()).target(0))->require_function(arguments.file);
  const std::vector<std::size_t> rows = choose_rows(file, arguments);
  VerifyOptions options;
  options.threads = arguments.threads;
  options.method = parse_method(arguments.method);
  options.counts = rows.size() == file.size(ZeroTable::kZeros);
  if (arguments.resume)
    options.checkpoint =
        arguments.checkpoint.empty() ? arguments.file + ".verify.checkpoint" : arguments.checkpoint;
  if (!arguments.time_limit.empty())
    options.time_limit = parse_duration("time-limit", arguments.time_limit);
  const Verification outcome = verify_file(master, file, rows, options);
  for (const auto& [place, zero, reason, undecided] : outcome.failures) {
    fmt::print("row {} ({}: {} {}) {}: {}\n", place + 1, describe(file.regions()[zero.region]),
               zero.family, zero.index, undecided ? "could not be decided" : "FAILS",
               reason.substr(undecided ? kUndecided.size() : 0));
  }
  for (const std::string& fault : outcome.faults) {
    const bool undecided = std::ranges::count(outcome.undecided, fault) > 0;
    fmt::print("{}: {}\n", undecided ? "it could not be decided" : "the file FAILS", fault);
  }
  const auto undecided = std::ranges::count(outcome.failures, true, &Failure::undecided);
  fmt::print("Checked {} of {} rows: {} failed", rows.size(), file.size(ZeroTable::kZeros),
             std::ssize(outcome.failures) - undecided);
  if (undecided > 0)
    fmt::print("; {} could not be decided, which does not make them false", undecided);
  if (outcome.failures.size() < rows.size())
    fmt::print("; the sound ones are within {} of their zeros",
               rounded_up(outcome.largest_distance));
  if (outcome.certificates > 0)
    fmt::print("; {} certificates were proved again", outcome.certificates);
  fmt::print(".\n");
  print_whole(file, options, outcome);
  fmt::print("{}\n", shared_code(resolve_job(file.job()), options.method));
  return outcome.failures.empty() && outcome.faults.empty() ? kDone : kNotAllResolved;
}

}  // namespace qzeros::cli
