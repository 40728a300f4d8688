#include "job/points/number_table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <utility>

#include "job/points/typeset.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

using Fields = std::vector<std::string_view>;

constexpr std::string_view kPadding = " \t\"'";
constexpr std::size_t kNone = std::string_view::npos;

/// Such a cell would pass for a comment.
bool has_spreadsheet_error(std::string_view line) {
  static constexpr std::array kErrors{"#N/A",  "#DIV/0!", "#VALUE!", "#REF!",
                                      "#NUM!", "#NAME?",  "#NULL!"};
  const std::string_view rest = line.substr(std::min(line.find('#'), line.size()));
  return std::ranges::any_of(kErrors, [&](const char* error) { return rest.starts_with(error); });
}

std::string lower(std::string_view text) {
  std::string result;
  for (const unsigned char c : text) {
    if (std::isalnum(c) != 0) result += static_cast<char>(std::tolower(c));
  }
  return result;
}

Role role_of(std::string_view name) {
  static constexpr std::array<std::pair<Role, std::string_view>, 8> kNames{{
      {Role::kIndex, " n no nr num number index idx id row rownames i j m mode unnamed0 "},
      {Role::kRe, " re real realpart rez rek res rew zre kre zreal realz sigma beta "},
      {Role::kIm, " im imag imaginary imaginarypart imagpart imz imk ims imw zim kim zimag imagz "},
      {Role::kX, " x "},
      {Role::kY, " y t gamma ordinate height "},
      {Role::kPoint, " z k z0 "},
      {Role::kPointWord, " zero zeros root roots point points start starts guess "},
      {Role::kIgnored, " error err abs residual multiplicity mult order note comment label name "},
  }};
  // Programs leave the column of row numbers without a name.
  if (name.empty() || name == "#") return Role::kIndex;
  const std::string word = " " + lower(name) + " ";
  for (const auto& [role, names] : kNames) {
    if (names.find(word) != kNone) return role;
  }
  return Role::kUnknown;
}

/// Between spaces, "Re z" and "real part" are one name each.
std::vector<Role> roles_of(std::string_view line) {
  const bool spaced = !has_any(line, ",;|\t");
  std::vector<Role> roles;
  bool qualified = true;
  for (const std::string_view name : split_fields(line)) {
    const bool qualifier = spaced && !qualified && (name == "z" || name == "k" || name == "part");
    if (!qualifier) roles.push_back(role_of(name));
    qualified = qualifier || (roles.back() != Role::kRe && roles.back() != Role::kIm);
  }
  return roles;
}

/// Words, with no number such as a mistyped first row would have.
bool is_heading(const Fields& fields) {
  const auto first =
      std::ranges::find_if(fields, [](std::string_view field) { return !field.empty(); });
  if (first == fields.end() || has_any(first->substr(0, 1), "0123456789+-.(")) return false;
  const std::string word = lower(*first);
  if (word.starts_with("nan") || word == "inf" || word == "infinity" || word == "na") return false;
  return fields.size() > 2 || std::ranges::none_of(fields, [](std::string_view field) {
           return has_any(field, ".") && parse_point(field);
         });
}

/// Such as "pi/2", "~3.1" or "z1 = 1.5+2i"; but "a = 750" is a title.
bool may_be_point(std::string_view line) {
  const std::size_t equals = line.find('=');
  if (equals != kNone) {
    const std::string name = lower(line.substr(0, equals));
    const std::string stem = name.substr(0, name.find_first_of("0123456789"));
    const auto point = parse_point(bare(line.substr(equals + 1)));
    const bool named_point = stem == "z" || stem == "y" || (stem.size() == 1 && stem != name) ||
                             stem == "zero" || stem == "root";
    return named_point || (point && point->im != "0");
  }
  const std::string letters = lower(line);
  if (has_any(letters, "0123456789") && letters.find_first_not_of("0123456789eij") == kNone)
    return true;
  return std::ranges::any_of(split_fields(line), [](std::string_view field) {
    return role_of(field) == Role::kUnknown && field.size() > 1 && !parse_point(field) &&
           value_of_constant(field);
  });
}

