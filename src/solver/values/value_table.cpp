#include "solver/values/value_table.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"

namespace qzeros {

Steps<std::vector<PointData>> ValueTable::fetch(std::vector<Complex> points, bool with_slope) {
  throw_if_stopped();
  for (const Complex z : points) {
    if (!is_finite(z)) throw Obstruction{Obstacle::kNotFinite, z};
  }
  if (std::ranges::count_if(points, [&](Complex z) { return !values_.contains(z); }) > left())
    throw Obstruction{at_limit_, points[0]};
  std::vector<const std::optional<PointData>*> places;
  for (const Complex z : points) {
    const auto [place, fresh] = values_.try_emplace(z);
    if (fresh) wanted_.push_back({z, with_slope});
    places.push_back(&place->second);
  }
  const Until given([&places] {
    return std::ranges::all_of(places, [](const auto* place) { return place->has_value(); });
  });
  co_await given;
  std::vector<PointData> data;
  data.reserve(places.size());
  for (const auto* place : places) data.push_back(**place);
  co_return data;
}

Steps<Scaled> ValueTable::fetch_one(Complex z) {
  const std::vector<Complex> points(1, z);
  const std::vector<PointData> data = co_await fetch(points);
  co_return data[0].value;
}

std::vector<std::pair<Complex, Scaled>> ValueTable::within(const Box& box) const {
  std::vector<std::pair<Complex, Scaled>> found;
  const auto end = values_.upper_bound(Order::along({box.re_max, box.im_max}));
  for (auto x = values_.lower_bound(Order::along({box.re_min, box.im_min})); x != end; ++x) {
    if (x->second && depth_in(box, x->first) >= 0) found.emplace_back(x->first, x->second->value);
  }
  return found;
}

}  // namespace qzeros
