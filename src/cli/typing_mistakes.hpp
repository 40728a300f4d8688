// Common mistakes on the command line: mended where the meaning is plain, and else explained.
#pragma once

#include <string>
#include <vector>

namespace qzeros::cli {

using Words = std::vector<std::string>;

bool is_job_file(const std::string& word);

/// Adds `run` before a job file, moves a file out of the list that would swallow it, and mends the
/// dashes of options that were pasted from typeset text.
Words mend_words(Words words);

/// What is wrong with the first word; empty if it is one of the subcommands.
std::string explain_subcommand(const Words& words, const Words& subcommands);
/// Names the first option that is not known, and the nearest that is; empty if there is none.
std::string explain_options(const Words& words, const Words& options);

}  // namespace qzeros::cli
