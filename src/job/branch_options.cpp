#include "job/branch_options.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "formula/expression.hpp"
#include "job/input/option_values.hpp"
#include "job/problem/kind.hpp"
#include "qzeros/function/decimal.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/text_file.hpp"

namespace qzeros {
namespace {

// Of its size: doubles must leave room for short steps between the ends of the sweep.
constexpr double kShortestSweep = 1e-7;

void check_swept_values(const Job& job) {
  if (job.a.size() > 1 && job.d.size() > 1)
    throw InputError("--branches follows one parameter: give several values of --a or of --d");
  const auto [name, texts] = swept_values(job);
  if (texts.size() < 2)
    throw InputError("--branches needs a sweep: --sweep, or several values of --a or of --d");
  std::vector<double> values(texts.size());
  std::ranges::transform(texts, values.begin(), [](const std::string& x) { return to_double(x); });
  if (values.front() > values.back()) std::ranges::reverse(values);
  if (std::ranges::adjacent_find(values, std::greater_equal<>()) != values.end())
    throw InputError(
        fmt::format("--branches needs values of {} that only rise or only fall", name));
  if (values.back() - values.front() < kShortestSweep * std::abs(values.back()))
    throw InputError(
        fmt::format("--branches needs a sweep longer than {} of its values", kShortestSweep));
  if (!std::holds_alternative<FormulaKind>(kind_of(job))) return;
  try {
    parse_expression(job.formula, job.target(0).parameters, true, name);
  } catch (const InputError& error) {
    throw InputError(fmt::format(
        "--branches takes {} through all values between the given ones, which this formula does "
        "not allow. {}",
        name, error.what()));
  }
}

}  // namespace

SweptValues swept_values(const Job& job) {
  if (job.a.size() > 1) return {"a", job.a};
  if (job.d.size() > 1) return {"d", job.d};
  return {job.sweep_name, job.sweep_values};
}

void read_branch_options(const Settings& settings, Job& job) {
  job.branches = flag_of(settings, "branches");
  if (!job.branches) return forbid(settings, {"cross"}, "needs --branches");
  job.resolved["branches"] = {"true"};
  forbid(settings, {"starts", "start-points", "zeros", "ordinates"},
         "cannot be combined with --branches, which follows all roots of a region");
  forbid(settings, {"shard", "cuts", "max-evaluations"}, "cannot be combined with --branches");
  if (job.prove && !std::holds_alternative<FormulaKind>(kind_of(job)))
    throw InputError("--prove proves the --branches of a formula only; --certify proves each row");
  if (std::holds_alternative<CompiledKind>(kind_of(job)))
    throw InputError("--branches needs a formula, a callable, a command or the sharp q-zeta");
  if (!job.has_census()) throw InputError("--branches needs a region with a census");
  if ((job.re && job.re->low == job.re->high) || (job.im && job.im->low == job.im->high))
    throw InputError(
        "--branches needs a box with an inside; give the line a small height or width");
  check_swept_values(job);
  if (!settings.contains("cross")) return;
  for (const std::string& text : settings.at("cross")) {
    const auto parts = split(text, '=');
    if (parts.size() != 2 || (trim(parts[0]) != "re" && trim(parts[0]) != "im"))
      reject("cross", text, "must name a line, as re=0 or im=0.5 does");
    const CrossLine line{trim(parts[0]) == "im",
                         parse_coordinate("cross", std::string(trim(parts[1])))};
    const std::string spelt = fmt::format("{}={}", trim(parts[0]), line.at);
    if (std::ranges::count(job.resolved["cross"], spelt) > 0) continue;
    job.lines.push_back(line);
    job.resolved["cross"].push_back(spelt);
  }
}

}  // namespace qzeros
