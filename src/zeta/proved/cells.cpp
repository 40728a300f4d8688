#include "zeta/proved/cells.hpp"

#include "qzeros/zeta/saddle.hpp"

namespace qzeros {
namespace {

constexpr double kLowestCell = 64;
constexpr double kMostCellBits = 170;  // About 40 decimals.
// One column runs from -0.7 to 1.3, and so holds nearly all zeros that are near their limits.
constexpr double kCellWidth = 2, kCellLeft = -0.7;
// At least so many; the series of log μ needs a cell that is small beside the strip.
constexpr double kCellsInStrip = 12;
// The curve of the zeros leans to the right, and soon leaves a column. Along a cell, the log of one
// term over another changes by (y/top)²/2 for each unit of height, and each nat of that costs bits.
constexpr double kHighestCellAtTop = 65;
constexpr double kCellOverlap = 1e-3;  // A tangent near the border must lie inside.
constexpr double kBelowPoles = 0.2;
constexpr long kCellBitsStep = 4;  // So that neighbours ask for the same model.

}  // namespace

// A model costs about as much as it has terms, at most y/2π, and a tangent as much as the cell is
// high. So the best height is near √y.
std::optional<Interval> row_of_cells(const Shape& shape, double y, double bits) {
  const double top = shape.strip_top();
  if (!(y >= kLowestCell && y < top - kBelowPoles && bits <= kMostCellBits) ||
      zeros_wander(shape) || !has_saddle_form(shape))
    return std::nullopt;
  const int octave = std::ilogb(y);
  double height = std::exp2(
      std::min(octave < 12 ? octave / 2 + 1 : (octave + 1) / 2, std::ilogb(top / kCellsInStrip)));
  const auto end = [&] { return std::min(top, (std::floor(y / height) + 1) * height); };
  while (height * end() * end() > kHighestCellAtTop * top * top) height /= 2;
  const double low = std::floor(y / height) * height;
  return Interval{low, std::min(low + height, top - kBelowPoles)};
}

std::shared_ptr<const TangentFunction> Cells::model_at(Complex z, double bits) {
  const auto row = row_of_cells(shape_.rounded(), z.imag(), bits);
  if (!row) return nullptr;
  const double left = std::floor((z.real() - kCellLeft) / kCellWidth) * kCellWidth + kCellLeft;
  const long rounded = std::lround(std::ceil(bits / kCellBitsStep)) * kCellBitsStep;
  return models_.get({left, row->low, rounded}, [&]() -> std::shared_ptr<const TangentFunction> {
    Ball cell = to_ball({left + kCellWidth / 2, (row->low + row->high) / 2});
    mag_set_d(&cell->real.rad, kCellWidth / 2 + kCellOverlap);
    mag_set_d(&cell->imag.rad, (row->high - row->low) / 2 + kCellOverlap);
    auto model = ContourModel::over(shape_, cell, rounded);
    return model ? std::make_shared<ContourModel>(std::move(*model)) : nullptr;
  });
}

}  // namespace qzeros
