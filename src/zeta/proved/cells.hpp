// The strip is cut into fixed cells, and the zeros of a cell share one model of the contour form.
// A zero's cell depends only on its place, so its certificate does not depend on its neighbours.
#pragma once

#include <memory>
#include <tuple>

#include "base/recent.hpp"
#include "qzeros/zeta/strip.hpp"
#include "zeta/proved/contour_model.hpp"

namespace qzeros {

/// The heights of the row of cells that holds the height y. Empty where a cell would hold too few
/// zeros to pay for its model, and where the model would be too long for so many bits.
std::optional<Interval> row_of_cells(const Shape& shape, double y, double bits);

/// Keeps the last few models, so it serves one thread.
class Cells {
 public:
  explicit Cells(ExactShape shape) : shape_(std::move(shape)) {}

  /// Tangents round z, with an error of about 2^-bits; null if there are none.
  std::shared_ptr<const TangentFunction> model_at(Complex z, double bits);

 private:
  static constexpr std::size_t kKeptModels = 4;

  ExactShape shape_;
  Recent<std::tuple<double, double, long>, std::shared_ptr<const TangentFunction>, kKeptModels>
      models_;
};

}  // namespace qzeros
