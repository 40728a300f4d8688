// The values of single options, from text. Each error names the option and what is allowed.
#pragma once

#include <cstdint>
#include <optional>

#include "job/input/option_list.hpp"
#include "qzeros/job/job.hpp"

namespace qzeros {

[[noreturn]] void reject(const std::string& option, std::string_view value,
                         const std::string& allowed);

/// Throws if one of the options is set.
void forbid(const Settings& settings, const std::vector<std::string>& options,
            const std::string& reason);

/// Null if the option is not set.
const std::string* value_of(const Settings& settings, const std::string& option);
bool flag_of(const Settings& settings, const std::string& option);

std::int64_t parse_whole(const std::string& option, std::string_view text, std::int64_t least,
                         std::int64_t most);
double parse_real(const std::string& option, std::string_view text, double least, double most);
Complex parse_complex(const std::string& option, const std::string& text);
/// Reads back as the same doubles.
std::string spell_exactly(Complex z);
/// A decimal, or a real multiple of π.
double parse_coordinate(const std::string& option, const std::string& text);
Interval parse_interval(const std::string& option, const std::string& text);
/// Ranges with commas between them, in order; those that touch become one.
std::vector<Interval> parse_intervals(const std::string& option, const std::string& text);
std::string spell_interval(Interval interval);
Family parse_family(const std::string& option, std::string_view text);
/// A warning for each name that is given two values.
std::vector<std::string> repeated_parameters(const std::vector<std::string>& assignments);
Method parse_method(const std::string& text);
Shard parse_shard(const std::string& text);
/// In seconds.
double parse_duration(const std::string& option, const std::string& text);

/// Lists and logarithmic ranges of a or d, as canonical decimals without repeats.
std::vector<std::string> parse_sweep(const std::string& option,
                                     const std::vector<std::string>& values);

/// The values of NAME=FIRST:LAST:COUNT or NAME=A,B,C, as canonical decimals.
std::vector<std::string> parse_sweep_values(const std::string& text);

/// Sorted, with no overlap.
std::vector<IndexRange> merged(std::vector<IndexRange> ranges);

}  // namespace qzeros
