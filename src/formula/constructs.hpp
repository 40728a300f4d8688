// The parts of a formula that are not read from left to right: sum, prod and cfrac, whose bodies
// are read once for each value of an index, and det, which has brackets of its own.
#pragma once

#include "formula/expression_builder.hpp"

namespace qzeros {

inline constexpr std::size_t kLargestDeterminant = 64;

using IndexValues = std::vector<std::pair<std::string, std::string>>;
/// Reads a text anew, with the formula's parameters. It may be called long after the formula is
/// read.
using TermReader = std::function<Expression(const std::string& text, const IndexValues&)>;

struct ReadingState {
  ExpressionBuilder builder;
  const char* place;
  long terms = 0;  ///< Of the sums and products so far.

  // For infinite sums, which the project's own formulas do not have.
  TermReader read_term = {};
  int swept = -1;
  bool inf_is_a_parameter = false;
};

/// Gives the length of the construct with which the text begins; 0 if there is none.
std::size_t read_construct(std::string_view text, ReadingState& state);

/// These two are the grammar's. The first leaves its value on the builder's stack.
void read_whole(std::string_view text, ReadingState& state);
bool is_formula_name(std::string_view text);

}  // namespace qzeros
