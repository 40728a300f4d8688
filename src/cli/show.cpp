#include "cli/commands.hpp"
#include "cli/listing.hpp"
#include "qzeros/function/errors.hpp"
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
  if (arguments.summary) {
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
