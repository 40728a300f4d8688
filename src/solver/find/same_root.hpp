// The one rule that tells whether two findings are the same root.
#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "qzeros/function/analytic.hpp"

namespace qzeros {

/// An error is an estimate, and may be low by a small factor. So a root is taken to lie anywhere
/// within this many errors of its position.
inline constexpr double kErrorMargin = 4;

/// For anything with a `z` and an `error`. A caller that gives another margin says why.
template <class X, class Y>
bool same_root(const X& x, const Y& y, double margin = kErrorMargin) {
  return std::abs(x.z - y.z) <= margin * (x.error + y.error);
}

/// Sorts `places` into groups whose members are linked by `same_root`, and passes each group on.
/// `root_at` gives the root at a place.
template <class RootAt, class Visit>
void for_each_group_on_one_root(std::vector<std::uint32_t> places, const RootAt& root_at,
                                const Visit& visit) {
  // Many zeros may share a height or a real part, so they are ordered along a slanted line.
  const auto along = [&](std::uint32_t i) {
    return 0.6 * root_at(i).z.real() + 0.8 * root_at(i).z.imag();
  };
  std::ranges::stable_sort(places, {}, along);
  double window = 0;
  for (const std::uint32_t i : places)
    window = std::max(window, 2 * kErrorMargin * root_at(i).error);
  std::vector<bool> taken(places.size());
  std::vector<std::uint32_t> group;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (taken[i]) continue;
    group.assign(1, places[i]);
    for (std::size_t j = i + 1;
         j < places.size() && along(places[j]) - along(group.back()) <= window; ++j) {
      const auto same = [&](std::uint32_t member) {
        return same_root(root_at(member), root_at(places[j]));
      };
      if (taken[j] || std::ranges::none_of(group, same)) continue;
      taken[j] = true;
      group.push_back(places[j]);
    }
    visit(group);
  }
}

}  // namespace qzeros
