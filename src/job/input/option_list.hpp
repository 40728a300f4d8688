// The one table of options. The flags, the keys of a job file and Python's keywords all come from
// it.
#pragma once

#include "qzeros/job/settings.hpp"

namespace qzeros {

/// What holds for an option, beside what its help shows.
enum Trait : unsigned {
  kVerbatim = 1U << 0U,    ///< Its text is no mathematics, so typeset signs in it stay.
  kInputFile = 1U << 1U,   ///< In a job file, it is relative to that file.
  kRanges = 1U << 2U,      ///< A list gives the ends of one range, or several ranges.
  kExtent = 1U << 3U,      ///< It says how far a job reaches. Jobs that differ in it can be joined.
  kEffort = 1U << 4U,      ///< It says how much is done of that. They may differ in it too.
  kOfZeta = 1U << 5U,      ///< Only ζ# has it.
  kOfFunction = 1U << 6U,  ///< Only a user's function has it.
  kOfValues = 1U << 7U,    ///< Only a function that gives nothing but values has it.
  kOfMerge = 1U << 8U,     ///< `merge` has it too.
  kOfRank = 1U << 9U,      ///< The ranks of one run may differ in it.
};

struct Option : OptionInfo {
  unsigned traits = 0;

  bool has(Trait trait) const { return (traits & trait) != 0; }
};

std::span<const Option> all_options();
std::vector<std::string> options_with(Trait trait);

/// Underscores in the name stand for hyphens. Throws InputError, with a suggestion.
const Option& option_named(const std::string& given);
/// The option's values, if the user has given these as a list. Throws InputError if it takes none.
std::vector<std::string> values_of_list(const Option& option, std::vector<std::string> list);

/// Warns of an output whose name promises another format than HDF5, and of a time limit that SLURM
/// would read in another unit.
void warn_of_run_options(const Settings& settings);

}  // namespace qzeros
