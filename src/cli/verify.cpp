#include "qzeros/run/verify.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "job/problem/problem.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros::cli {
namespace {

std::vector<std::size_t> choose_rows(const ResultFile& file, const VerifyArguments& arguments) {
  const Selection selection(file, arguments.selection);
  const std::vector<IndexRange> ranges = parse_index_ranges("rows", arguments.rows);
  std::vector<std::size_t> rows;
  std::int64_t number = 0;
  file.for_each(ZeroTable::kZeros, [&](const ZeroRow& row) {
    ++number;
    if (selection.has(row) && (ranges.empty() || holds(ranges, number))) rows.push_back(number - 1);
  });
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

}  // namespace

int verify(Master& master, const VerifyArguments& arguments) {
  const ResultFile file = ResultFile::open_any(arguments.file);
  make_problem(resolve_job(file.job()).target(0))->require_function(arguments.file);
  const std::vector<std::size_t> rows = choose_rows(file, arguments);
  const Verification outcome = verify_rows(master, file, rows, arguments.threads);
  for (const auto& [place, zero, reason] : outcome.failures) {
    fmt::print("row {} ({}: {} {}) FAILS: {}\n", place + 1, describe(file.regions()[zero.region]),
               zero.family, zero.index, reason);
  }
  fmt::print("Checked {} of {} rows: {} failed", rows.size(), file.size(ZeroTable::kZeros),
             outcome.failures.size());
  if (outcome.failures.size() < rows.size())
    fmt::print("; the sound ones are within {} of their zeros",
               rounded_up(outcome.largest_distance));
  if (outcome.certificates > 0)
    fmt::print("; {} certificates were proved again", outcome.certificates);
  fmt::print(".\n");
  return outcome.failures.empty() ? kDone : kNotAllResolved;
}

}  // namespace qzeros::cli
