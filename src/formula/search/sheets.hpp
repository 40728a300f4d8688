// Where a formula is analytic, established by ball arithmetic. Across a cut it is not, but its
// values on each side continue analytically to the other. Each such continuation is a *sheet*.
#pragma once

#include <optional>

#include "formula/expression.hpp"

namespace qzeros {

/// A sheet is the formula itself where Im `argument` has this sign. On the cut the upper one is.
struct CutSide {
  Formula argument;
  int sign = 1;
};

struct Sheet {
  Formula formula;
  std::vector<CutSide> sides;
};

/// What the ball may hold that no sheet can pass.
enum class Singularity { kNone, kBranchPoint, kEssential };

struct Sheets {
  std::vector<Sheet> sheets;  ///< Each is proved analytic on the ball. Empty if there may be none.
  Singularity singularity = Singularity::kNone;
};

/// Whether a formula needs no ball to be known as analytic everywhere.
bool is_entire(const Expression& expression);
bool is_analytic_on(const Expression& expression, const Ball& z, long bits);
/// Of the first few hundred terms of an infinite series, the last that may not be analytic on the
/// ball.
std::optional<long> last_troubled_term(const std::vector<Node>& nodes, const Node& series,
                                       const Ball& z, long bits);
Sheets sheets_over(const Formula& formula, const Ball& z, long bits);

/// Round the branch point of one square root, the product of a formula's two sheets is analytic.
struct RootNorm {
  Formula norm;
  Formula radicand;
};
/// One for each sheet of the other cuts that cross the ball. Empty unless that root is the only
/// singularity in it.
std::vector<RootNorm> norms_over(const Formula& formula, const Ball& z, long bits, int depth = 0);

}  // namespace qzeros
