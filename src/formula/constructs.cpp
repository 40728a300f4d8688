#include "formula/constructs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/infinite_series.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

constexpr std::string_view kFormulaBlanks = " \t\n\r";

struct Bracketed {
  std::vector<std::string_view> parts;  ///< Between its commas. Empty if it is not closed.
  std::size_t length = 0;
};

/// The text begins with a bracket, round or square.
Bracketed split_bracket(std::string_view text) {
  Bracketed result;
  std::size_t depth = 0, begin = 1;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool closes = text[i] == ')' || text[i] == ']';
    if (depth == 1 && (text[i] == ',' || closes)) {
      result.parts.push_back(text.substr(begin, i - begin));
      begin = i + 1;
    }
    if (text[i] == '(' || text[i] == '[') ++depth;
    if (!closes || --depth > 0) continue;
    result.length = i + 1;
    return (text[i] == ')') == (text[0] == '(') ? result : Bracketed{};
  }
  return {};
}

/// Empty unless the whole text is one list in square brackets.
std::vector<std::string_view> list_items(std::string_view text) {
  text = trim(text, kFormulaBlanks);
  const Bracketed list = text.starts_with('[') ? split_bracket(text) : Bracketed{};
  return list.length == text.size() ? list.parts : std::vector<std::string_view>{};
}

void read_determinant(const std::vector<std::string_view>& parts, ReadingState& state) {
  const auto rows = list_items(parts.size() == 1 ? parts[0] : "");
  if (rows.empty()) throw FormulaFault("write a determinant row by row, as det([[a,b],[c,d]])");
  if (rows.size() > kLargestDeterminant)
    throw FormulaFault(fmt::format("a determinant may have up to {} rows", kLargestDeterminant));
  std::vector<int> entries;
  for (const std::string_view row : rows) {
    state.place = row.data();
    const auto items = list_items(row);
    if (items.size() != rows.size())
      throw FormulaFault(fmt::format(
          "each row of this determinant needs {} entries in [ ], as many as it has rows",
          rows.size()));
    for (const std::string_view item : items) {
      read_whole(item, state);
      entries.push_back(state.builder.pop());
    }
  }
  state.builder.push(
      rows.size() == 1 ? entries[0] : state.builder.editor().call(*find_builtin("_det"), entries));
}

/// The last three parts of a construct: its index, and the two bounds.
class IndexedReader {
 public:
  IndexedReader(const std::vector<std::string_view>& parts, std::size_t bodies, ReadingState& state)
      : state_(state), builder_(state.builder) {
    if (parts.size() == bodies + 3) index_ = trim(parts[bodies], kFormulaBlanks);
    if (!is_formula_name(index_)) {
      throw FormulaFault(fmt::format("write {}, with an index other than z, i or pi",
                                     bodies == 1
                                         ? "sum(TERM, n, LOW, HIGH) or prod(FACTOR, n, LOW, HIGH)"
                                         : "cfrac(A, B, n, LOW, HIGH)"));
    }
    low_ = bound(parts[bodies + 1]);
    infinite_ =
        bodies == 1 && trim(parts.back(), kFormulaBlanks) == "inf" && !state.inf_is_a_parameter &&
        std::ranges::count(builder_.indices, "inf", &std::pair<std::string, int>::first) == 0;
    high_ = infinite_ ? low_ : bound(parts.back());
    if ((state.terms += std::max(0L, high_ - low_ + 1)) > kMostSumTerms)
      throw FormulaFault(
          fmt::format("the sums and products have more than {} terms", kMostSumTerms));
  }

  void read_series(std::string_view body, bool is_product) {
    if (high_ < low_) builder_.push(builder_.editor().number(is_product ? "1" : "0"));
    for (long n = low_; n <= high_; ++n) {
      read_at(body, n);
      if (n > low_) builder_.binary(is_product ? Operation::kMultiply : Operation::kAdd);
    }
    if (!infinite_) return;
    builder_
        .pop();  // The first term was read for its mistakes, and for the parameters that it uses.
    IndexValues outer;
    for (const auto& [name, node] : builder_.indices)
      outer.emplace_back(name, builder_.editor()[node].decimal);
    auto read = [read_term = state_.read_term, text = std::string(body), outer,
                 index = index_](long n) {
      IndexValues all = outer;
      all.emplace_back(index, std::to_string(n));
      return read_term(text, all);
    };
    builder_.push(builder_.editor().call_series(
        std::make_shared<InfiniteSeries>(is_product, std::move(read)), low_, state_.swept));
  }

  // The quotients are nested. The factors of a formula then give the two sides of the fraction by
  // their recurrence.
  void read_fraction(std::string_view numerator, std::string_view denominator) {
    if (high_ < low_) builder_.push(builder_.editor().number("0"));
    for (long n = low_; n <= high_; ++n) {
      read_at(numerator, n);
      read_at(denominator, n);
    }
    for (long n = high_; n >= low_; --n) {
      if (n < high_) builder_.binary(Operation::kAdd);
      builder_.binary(Operation::kDivide);
    }
  }

 private:
  long bound(std::string_view text) {
    read_whole(text, state_);
    state_.place = text.data();
    return builder_.pop_whole("a bound of a sum or product");
  }

  void read_at(std::string_view body, long n) {
    builder_.indices.emplace_back(index_, builder_.editor().number(std::to_string(n)));
    read_whole(body, state_);
    builder_.indices.pop_back();
  }

  ReadingState& state_;
  ExpressionBuilder& builder_;
  std::string index_;
  long low_ = 0, high_ = 0;
  bool infinite_ = false;
};

}  // namespace

std::size_t read_construct(std::string_view text, ReadingState& state) {
  const std::string_view name =
      text.substr(0, text.find_first_not_of("abcdefghijklmnopqrstuvwxyz"));
  if (name != "sum" && name != "prod" && name != "cfrac" && name != "det") return 0;
  const std::size_t open = text.find_first_not_of(kFormulaBlanks, name.size());
  if (open == std::string_view::npos || text[open] != '(') return 0;
  const auto [parts, length] = split_bracket(text.substr(open));
  state.place = text.data();
  if (name == "det") {
    read_determinant(parts, state);
  } else if (name == "cfrac") {
    IndexedReader reader(parts, 2, state);
    reader.read_fraction(parts[0], parts[1]);
  } else {
    IndexedReader reader(parts, 1, state);
    reader.read_series(parts[0], name == "prod");
  }
  return open + length;
}

}  // namespace qzeros
