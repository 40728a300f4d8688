// Options as text. The command line and job files both end up here, so both are read one way.
#pragma once

#include <filesystem>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace qzeros {

using Settings = std::map<std::string, std::vector<std::string>>;

enum class Arity { kFlag, kOne, kMany };

struct OptionInfo {
  const char* name;
  Arity arity;
  const char* value_name;
  const char* help;
};

/// Every option of `qzeros run`; each is a key of job files too.
std::span<const OptionInfo> run_options();

/// Paths in the file are relative to its folder, except the output's.
Settings read_job_file(const std::filesystem::path& path);
Settings parse_job_text(const std::string& text, const std::string& source_name);
std::string to_toml(const Settings& settings);

/// "key: old here, new there" for each key that differs; empty if none does.
std::string describe_difference(const Settings& stored, const Settings& wanted);

}  // namespace qzeros
