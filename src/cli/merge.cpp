#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "job/input/option_list.hpp"

namespace qzeros::cli {

int merge(Master& master, const MergeArguments& arguments) {
  const RunOptions options = resolve_run_options(arguments.settings);
  warn_of_run_options(arguments.settings);
  const ResultFile file =
      merge_results(master, {arguments.parts.begin(), arguments.parts.end()}, options);
  return print_outcome(file, options.output.string(), "");
}

}  // namespace qzeros::cli
