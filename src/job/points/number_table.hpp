// The lines of a file of numbers: its comments, its titles, its header and its rows.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace qzeros {

/// What the name of a column says of it. kPointWord is a name such as "zeros", which prose has too.
enum class Role { kUnknown, kIndex, kRe, kIm, kX, kY, kPoint, kPointWord, kIgnored };

struct TableLine {
  std::size_t number = 0;
  std::string_view text;  ///< Without its comment.
};

struct NumberTable {
  std::vector<Role> header;  ///< Empty if there is none.
  TableLine header_line;
  std::vector<TableLine> titles;
  std::vector<TableLine> rows;
};

/// Throws InputError for a line above the rows that may be a point.
NumberTable read_table(std::string_view text, const std::string& source_name);

/// Splits at the first of: semicolon, tab, bar, comma that is no decimal comma, space.
std::vector<std::string_view> split_fields(std::string_view line);
/// A row without the quotes and separators round it.
std::string_view bare(std::string_view line);
std::string_view without_comment(std::string_view line);

inline bool has_any(std::string_view text, std::string_view characters) {
  return text.find_first_of(characters) != std::string_view::npos;
}

inline bool is_whole(std::string_view field) {
  return !field.empty() && field.find_first_not_of("0123456789") == std::string_view::npos;
}

/// "FILE, line N: 'TEXT': MESSAGE".
std::string about_line(const std::string& source_name, const TableLine& line,
                       const std::string& message);

}  // namespace qzeros
