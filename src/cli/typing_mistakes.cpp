#include "cli/typing_mistakes.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "base/suggest.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros::cli {
namespace {

bool is_plain_word(const std::string& word) {
  return !word.starts_with('-') && word.find('=') == std::string::npos;
}

bool is_result_file(const std::string& word) {
  return is_plain_word(word) && (word.ends_with(".h5") || word.ends_with(".checkpoint"));
}

bool takes_a_file(const std::string& option) {
  static const std::set<std::string> kOptions{"-o",          "--output",     "--starts",
                                              "--ordinates", "--checkpoint", "--points"};
  return kOptions.contains(option);
}

/// Typesetting turns two hyphens into one dash. A dash before a value is its minus.
void mend_dash(std::string& word) {
  for (const std::string_view dash : {"\u2013", "\u2014", "\u2212\u2212"}) {
    if (!word.starts_with(dash)) continue;
    const std::string name = word.substr(dash.size(), word.find('=') - dash.size());
    if (name.find_first_not_of("abcdefghijklmnopqrstuvwxyz-") == std::string::npos &&
        name != "pi" && name != "i")
      word.replace(0, dash.size(), "--");
  }
}

std::string explain_q(const std::string& text) {
  const double q = to_double(text);
  return "there is no option --q: give a, with q = exp(-1/a)" +
         (q > 0 && q < 1 ? fmt::format("; for q = {} write --a {:.15g}", q, -1 / std::log(q)) : "");
}

}  // namespace

bool is_job_file(const std::string& word) { return is_plain_word(word) && word.ends_with(".toml"); }

Words mend_words(Words words) {
  if (words.empty()) return words;
  for (std::size_t i = 1; i < words.size(); ++i) {
    if (!takes_a_file(words[i - 1]) && words[i - 1] != "--function") mend_dash(words[i]);
  }
  if (is_job_file(words[0])) words.insert(words.begin(), "run");
  if (words[0] != "run" && words[0] != "show" && words[0] != "verify") return words;
  const auto is_subject = words[0] == "run" ? is_job_file : is_result_file;
  for (auto word = words.begin() + 1; word != words.end(); ++word) {
    if (!is_subject(*word) || takes_a_file(word[-1])) continue;
    std::rotate(words.begin() + 1, word, word + 1);
    break;
  }
  return words;
}

std::string explain_subcommand(const Words& words, const Words& subcommands) {
  if (!words.empty() && std::ranges::count(subcommands, words[0]) > 0) return "";
  const std::string all = fmt::format("{}", fmt::join(subcommands, ", "));
  if (words.empty()) return "give a subcommand: " + all;
  const std::string& word = words[0];
  if (word == "plot") return "pictures are drawn by the program qzeros-plot";
  if (word.starts_with('-'))
    return fmt::format("give a subcommand first, as in: qzeros run {:.100} ...", word);
  if (is_result_file(word))
    return fmt::format("give a subcommand first, as in: qzeros show {}", word);
  const std::string hint = suggestion(word, subcommands);
  return fmt::format("'{:.100}' is no subcommand{}", word,
                     hint.empty() ? "; they are " + all : hint);
}

std::string explain_options(const Words& words, const Words& options) {
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string option = words[i].substr(0, words[i].find('='));
    const std::size_t dashes = option.find_first_not_of('-');
    if (dashes == 0 || dashes == std::string::npos || words[i - 1] == "--function" ||
        std::isalpha(static_cast<unsigned char>(option[dashes])) == 0 ||
        std::ranges::count(options, option) > 0)
      continue;
    if (option == "--q" && std::ranges::count(options, "--a") > 0)
      return explain_q(option != words[i]     ? words[i].substr(4)
                       : i + 1 < words.size() ? words[i + 1]
                                              : "");
    Words names;
    for (const std::string& known : options) {
      if (known.starts_with("--")) names.push_back(known.substr(2));
    }
    std::string hint = suggestion(option.substr(dashes), names);
    if (!hint.empty()) hint.insert(hint.find('\'') + 1, "--");
    return fmt::format("{} has no option {:.100}{}", words[0], option, hint);
  }
  return "";
}

}  // namespace qzeros::cli