/// Whether a line that begins with a word has a number where the last title names a coordinate.
bool is_row_under(const std::vector<TableLine>& titles, std::string_view line) {
  if (titles.empty()) return false;
  const std::vector<Role> roles = roles_of(titles.back().text);
  const Fields fields = split_fields(line);
  for (std::size_t i = 1; i < std::min(roles.size(), fields.size()); ++i) {
    const bool coordinate =
        roles[i] != Role::kUnknown && roles[i] != Role::kIndex && roles[i] != Role::kIgnored;
    if (coordinate && parse_point(fields[i]) && !has_any(line, "=")) return true;
  }
  return false;
}

/// Takes the lines of a file that has no other rows, if each is a label and two numbers.
void take_labelled_rows(NumberTable& table) {
  const auto labelled = [&](const TableLine& line) {
    const Fields fields = split_fields(line.text);
    return fields.size() == 3 &&
           std::all_of(fields.begin() + 1, fields.end(),
                       [](std::string_view x) { return parse_point(x).has_value(); });
  };
  if (table.titles.empty() || !std::ranges::all_of(table.titles, labelled)) return;
  table.rows = std::exchange(table.titles, {});
  table.header_line = table.rows[0];
  table.header = {Role::kIgnored, Role::kRe, Role::kIm};
}

enum class Reading { kProse, kUnclear, kHeader };

/// Whether a line names the columns of the first row. "Start points" above two columns does not.
Reading reading_of(std::string_view line, const std::vector<Role>& roles, std::string_view row) {
  const auto count = [&](Role role) { return std::ranges::count(roles, role); };
  const Fields fields = split_fields(row);
  const bool one_number = fields.size() == 1 || parse_point(row);
  const bool both_parts = (count(Role::kRe) > 0 && count(Role::kIm) > 0) ||
                          (count(Role::kX) > 0 && count(Role::kY) > 0);
  if (both_parts && !one_number && roles.size() == fields.size()) return Reading::kHeader;
  bool numbered = false;
  for (std::size_t i = 0; i < std::min(roles.size(), fields.size()); ++i)
    numbered = numbered || (roles[i] == Role::kIndex && is_whole(fields[i]));
  const auto symbols =
      count(Role::kPoint) + count(Role::kRe) + count(Role::kIm) + count(Role::kX) + count(Role::kY);
  const auto vague = count(Role::kUnknown) + count(Role::kPointWord);
  const bool parted = has_any(line, ",;|\t");
  // A row may have lost its last cell, or have a complex number that is several fields.
  if (roles.size() != (one_number ? 1 : fields.size()))
    return numbered && roles.size() == 2 && count(Role::kUnknown) == 0 && roles[0] == Role::kIndex
               ? Reading::kHeader
               : Reading::kProse;
  if (numbered || (symbols > 0 && (vague == 0 || parted))) return Reading::kHeader;
  if (count(Role::kPointWord) == 1 && count(Role::kIgnored) + 1 == std::ssize(roles))
    return Reading::kHeader;
  return symbols > 0 ? Reading::kUnclear : Reading::kProse;
}

/// The last title that names the columns. Units or a ruled line may follow it.
bool take_title_as_header(NumberTable& table) {
  const std::string_view row = table.rows[0].text;
  for (auto title = table.titles.rbegin(); title != table.titles.rend(); ++title) {
    std::vector<Role> roles = roles_of(title->text);
    // R gives no name to its column of row numbers.
    if (roles.size() + 1 == split_fields(row).size() && row.starts_with("\"1\""))
      roles.insert(roles.begin(), Role::kIndex);
    const bool named =
        std::ranges::count(roles, Role::kRe) > 0 && std::ranges::count(roles, Role::kIm) > 0;
    if (!named && reading_of(title->text, roles, row) != Reading::kHeader) continue;
    std::tie(table.header, table.header_line) = std::tie(roles, *title);
    table.titles.erase(std::next(title).base());
    return true;
  }
  return false;
}

