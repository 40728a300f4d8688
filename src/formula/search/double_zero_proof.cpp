// Krawczyk's test for F = (f, f') in the unknowns (z, p). With any matrix Y, let
// K = x - Y·F(x) + (1 - Y·F'(X))·(X - x) for a box X round x. If K lies inside X, then X holds
// exactly one zero of F, and F' is regular there. As f' = 0, its determinant is -f_p·f'', so f'' is
// not 0.
#include "formula/search/double_zero_proof.hpp"

#include "formula/expression_editor.hpp"
#include "function/ball_arithmetic.hpp"
#include "qzeros/function/errors.hpp"

namespace qzeros {

void certify_double_zero(const std::string& text, const Parameters& parameters,
                         const std::string& name, DoubleZero& zero) {
  const Expression whole = parse_expression(text, parameters, true, name);
  if (whole.has_series() || !whole.put_on_cut.empty())
    throw InputError(
        "nothing can be proved of a formula with a sum up to inf, or with a constant on a cut");
  ExpressionEditor editor;
  Node swept;
  swept.swept = true;
  const std::array<int, 2> unknowns{editor.add({Operation::kVariable}), editor.add(swept)};
  const int f = editor.copy(whole);
  const std::array<int, 2> parts{f, editor.derivative(f, unknowns[0])};
  using Pair = std::array<Ball, 2>;
  const Arithmetic m{192};
  const auto at = [&](int node, const Pair& x) {
    return enclose_expression(editor.finish(node), x[0], x[1], m.bits);
  };
  const auto jacobian = [&](const Pair& x) {
    std::array<Pair, 2> rows;
    for (std::size_t i = 0; i < 4; ++i)
      rows[i / 2][i % 2] = at(editor.derivative(parts[i / 2], unknowns[i % 2]), x);
    return rows;
  };
  const Pair centre{to_ball(zero.z), to_ball({zero.parameters[0], zero.parameters[1]})};
  const Pair value{at(parts[0], centre), at(parts[1], centre)};
  const auto j = jacobian(centre);
  const Ball det = m.sub(m.mul(j[0][0], j[1][1]), m.mul(j[0][1], j[1][0]));
  const auto entry = [&](const Ball& x) { return centre_of(m.div(x, det)); };
  const std::array<Pair, 2> y{
      {{entry(j[1][1]), entry(negated(j[0][1]))}, {entry(negated(j[1][0])), entry(j[0][0])}}};
  for (const double wider : {1.0, 16.0, 256.0}) {
    const TwoReals radii{wider * zero.error, wider * std::max(zero.errors[0], zero.errors[1])};
    const Pair offsets{widened(Ball(), to_bound(radii[0])), widened(Ball(), to_bound(radii[1]))};
    const auto wide =
        jacobian({widened(centre[0], to_bound(radii[0])), widened(centre[1], to_bound(radii[1]))});
    bool inside = true;
    for (std::size_t i = 0; i < 2; ++i) {
      Ball k = negated(dot(y[i], value, m.bits));
      for (std::size_t l = 0; l < 2; ++l) {
        const Ball product = dot(y[i], Pair{wide[0][l], wide[1][l]}, m.bits);
        k = m.add(k, m.mul(i == l ? m.one_minus(product) : negated(product), offsets[l]));
      }
      inside = inside && is_finite(k) && mag_get_d(upper_bound(k)) < 0.99 * radii[i];
    }
    if (!inside) continue;
    zero = {zero.z, radii[0], zero.parameters, {radii[1], radii[1]}, true};
    return;
  }
}

}  // namespace qzeros
