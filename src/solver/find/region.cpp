#include "solver/find/region.hpp"

#include <algorithm>

namespace qzeros {

void add_joined(Unresolved part, std::vector<Unresolved>& parts) {
  Box& box = part.box;
  const auto touches = [&](const Unresolved& x) {
    return x.obstruction.obstacle == part.obstruction.obstacle && x.box.re_min <= box.re_max &&
           box.re_min <= x.box.re_max && x.box.im_min <= box.im_max && box.im_min <= x.box.im_max;
  };
  for (auto other = parts.begin(); (other = std::ranges::find_if(parts, touches)) != parts.end();) {
    box = {std::min(box.re_min, other->box.re_min), std::max(box.re_max, other->box.re_max),
           std::min(box.im_min, other->box.im_min), std::max(box.im_max, other->box.im_max)};
    parts.erase(other);
  }
  parts.push_back(part);
}

}  // namespace qzeros
