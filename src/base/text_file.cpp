#include "qzeros/job/text_file.hpp"

#include <fmt/format.h>
#include <iconv.h>

#include <array>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <memory>
#include <optional>

#include "qzeros/function/errors.hpp"

namespace qzeros {
namespace {

using namespace std::string_view_literals;

std::optional<std::string> to_utf8(std::string bytes, const char* encoding) {
  iconv_t handle = iconv_open("UTF-8", encoding);
  if (reinterpret_cast<std::intptr_t>(handle) == -1) return std::nullopt;
  const std::unique_ptr<void, int (*)(iconv_t)> closer(handle, iconv_close);
  std::string text(2 * bytes.size(), '\0');
  char* in = bytes.data();
  char* out = text.data();
  std::size_t in_left = bytes.size();
  std::size_t out_left = text.size();
  if (iconv(handle, &in, &in_left, &out, &out_left) == static_cast<std::size_t>(-1))
    return std::nullopt;
  text.resize(text.size() - out_left);
  return text;
}

const char* encoding_of(std::string_view bytes) {
  if (bytes.starts_with("\xFF\xFE\0\0"sv)) return "UTF-32LE";
  if (bytes.starts_with("\0\0\xFE\xFF"sv)) return "UTF-32BE";
  if (bytes.starts_with("\xFE\xFF") || bytes.starts_with('\0')) return "UTF-16BE";
  if (bytes.starts_with("\xFF\xFE") || (bytes.size() > 1 && bytes[1] == '\0')) return "UTF-16LE";
  return "UTF-8";
}

}  // namespace

std::string decode_text(std::string_view bytes, const std::string& source_name) {
  const char* encoding = encoding_of(bytes);
  std::optional<std::string> text = to_utf8(std::string(bytes), encoding);
  // Numbers and keys are ASCII in every code page, so a wrong guess here can spoil only a comment.
  if (!text && encoding == "UTF-8"sv) text = to_utf8(std::string(bytes), "ISO-8859-1");
  if (!text || text->find('\0') != std::string::npos) {
    throw InputError(source_name + " is not a text file, or is cut short; save it as UTF-8 text");
  }
  static constexpr std::array<std::array<std::string_view, 2>, 8> kPlain{{{"\uFEFF", ""},
                                                                          {"\x1A", ""},
                                                                          {"\r\n", "\n"},
                                                                          {"\r", "\n"},
                                                                          {"\u2212", "-"},
                                                                          {"\u00A0", " "},
                                                                          {"\u2009", " "},
                                                                          {"\u202F", " "}}};
  for (const auto& [from, to] : kPlain) replace_all(*text, from, to);
  return *text;
}

std::string read_text_file(const std::filesystem::path& path) {
  std::ifstream in(path, std::ios::binary);
  std::string bytes;
  std::vector<char> block(1 << 16);
  while (in.read(block.data(), static_cast<std::streamsize>(block.size())) || in.gcount() > 0) {
    bytes.append(block.data(), in.gcount());
    if (bytes.size() > kLargestTextFile) {
      throw InputError(fmt::format("{} is larger than the limit of {} MiB", path.string(),
                                   kLargestTextFile >> 20));
    }
  }
  if (!in.eof())
    throw InputError(fmt::format("cannot read {}: {}", path.string(), std::strerror(errno)));
  return decode_text(bytes, path.string());
}

std::vector<std::string_view> split(std::string_view text, char separator) {
  std::vector<std::string_view> parts;
  for (std::size_t end = 0; end != std::string_view::npos;
       text.remove_prefix(std::min(end + 1, text.size()))) {
    end = text.find(separator);
    parts.push_back(text.substr(0, end));
  }
  return parts;
}

std::string_view trim(std::string_view text, std::string_view blanks) {
  text.remove_prefix(std::min(text.find_first_not_of(blanks), text.size()));
  return text.substr(0, text.find_last_not_of(blanks) + 1);
}

void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = 0; (at = text.find(from, done)) != std::string::npos;
       done = at + from.size()) {
    result.append(text, done, at - done).append(to);
  }
  if (done > 0) text = result.append(text, done);
}

}  // namespace qzeros
