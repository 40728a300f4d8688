#include "job/plan/value_remarks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "base/number_text.hpp"

namespace qzeros {
namespace {

constexpr double kNoiseWorthTelling = 1e-9;

std::string what_may_be_missed(const ValueFindings& found, const ValueRules& rules) {
  const std::string between = fmt::format(
      "zeros that leave no trace at the samples may have been missed: on the edge these are up to "
      "{} apart (the resolution)",
      rounded_up(found.resolution));
  const std::string assumed = fmt::format("the function was assumed to be analytic{}",
                                          rules.cuts.empty() ? "" : " off its cuts");
  if (rules.poles) {
    return fmt::format("{}{}, and {}", assumed,
                       rules.poles->empty() ? ", with no poles" : " apart from the named poles",
                       between);
  }
  return fmt::format(
      "{} apart from poles. A zero and a pole that are closer than {} may have been missed, and so "
      "may a group of several zeros and as many poles, such as a ring or a multiple pole among its "
      "zeros, that is less than {} wide. Other {}",
      assumed, rounded_up(found.least_pair), rounded_up(found.widest_hole), between);
}

}  // namespace

std::string remarks_on(const ValueFindings& found, const ValueRules& rules) {
  std::vector<std::string> remarks;
  const auto met = [&](Obstacle obstacle) {
    return std::ranges::any_of(found.unresolved, [&](const Unresolved& part) {
      return part.obstruction.obstacle == obstacle;
    });
  };
  if (found.least_pair > 0) remarks.push_back(what_may_be_missed(found, rules));
  if (found.end_radius > 0) {
    remarks.push_back(
        fmt::format("each side of a cut that lies in the region was searched, but for a disc of "
                    "radius {} round each end",
                    rounded_up(found.end_radius)));
  }
  if (found.noise > std::max(kNoiseWorthTelling, rules.noise)) {
    remarks.push_back(fmt::format("the values have a relative noise, or small jumps, of up to {}",
                                  rounded_up(found.noise)));
  }
  for (const Complex z : found.cancelled_poles) {
    remarks.push_back(
        fmt::format("a zero cancels the named pole at {}, as far as the values tell", spell(z)));
  }
  if (met(Obstacle::kJump)) {
    remarks.emplace_back(
        "a jump that is a straight branch cut from p to q can be declared, with cuts=[(p, q)] or "
        "--cuts=p,q. If it is a solver's error, state that as noise");
  }
  if (met(Obstacle::kNotFinite) || met(Obstacle::kVanishes)) {
    remarks.emplace_back(
        "if the values overflow or underflow, return their logarithm, and say log=True or --log");
  }
  if (met(Obstacle::kTooMuchWork) || met(Obstacle::kUnexplained)) {
    remarks.emplace_back(
        "if the values come from a solver, state its error as noise or absolute_noise");
  }
  return fmt::to_string(fmt::join(remarks, "; "));
}

}  // namespace qzeros
