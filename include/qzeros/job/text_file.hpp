// The one place where users' text files are read and decoded.
#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace qzeros {

inline constexpr std::size_t kLargestTextFile = std::size_t{256} << 20;

/// UTF-8 with \n between lines and no byte-order mark, from UTF-8, UTF-16 or Latin-1 with any line
/// ends. A typographic minus or space becomes the plain one. Throws InputError for binary data.
std::string decode_text(std::string_view bytes, const std::string& source_name);
std::string read_text_file(const std::filesystem::path& path);

std::vector<std::string_view> split(std::string_view text, char separator);
inline std::vector<std::string_view> split_lines(std::string_view text) {
  return split(text, '\n');
}
std::string_view trim(std::string_view text, std::string_view blanks = " \t");
void replace_all(std::string& text, std::string_view from, std::string_view to);

}  // namespace qzeros
