// The command line. This is the only file that includes CLI11.
#include <CLI/CLI.hpp>

#include "cli/commands.hpp"
#include "cli/typing_mistakes.hpp"
#include "job/input/option_list.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/run/log.hpp"
#include "qzeros/version.hpp"
#include "qzeros/zeta/saddle.hpp"

namespace qzeros::cli {
namespace {

constexpr const char* kFooter =
    "Exit status: 0 done; 1 I/O or internal error; 2 bad input; 3 saved, but something is\n"
    "unresolved, unproved or miscounted; 75 stopped early, continue with --resume.";

void add_setting(CLI::App& app, const OptionInfo& info, Settings& settings) {
  const std::string key = info.name;
  const std::string names = (key == "output" ? "-o,--" : "--") + key;
  if (info.arity == Arity::kFlag) {
    app.add_flag_function(
        names,
        [&settings, key](std::int64_t count) { settings[key] = {count > 0 ? "true" : "false"}; },
        info.help);
    return;
  }
  CLI::Option* option = app.add_option(
      names,
      [&settings, key](const CLI::results_t& values) {
        settings[key] = values;
        return true;
      },
      info.help);
  option->option_text(info.value_name);
  if (info.arity == Arity::kMany) {
    option->expected(1, CLI::detail::expected_max_vector_size)->allow_extra_args();
  } else {
    option->multi_option_policy(CLI::MultiOptionPolicy::TakeLast);
  }
}

void add_format(CLI::App& app, std::string& format, const std::vector<std::string>& choices) {
  app.add_option("--format", format, "The form of the output")->check(CLI::IsMember(choices));
}

void add_threads(CLI::App& app, int& threads) {
  app.add_option("--threads", threads, "Threads in each rank (default: the cores that it has)")
      ->check(CLI::Range(1, 1024));
}

void add_selection(CLI::App& app, SelectionArguments& selection) {
  app.add_option("--family", selection.families, "Only these families")
      ->check(CLI::IsMember({"zeta", "eta", "other", "start"}));
  app.add_option("--index,--zeros", selection.indices, "Only these indices")
      ->option_text("FIRST:LAST...");
  app.add_option("--a", selection.a, "Only these values of a")->option_text("A...");
  app.add_option("--d", selection.d, "Only these values of d")->option_text("D...");
}

CLI::App* add_run(CLI::App& app, RunArguments& arguments) {
  CLI::App* command = app.add_subcommand(
      "run", "Find zeros, alone or under mpirun or srun, and write them to HDF5");
  command->add_option("job", arguments.job_file,
                      "A TOML file whose keys are the options below; the command line wins");
  for (const OptionInfo& info : run_options()) add_setting(*command, info, arguments.settings);
  add_format(*command, arguments.format, {"table", "csv", "json", "latex"});
  return command;
}

CLI::App* add_show(CLI::App& app, ShowArguments& arguments) {
  CLI::App* command =
      app.add_subcommand("show", "Print a result file, or what an unfinished job has so far");
  command->add_option("file", arguments.file, "FILE.h5")->required();
  add_format(*command, arguments.format, {"table", "csv", "json", "latex"});
  add_selection(*command, arguments.selection);
  command->add_option("--re", arguments.selection.re, "Only the rows with these real parts")
      ->option_text("LOW:HIGH");
  command->add_option("--im", arguments.selection.im, "Only the rows with these imaginary parts")
      ->option_text("LOW:HIGH");
  command
      ->add_option(
          "--trace",
          [&arguments](const CLI::results_t& values) {
            arguments.trace = true;
            for (const std::string& value : values) {
              if (!value.empty()) arguments.selection.indices.push_back(value);
            }
            return true;
          },
          "Print the integration log in the paper's notation")
      ->expected(0, 1)
      ->option_text("[INDEX]")
      ->excludes("--format");
  command->add_option("--columns", arguments.latex.columns, "Of a table or of CSV, in this order")
      ->delimiter(',')
      ->check(CLI::IsMember(latex_columns()));
  command
      ->add_option_function<int>(
          "--decimals", [&arguments](int decimals) { arguments.latex.decimals = decimals; },
          "Of the LaTeX table, at most (default: those that are right and fit)")
      ->check(CLI::Range(0, static_cast<int>(kMostDigits)));
  command
      ->add_option("--environment", arguments.latex.environment,
                   "Of the LaTeX table (default: longtable if it needs several pages)")
      ->check(CLI::IsMember({"tabular", "longtable"}));
  command->add_flag("--set-aside", arguments.set_aside,
                    "Print the starts that gave no row, and not the zeros");
  command->add_flag("--summary", arguments.summary, "Print only the counts and verdicts")
      ->excludes("--format")
      ->excludes("--trace");
  CLI::Option* events = command->add_flag("--events", arguments.events,
                                          "Print the events on the branches of a sweep");
  for (const char* other : {"--summary", "--trace", "--set-aside", "--columns", "--family",
                            "--index", "--a", "--d", "--re", "--im"})
    events->excludes(other);
  return command;
}

/// For a subcommand that has no job. It must have --a and --d already.
template <class Arguments>
void add_choice_of_function(CLI::App* command, Arguments& arguments) {
  command->add_option("--cutoff", arguments.cutoff, option_named("cutoff").help)
      ->option_text(option_named("cutoff").value_name);
  command
      ->add_option_function<std::string>(
          "--function", [&arguments](const std::string& text) { arguments.function = text; },
          "A formula in z, in place of the sharp q-zeta")
      ->excludes("--a")
      ->excludes("--d")
      ->excludes("--cutoff");
  command->add_option("--param", arguments.parameters, "Constants for the formula")
      ->option_text("NAME=VALUE...")
      ->needs("--function");
}

CLI::App* add_eval(CLI::App& app, EvalArguments& arguments) {
  CLI::App* command = app.add_subcommand("eval", "Print log |f| and arg f at given points");
  command->add_option("--a", arguments.a, "q = exp(-1/a)");
  command->add_option("--d", arguments.d, "The Gaussian's parameter (default 2)");
  add_choice_of_function(command, arguments);
  command->add_option("--k", arguments.points, "Points, as in --k=3+47.5i");
  command->add_option("--points", arguments.points_file, "A file of points");
  command
      ->add_option(
          "--method", arguments.method,
          "auto takes the cheaper proved one where the saddle-point form misses the tolerance")
      ->check(CLI::IsMember({"auto", "series", "saddle", "contour"}))
      ->excludes("--function");
  command
      ->add_option("--tolerance", arguments.tolerance,
                   "The relative error that auto accepts (default 1e-10)")
      ->check(CLI::PositiveNumber);
  command
      ->add_option("--digits", arguments.digits,
                   "Decimals, all right to one unit in the last place")
      ->check(CLI::Range(1, static_cast<int>(kMostDigits)));
  add_threads(*command, arguments.threads);
  add_format(*command, arguments.format, {"table", "csv", "json"});
  return command;
}

CLI::App* add_double(CLI::App& app, DoubleArguments& arguments) {
  CLI::App* command = app.add_subcommand(
      "double", "Find where two zeros become one, from a start for z and the parameters");
  command->add_option("--a", arguments.a, "The start of a, which varies with d");
  command->add_option("--d", arguments.d, "The start of d (default 2)");
  add_choice_of_function(command, arguments);
  command
      ->add_option("--vary", arguments.varied,
                   "One complex parameter or two real ones, with their starts")
      ->option_text("NAME=VALUE...")
      ->needs("--function");
  command->add_option("--z", arguments.start, "The start of the zero, as in --z=2+1i")->required();
  command->add_flag("--certify", arguments.certify, "Prove it, for a formula with one parameter");
  add_format(*command, arguments.format, {"table", "json"});
  return command;
}

CLI::App* add_verify(CLI::App& app, VerifyArguments& arguments) {
  CLI::App* command = app.add_subcommand(
      "verify", "Recheck a file's zeros, names, totals and counts; also under mpirun");
  command->add_option("file", arguments.file, "FILE.h5")->required();
  add_selection(*command, arguments.selection);
  command->add_option("--rows", arguments.rows, "Only these rows, counted from 1")
      ->option_text("FIRST:LAST...");
  command->add_option("--sample", arguments.sample, "Only so many of them, at random")
      ->check(CLI::Range(1, 1'000'000'000));
  command->add_option("--seed", arguments.seed, "Of the sample (default 1)");
  command->add_option("--method", arguments.method, "The evaluator (default: the cheaper)")
      ->option_text("auto|series|contour");
  command->add_flag("--resume", arguments.resume,
                    "Keep a checkpoint, and continue from it if there is one");
  command
      ->add_option("--checkpoint", arguments.checkpoint,
                   "Its file (default: FILE.h5.verify.checkpoint)")
      ->needs("--resume");
  command->add_option("--time-limit", arguments.time_limit, "Stop after this long")
      ->option_text("HH:MM:SS")
      ->needs("--resume");
  add_threads(*command, arguments.threads);
  return command;
}

CLI::App* add_merge(CLI::App& app, MergeArguments& arguments) {
  CLI::App* command = app.add_subcommand(
      "merge", "Join the parts made with --shard, or results over different ranges");
  command->add_option("parts", arguments.parts, "PART.h5...")->required();
  for (const Option& option : all_options()) {
    if (option.has(kOfMerge)) add_setting(*command, option, arguments.settings);
  }
  command->get_option("--output")->required()->description("The joined file");
  return command;
}

std::string explain(CLI::App& app, const Words& words, const std::string& complaint) {
  Words subcommands, options;
  for (const CLI::App* command : app.get_subcommands([](const CLI::App*) { return true; })) {
    subcommands.push_back(command->get_name());
    if (words.empty() || words[0] != subcommands.back()) continue;
    for (const CLI::Option* option : command->get_options()) {
      for (const std::string& name : option->get_lnames()) options.push_back("--" + name);
      for (const std::string& name : option->get_snames()) options.push_back("-" + name);
    }
  }
  std::string message = explain_subcommand(words, subcommands);
  if (message.empty()) message = explain_options(words, options);
  if (message.empty()) message = complaint;
  return message + (message.ends_with('?') ? " See --help" : "; see --help");
}

}  // namespace

int dispatch(Master& master, const Words& words) {
  CLI::App app("Zeros of Cherednik's sharp q-zeta function, and of any other analytic function.",
               "qzeros");
  app.footer(kFooter);
  app.set_version_flag("--version", [] {
    return std::string("qzeros ") + kVersion + "\n" + library_versions() +
           "\nvector kernel: " + saddle_instruction_set();
  });
  app.require_subcommand(0, 1);
  RunArguments run_arguments;
  ShowArguments show_arguments;
  EvalArguments eval_arguments;
  DoubleArguments double_arguments;
  VerifyArguments verify_arguments;
  MergeArguments merge_arguments;
  const std::vector<std::pair<CLI::App*, std::function<int()>>> commands{
      {add_run(app, run_arguments), [&] { return run(master, run_arguments); }},
      {add_show(app, show_arguments), [&] { return show(show_arguments); }},
      {add_eval(app, eval_arguments), [&] { return eval(eval_arguments); }},
      {add_double(app, double_arguments), [&] { return double_zero(double_arguments); }},
      {add_verify(app, verify_arguments), [&] { return verify(master, verify_arguments); }},
      {add_merge(app, merge_arguments), [&] { return merge(master, merge_arguments); }}};
  for (const auto& [command, action] : commands) {
    command->add_flag_callback(
        "-q,--quiet", [] { log::set_level(log::Level::kWarning); }, "Log only warnings");
    command->add_flag_callback(
        "-v,--verbose", [] { log::set_level(log::Level::kDebug); }, "Log more");
  }

  try {
    app.parse(Words(words.rbegin(), words.rend()));
  } catch (const CLI::Success& request) {
    return app.exit(request);
  } catch (const CLI::ParseError& error) {
    throw InputError(explain(app, words, error.what()));
  }
  for (const auto& [command, action] : commands) {
    if (command->parsed()) return action();
  }
  throw InputError(explain(app, words, ""));
}

}  // namespace qzeros::cli
