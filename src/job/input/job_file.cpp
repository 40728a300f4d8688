// Job files: TOML to Settings and back.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <toml++/toml.h>
#include <algorithm>
#include <sstream>

#include "job/input/option_list.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/settings.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

const OptionInfo* find_option(const std::string& name) {
  const auto options = run_options();
  const auto found = std::ranges::find(options, name, &OptionInfo::name);
  return found == options.end() ? nullptr : &*found;
}

class JobText {
 public:
  JobText(const std::string& text, std::string name)
      : lines_(split_lines(text)), name_(std::move(name)) {}

  [[noreturn]] void fail(const toml::source_region& where, const std::string& message) const {
    throw InputError(fmt::format("{}, line {}: {}", name_, where.begin.line, message));
  }

  /// Gives an error of `read` its line.
  template <class Read>
  auto at(const toml::source_region& where, const Read& read) const -> decltype(read()) {
    try {
      return read();
    } catch (const InputError& error) {
      fail(where, error.what());
    }
  }

  std::vector<std::string> values(const Option& option, const toml::node& node) const {
    const std::string name = option.name;
    if (option.arity == Arity::kFlag) {
      if (!node.is_boolean()) fail(node.source(), name + " must be true or false");
      return {node.value_or(false) ? "true" : "false"};
    }
    std::vector<std::string> values;
    if (const auto* table = node.as_table(); table != nullptr && name == "param") {
      for (const auto& [key, value] : *table)
        values.push_back(std::string(key.str()) + "=" + scalar(name, value));
      return values;
    }
    const auto* array = node.as_array();
    if (array == nullptr) return {scalar(name, node)};
    for (const toml::node& element : *array) values.push_back(scalar(name, element));
    return at(node.source(), [&] { return values_of_list(option, values); });
  }

 private:
  std::string scalar(const std::string& name, const toml::node& node) const {
    if (const auto* text = node.as_string()) return text->get();
    if (const auto* integer = node.as_integer()) return std::to_string(integer->get());
    if (const auto* real = node.as_floating_point()) return exact_text(*real);
    if (const auto* time = node.as_time()) {
      return fmt::format("{}:{:02}:{:02}", time->get().hour, time->get().minute,
                         time->get().second);
    }
    fail(node.source(), name + " must be a number or a string");
  }

  /// The digits as they were written, since a double would round them.
  std::string exact_text(const toml::value<double>& real) const {
    const toml::source_region& where = real.source();
    if (where.begin.line <= lines_.size() &&
        where.begin.column <= lines_[where.begin.line - 1].size()) {
      std::string text(lines_[where.begin.line - 1].substr(where.begin.column - 1,
                                                           where.end.column - where.begin.column));
      std::erase(text, '_');
      if (to_double(text) == real.get()) return text;
    }
    return fmt::format("{}", real.get());
  }

  std::vector<std::string_view> lines_;
  std::string name_;
};

std::string quote(const std::string& text) {
  std::ostringstream out;
  out << toml::toml_formatter(toml::value<std::string>(text),
                              toml::format_flags::allow_unicode_strings);
  return out.str();
}

}  // namespace

Settings parse_job_text(const std::string& text, const std::string& source_name) {
  const JobText source(text, source_name);
  toml::table table;
  try {
    table = toml::parse(text);
  } catch (const toml::parse_error& error) {
    source.fail(error.source(), std::string(error.description()) +
                                    " (ranges and formulas need quotes, as in zeros = \"1:9\")");
  }
  Settings settings;
  for (const auto& [key, node] : table) {
    const std::string name(key.str());
    const Option& option = *source.at(key.source(), [&] { return &option_named(name); });
    if (!settings.emplace(option.name, source.values(option, node)).second)
      source.fail(key.source(), std::string(option.name) + " is set twice");
  }
  return settings;
}

Settings read_job_file(const std::filesystem::path& path) {
  Settings settings = parse_job_text(read_text_file(path), path.string());
  for (const std::string& key : options_with(kInputFile)) {
    if (!settings.contains(key)) continue;
    for (std::string& file : settings[key]) file = (path.parent_path() / file).string();
  }
  return settings;
}

std::string to_toml(const Settings& settings) {
  std::string text;
  for (const auto& [key, values] : settings) {
    const OptionInfo* option = find_option(key);
    std::vector<std::string> spelled;
    for (const std::string& value : values) {
      const bool whole = !value.empty() && value.size() < 16 && value[0] != '0' &&
                         value.find_first_not_of("0123456789") == std::string::npos;
      spelled.push_back(
          whole || (option != nullptr && option->arity == Arity::kFlag) ? value : quote(value));
    }
    text += spelled.size() == 1
                ? fmt::format("{} = {}\n", key, spelled[0])
                : fmt::format("{} = [\n  {},\n]\n", key, fmt::join(spelled, ",\n  "));
  }
  return text;
}

}  // namespace qzeros
