#include "zeta/proved/proved_zeta.hpp"
#include "zeta/proved/edge_stepper.hpp"

namespace qzeros {
namespace {

Ball conjugate(Ball x) {
  acb_conj(x, x);
  return x;
}

}  // namespace

Ball enclose_by_plan(const ExactShape& shape, const Ball& k, const ContourPlan& plan) {
  const auto sum = sum_contour(shape, k, plan);
  if (!sum) return indeterminate();
  const Arithmetic m{plan.bits};
  return m.mul(values_of(*sum, k, m.bits),
               m.exp(negated(log_divisor(shape, k, plan.drift, plan.bits, plan.rows))));
}

Ball ProvedZeta::enclose(const Ball& k, long bits) const {
  if (midpoint(k).imag() < 0)
    return conjugate(
        ProvedZeta(shape_.a, shape_.d, conjugate_of(shape_.cutoff)).enclose(conjugate(k), bits));
  const auto plan = plan_contour(shape_, k, bits);
  return plan ? enclose_by_plan(shape_, k, *plan) : indeterminate();
}

std::optional<Tangent> ProvedZeta::tangent(const Ball& k, long bits) const {
  const auto plan = inside_strip(shape_, k) ? plan_contour(shape_, k, bits) : std::nullopt;
  return plan ? sum_contour(shape_, k, *plan) : std::nullopt;
}

Stepper ProvedZeta::stepper(Stepper series) const {
  return contour_stepper(shape_, std::move(series));
}

}  // namespace qzeros
