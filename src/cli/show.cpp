#include <fmt/format.h>

#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/run/log.hpp"
#include "run/reuse/old_results.hpp"

namespace qzeros::cli {

int show(const ShowArguments& arguments) {
  catch_stop_signals(false);
  const LatexStyle& style = arguments.latex;
  if (arguments.format != "latex" && (style.decimals || !style.environment.empty()))
    throw InputError("--decimals and --environment need --format latex");
  if (!style.columns.empty() &&
      (arguments.format == "json" || arguments.summary || arguments.trace))
    throw InputError("--columns needs --format table, csv or latex, and no --summary or --trace");
  const ResultFile file = ResultFile::open_any(arguments.file);
  warn_if_superseded(arguments.file);
  const Selection selection(file, arguments.selection);
  if (arguments.events) {
    if (!file.job().contains("branches"))
      throw InputError("--events: " + arguments.file + " was made without --branches");
    if (!file.complete())
      throw InputError("--events: the job is unfinished, and its events are known only at its end");
    if (arguments.format == "latex") throw InputError("--events needs --format table, csv or json");
    print_events(file, arguments.format);
    for (const std::string& line : branch_lines(file, arguments.format != "table")) {
      if (arguments.format == "table") {
        fmt::print("{}\n", line);
      } else {
        log::warning(line);
      }
    }
  } else if (arguments.summary) {
    print_summary(selection);
  } else if (arguments.trace) {
    if (file.job().contains("traces"))
      throw InputError("--trace: " + arguments.file + " was made with --traces none");
    bool any = arguments.selection.indices.empty();
    for (const ZeroTable table : {ZeroTable::kZeros, ZeroTable::kSetAside}) {
      selection.for_each(table, [&](const ZeroRow&) { any = true; });
    }
    if (!any) throw InputError("--trace: " + arguments.file + " has no zero with that index");
    print_traces(selection);
  } else {
    print_rows(selection, arguments.set_aside ? ZeroTable::kSetAside : ZeroTable::kZeros,
               arguments.format, style);
  }
  return kDone;
}

}  // namespace qzeros::cli
