#include "solve/evaluate.hpp"

#include <fmt/format.h>
#include <omp.h>

#include <algorithm>

#include "base/run_context.hpp"
#include "cluster/pool.hpp"
#include "qzeros/function/errors.hpp"
#include "qzeros/job/points.hpp"
#include "qzeros/run/log.hpp"

namespace qzeros {

// Threads take points, and at the end they share the blocks of the series that are left.
std::vector<PointValue> evaluate_points(const Problem& problem,
                                        const std::vector<DecimalPoint>& points,
                                        const ValueOptions& options, int threads) {
  for (const DecimalPoint& point : points) {
    if (const double most = problem.facts().farthest_point; std::abs(to_complex(point)) > most)
      throw InputError(
          fmt::format("--k ({}, {}): |k| must not exceed {:g}", point.re, point.im, most));
  }
  const auto& evaluators = problem.part<Evaluators>();
  std::vector<PointValue> values(points.size());
  std::exception_ptr failure;
  RunContext context;
  prepare_threads_for_forks();
#pragma omp parallel num_threads(threads > 0 ? threads : omp_get_max_threads())
  {
    const RunContext::Entry entry(&context);
#pragma omp for schedule(dynamic)
    for (std::size_t i = 0; i < points.size(); ++i) {
      try {
        if (!stop_requested()) values[i] = evaluators.value_at(points[i], options);
      } catch (...) {
#pragma omp critical
        if (!failure) failure = std::current_exception();
        context.stop();
      }
    }
  }
  if (failure) std::rethrow_exception(failure);
  throw_if_stopped();
  if (const auto missing = std::ranges::count(values, false, &PointValue::resolved); missing > 0) {
    const bool forced = options.method == "saddle" || options.method == "contour";
    const char* form = options.method == "saddle" ? "saddle-point" : "contour";
    log::warning(
        fmt::format("{} point(s) have no value: {}", missing,
                    forced ? fmt::format("the {} form does not hold there; use --method auto", form)
                           : "they lie at a zero or a singularity"));
  }
  return values;
}

}  // namespace qzeros
