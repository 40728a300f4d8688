// The subcommands and their arguments. Each returns an exit status, or throws.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "cli/latex.hpp"
#include "cli/selection.hpp"
#include "qzeros/run/run.hpp"

namespace qzeros::cli {

struct RunArguments {
  std::string job_file;
  Settings settings;
  std::string format;  ///< Empty for a table that leaves out long lists.
};

struct ShowArguments {
  std::string file;
  std::string format = "table";
  SelectionArguments selection;
  bool set_aside = false;
  bool trace = false;
  bool summary = false;
  bool events = false;
  LatexStyle latex;
};

struct EvalArguments {
  std::string a, d = "2", cutoff = "plus";
  std::optional<std::string> function;
  std::vector<std::string> parameters;
  std::vector<std::string> points;
  std::string points_file;
  std::string method = "auto";
  std::string format = "table";
  int digits = 0;
  double tolerance = 1e-10;
  int threads = 0;
};

struct DoubleArguments {
  std::string a, d = "2", cutoff = "plus";
  std::optional<std::string> function;
  std::vector<std::string> parameters, varied;
  std::string start;
  bool certify = false;
  std::string format = "table";
};

struct VerifyArguments {
  std::string file;
  SelectionArguments selection;
  std::vector<std::string> rows;
  std::size_t sample = 0;
  std::uint64_t seed = 1;
  std::string method = "auto";
  bool resume = false;
  std::string checkpoint, time_limit;
  int threads = 0;
};

struct MergeArguments {
  std::vector<std::string> parts;
  Settings settings;
};

int run(Master& master, const RunArguments& arguments);
int show(const ShowArguments& arguments);
int eval(const EvalArguments& arguments);
int double_zero(const DoubleArguments& arguments);
int verify(Master& master, const VerifyArguments& arguments);
int merge(Master& master, const MergeArguments& arguments);

/// Parses the command line and runs its subcommand.
int dispatch(Master& master, const std::vector<std::string>& words);

/// Lets USR1, TERM and INT request a clean stop, or gives them back their usual effect.
void catch_stop_signals(bool on);

}  // namespace qzeros::cli
