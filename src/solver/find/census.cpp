#include "qzeros/solver/census.hpp"

#include <algorithm>

namespace qzeros {
namespace {

// Each move is three times the last. What still obstructs a line then is no single zero.
constexpr int kMostMoves = 5;
constexpr double kShift = 3.7e-4;  // Of the shorter side of the obstructed box, in the first move.
// Of a box. Symmetric problems have their zeros on the round fractions of a region.
constexpr double kOffCentre = 0.0937;

std::array<double, 4> key(const Box& box) {
  return {box.re_min, box.re_max, box.im_min, box.im_max};
}

std::vector<double> spread(double low, double high, int parts) {
  std::vector<double> lines{low};
  for (int i = 1; i < parts; ++i) lines.push_back(low + (high - low) * (i + kOffCentre) / parts);
  lines.push_back(high);
  return lines;
}

}  // namespace

Census::Census(const std::vector<double>& re_lines, const std::vector<double>& im_lines,
               double largest_shift, std::optional<Widening> widening)
    : largest_shift_(largest_shift), widening_(std::move(widening)) {
  for (const double position : re_lines) re_.push_back({position});
  for (const double position : im_lines) im_.push_back({position});
}

Census Census::tiling(const Box& region, int count) {
  const double most = count;
  const auto columns = static_cast<int>(
      std::lround(std::clamp(std::sqrt(most * region.width() / region.height()), 1.0, most)));
  return {spread(region.re_min, region.re_max, columns),
          spread(region.im_min, region.im_max, count / columns), kInfinity};
}

Box Census::box(std::size_t column, std::size_t row) const {
  return {re_[column].position, re_[column + 1].position, im_[row].position, im_[row + 1].position};
}

std::vector<Box> Census::boxes() const {
  std::vector<Box> all;
  for (std::size_t row = im_.size() - 1; row-- > 0;) {
    for (std::size_t column = 0; column + 1 < re_.size(); ++column) all.push_back(box(column, row));
  }
  return all;
}

std::optional<std::size_t> Census::box_of(Complex z) const {
  if (!region().contains(z)) return std::nullopt;
  const auto column =
      std::ranges::upper_bound(re_, z.real(), {}, &Line::position) - re_.begin() - 1;
  const auto row_from_top =
      im_.end() - std::ranges::upper_bound(im_, z.imag(), {}, &Line::position) - 1;
  return row_from_top * (re_.size() - 1) + column;
}

Box Census::region() const {
  return {re_.front().position, re_.back().position, im_.front().position, im_.back().position};
}

void Census::record(const Box& box, const Count& count) { counts_[key(box)] = count; }

std::optional<Count> Census::count(const Box& box) const {
  const auto found = counts_.find(key(box));
  return found == counts_.end() ? std::nullopt : std::optional(found->second);
}

bool Census::column_has_zeros(std::size_t column) const {
  for (std::size_t row = 0; row + 1 < im_.size(); ++row) {
    if (count(box(column, row)).value_or(Count{}).winding != 0) return true;
  }
  return false;
}

// A whole line moves, so that the boxes still tile the region. Outer lines move outwards.
bool Census::move_obstructed_lines() {
  std::map<Line*, double> shifts;
  for (std::size_t row = 0; row + 1 < im_.size(); ++row) {
    for (std::size_t column = 0; column + 1 < re_.size(); ++column) {
      const Box here = box(column, row);
      const Obstruction obstruction = count(here).value_or(Count{}).obstruction;
      if (!obstruction.avoidable()) continue;
      const double shift = std::min(largest_shift_, kShift * std::min(here.width(), here.height()));
      for (Line* line : {&re_[column], &re_[column + 1]}) {
        if (line->position == obstruction.where.real())
          shifts[line] = line == re_.data() ? -shift : shift;
      }
      for (Line* line : {&im_[row], &im_[row + 1]}) {
        if (line->position == obstruction.where.imag())
          shifts[line] = line == im_.data() ? -shift : shift;
      }
    }
  }
  bool moved = false;
  for (const auto& [line, shift] : shifts) {
    if (line->moves >= kMostMoves) continue;
    line->position += std::copysign(
        std::min(largest_shift_, std::abs(shift) * std::pow(3, line->moves++)), shift);
    moved = true;
  }
  return moved;
}

bool Census::adjust(double leftmost, double rightmost) {
  if (move_obstructed_lines()) return true;
  if (!widening_) return false;
  const bool left = !widening_->left.empty() && (column_has_zeros(0) || leftmost < re_[1].position);
  const bool right = !widening_->right.empty() &&
                     (column_has_zeros(re_.size() - 2) || rightmost > re_[re_.size() - 2].position);
  if (left) {
    re_.insert(re_.begin(), {widening_->left.front()});
    widening_->left.erase(widening_->left.begin());
  }
  if (right) {
    re_.push_back({widening_->right.front()});
    widening_->right.erase(widening_->right.begin());
  }
  return left || right;
}

bool Census::too_narrow() const {
  return widening_ &&
         ((widening_->ends_on_left && column_has_zeros(0)) || column_has_zeros(re_.size() - 2));
}

}  // namespace qzeros