void take_comment_as_header(const std::vector<TableLine>& comments, const std::string& source_name,
                            NumberTable& table) {
  const std::string_view row = table.rows[0].text;
  if (parse_point(bare(row)) && split_fields(row).size() > 1) return;
  for (auto comment = comments.rbegin(); comment != comments.rend(); ++comment) {
    std::string_view text = trim(comment->text, " \t#%!/");
    text = trim(text.substr(text.rfind(':') + 1));
    const std::vector<Role> roles = roles_of(text);
    const Reading reading = reading_of(text, roles, row);
    if (reading == Reading::kHeader) {
      std::tie(table.header, table.header_line) = std::tie(roles, *comment);
      return;
    }
    if (reading == Reading::kUnclear) table.titles.push_back(*comment);
    const auto re = std::ranges::find(roles, Role::kRe);
    if (re != roles.end() && std::ranges::find(roles, Role::kIm) < re && !parse_point(bare(row))) {
      throw InputError(about_line(source_name, *comment,
                                  "this comment may say that the imaginary part comes first; name "
                                  "each column in a header, such as: im re"));
    }
  }
}

}  // namespace

std::string_view without_comment(std::string_view line) {
  return trim(line.substr(0, std::min(line.find_first_of("#%!"), line.find("//"))));
}

std::string_view bare(std::string_view line) { return trim(line, " \t,;\"'"); }

std::vector<std::string_view> split_fields(std::string_view line) {
  if (line.empty()) return {};
  char separator = ' ';
  const bool spaced_decimals = line.find(' ') != kNone && !has_any(line, ".\"") &&
                               line.find(", ") == kNone && line.find(" ,") == kNone &&
                               !line.ends_with(',') && line.find(",,") == kNone &&
                               std::isalpha(static_cast<unsigned char>(line[0])) == 0;
  if (has_any(line, ",") && !spaced_decimals) separator = ',';
  if (line.find(",\t") == kNone && has_any(line, "\t")) separator = '\t';
  // A field has few commas of its own. With more, they are the separators, and the other is in a
  // note.
  for (const char strong : {'|', ';'}) {
    const auto count = std::ranges::count(line, strong);
    if (count > 0 && std::ranges::count(line, ',') <= 3 * (count + 1)) separator = strong;
  }

  std::vector<std::string_view> fields;
  bool quoted = false;
  std::size_t begin = 0;
  for (std::size_t i = 0; i <= line.size(); ++i) {
    if (i < line.size() && line[i] == '"') quoted = !quoted;
    if (i < line.size() && (quoted || line[i] != separator)) continue;
    const std::string_view field = trim(line.substr(begin, i - begin), kPadding);
    if (!field.empty() || separator != ' ') fields.push_back(field);
    begin = i + 1;
  }
  while (!fields.empty() && fields.back().empty()) fields.pop_back();
  return fields;
}

std::string about_line(const std::string& source_name, const TableLine& line,
                       const std::string& message) {
  std::string shown = plain_math(std::string(line.text.substr(0, 60)));
  std::ranges::replace_if(
      shown, [](char c) { return c < ' ' || c > '~'; }, ' ');
  return fmt::format("{}, line {}: '{}': {}", source_name, line.number, shown, message);
}

NumberTable read_table(std::string_view text, const std::string& source_name) {
  NumberTable table;
  std::vector<TableLine> comments;
  std::size_t number = 0;
  for (const std::string_view whole : split_lines(text)) {
    const TableLine line{++number, without_comment(whole)};
    const auto fail = [&](const std::string& message) {
      throw InputError(about_line(source_name, {number, whole}, message));
    };
    if (has_spreadsheet_error(whole)) fail("a spreadsheet's error stands in place of a number");
    if (bare(line.text).empty()) {
      if (table.rows.empty() && !bare(whole).empty()) comments.push_back({number, whole});
    } else if (!table.rows.empty() || parse_point(bare(line.text)) ||
               !is_heading(split_fields(line.text)) || is_row_under(table.titles, line.text)) {
      if (table.rows.size() == kMostPoints) fail(fmt::format("more than {} points", kMostPoints));
      table.rows.push_back(line);
    } else if (may_be_point(line.text)) {
      fail("this may be a point; write it as a number such as 1.5+2i, or begin the line with #");
    } else if (!line.text.starts_with("sep=")) {
      table.titles.push_back(line);
    }
  }
  if (table.rows.empty()) take_labelled_rows(table);
  if (table.rows.empty()) throw InputError(source_name + " holds no numbers");
  if (table.header.empty() && !take_title_as_header(table))
    take_comment_as_header(comments, source_name, table);
  return table;
}

}  // namespace qzeros
