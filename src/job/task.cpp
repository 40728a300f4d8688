#include "qzeros/job/task.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "job/work.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/encoding.hpp"
#include "qzeros/zeta/sharp_zeta.hpp"

namespace qzeros {
namespace {

constexpr double kCountSteps = 16;  // At least, on the longer side of a formula's box.

template <class... Cases>
struct Overloaded : Cases... {
  using Cases::operator()...;
};
template <class... Cases>
Overloaded(Cases...) -> Overloaded<Cases...>;

std::string spell(const Box& box) {
  return fmt::format("{:g}:{:g} x {:g}:{:g}", box.re_min, box.re_max, box.im_min, box.im_max);
}

std::string spell(Complex z) { return fmt::format("{:.10g}{:+.10g}i", z.real(), z.imag()); }

/// The faces of a target's function.
class Functions {
 public:
  Functions(const Target& target, const AnalyticFunction* compiled)
      : exact_(compiled), quick_(compiled) {
    if (target.is_zeta()) {
      exact_ = &zeta_.emplace(target.a, target.d);
      quick_ = &reduced_.emplace(target.shape());
      balls_ = &*zeta_;
    } else if (!target.formula.starts_with(kCompiledPrefix)) {
      exact_ = quick_ = &formula_.emplace(target.formula, target.parameters);
      balls_ = &*formula_;
    } else if (compiled == nullptr) {
      throw InputError("its function was C++ code in another program");
    }
  }
  Functions(const Functions&) = delete;
  Functions& operator=(const Functions&) = delete;
  ~Functions() = default;

  const AnalyticFunction& exact() const { return *exact_; }
  /// Has the same zeros.
  const AnalyticFunction& quick() const { return *quick_; }
  const BallFunction& balls() const {
    const auto* balls = balls_ != nullptr ? balls_ : dynamic_cast<const BallFunction*>(exact_);
    if (balls == nullptr) throw InputError("digits and certificates need a BallFunction");
    return *balls;
  }

 private:
  std::optional<SharpZeta> zeta_;
  std::optional<ReducedZeta> reduced_;
  std::optional<Formula> formula_;
  const AnalyticFunction* exact_;
  const AnalyticFunction* quick_;
  const BallFunction* balls_ = nullptr;
};

void search(const Target& target, const AnalyticFunction& f, const SearchTask& task,
            Result& result) {
  Findings findings = search_box(f, task.box, task.known);
  result.unresolved = std::move(findings.unresolved);
  for (const Root& root : findings.roots) {
    Record& record = result.records.emplace_back(record_of(root));
    if (!target.is_zeta()) continue;
    record.series_length = estimate_series_length(target.shape(), root.z);
    if (root.order > 0) continue;
    record.status = Status::kUnresolved;
    record.note = "the census has fewer zeros here than were found";
  }
}

}  // namespace

std::string describe(const Task& task) {
  const std::string work = std::visit(
      Overloaded{[](const LocateTask& x) {
                   return fmt::format("locate {} {}:{}, variant {}", family_name(x.family),
                                      x.indices.first, x.indices.last,
                                      x.previous ? x.previous->variant + 1 : 1);
                 },
                 [](const CountTask& x) { return "count the zeros in " + spell(x.box); },
                 [](const SearchTask& x) { return "search " + spell(x.box); },
                 [](const RefineTask& x) { return "refine the zero at " + spell(x.z); },
                 [](const VerifyTask& x) { return "verify the zero at " + spell(x.claim.z); }},
      task.work);
  return fmt::format("{} ({})", work, task.target.describe());
}

Result run_task(const Task& task, const AnalyticFunction* compiled) {
  const Target& target = task.target;
  const Functions f(target, compiled);
  Result result;
  std::visit(Overloaded{[&](const LocateTask& x) {
                          result.records = locate(
                              target, x.method == StartMethod::kLinear ? f.exact() : f.quick(), x);
                        },
                        [&](const CountTask& x) {
                          const double side = std::max(x.box.width(), x.box.height());
                          result.count = count_in_box(
                              f.quick(), x.box,
                              target.is_zeta() ? kLongestCensusStep : side / kCountSteps);
                        },
                        [&](const SearchTask& x) { search(target, f.quick(), x, result); },
                        [&](const RefineTask& x) { result.refinement = refine(f.balls(), x); },
                        [&](const VerifyTask& x) {
                          try {
                            result.refinement = verify(f.balls(), x);
                          } catch (const InputError& error) {
                            result.refinement.failure = error.what();
                          }
                        }},
             task.work);
  return result;
}

std::string run_encoded_task(std::string_view task, const AnalyticFunction* compiled) {
  const Task decoded = decode_task(task);
  try {
    return encode(run_task(decoded, compiled));
  } catch (const Stopped&) {
    throw;
  } catch (const std::exception& error) {
    throw std::runtime_error(
        fmt::format("the task '{}' failed: {}", describe(decoded), error.what()));
  }
}

}  // namespace qzeros
