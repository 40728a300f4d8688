#include "job/plan/branch_set.hpp"

#include <algorithm>
#include <numeric>
#include <set>

#include "base/number_text.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

/// Passes on the groups of places whose roots cannot be told apart.
template <class Visit>
void for_each_group(const std::vector<ListedRoot>& roots, const Visit& visit) {
  std::vector<std::uint32_t> places(roots.size());
  std::iota(places.begin(), places.end(), 0);
  for_each_group_on_one_root(
      std::move(places), [&](std::uint32_t i) -> const ListedRoot& { return roots[i]; }, visit);
}

ListedRoot as_listed(const Passage& passage, std::int32_t order, std::int64_t stay) {
  return {passage.z, passage.reach / kErrorMargin, order, passage.on_edge, stay};
}

}  // namespace

void BranchSet::add(Traced traced, double sign, bool backwards) {
  const std::int64_t offset = std::ssize(all.stays);
  for (Stay& stay : traced.stays) {
    const std::int64_t place = leaders_.emplace_back(std::ssize(all.stays));
    for (CurvePoint& point : stay.points) point.t *= sign;
    if (backwards) std::ranges::reverse(stay.points);
    for (std::size_t i = 0; i < stay.passages.size(); ++i)
      passages_.emplace(stay.passages[i].t *= sign, std::pair(place, i));
    all.stays.push_back(std::move(stay));
  }
  for (BranchEvent event : traced.events) {
    event.t *= sign;
    event.stay += offset;
    if (event.other != BranchEvent::kNone) event.other += offset;
    if (backwards && event.kind <= EventKind::kLeave)
      event.kind = event.kind == EventKind::kEnter ? EventKind::kLeave : EventKind::kEnter;
    all.events.push_back(event);
  }
  for (const Doubt& doubt : traced.doubts) all.doubts.push_back({sign * doubt.t, doubt.text});
  all.widest_step = std::max(all.widest_step, traced.widest_step);
}

std::int64_t BranchSet::leader_of(std::int64_t stay) const {
  while (leaders_[stay] != stay) stay = leaders_[stay];
  return stay;
}

void BranchSet::join_at(double t, bool all_of_them) {
  std::vector<ListedRoot> ends;
  for (auto [at, end] = passages_.equal_range(t); at != end; ++at) {
    const Stay& stay = all.stays[at->second.first];
    if (stay.points.front().t == t || stay.points.back().t == t)
      ends.push_back(as_listed(stay.passages[at->second.second], stay.order, at->second.first));
  }
  for_each_group(ends, [&](const std::vector<std::uint32_t>& group) {
    const ListedRoot *before = &ends[group.front()], *after = &ends[group.back()];
    if (all.stays[before->stay].points.back().t > t) std::swap(before, after);
    if (group.size() == 2 && before->order == after->order &&
        all.stays[before->stay].points.back().t == t &&
        all.stays[after->stay].points.front().t == t) {
      leaders_[after->stay] = before->stay;
    } else if (all_of_them) {
      all.doubts.push_back(
          {t, "the branches and a search between the values disagree near " + spell(before->z)});
    }
  });
}

std::vector<std::pair<std::int64_t, const Passage*>> BranchSet::passages_at(double t) const {
  std::vector<std::pair<std::int64_t, const Passage*>> found;
  std::set<std::int64_t> seen;
  for (auto [at, end] = passages_.equal_range(t); at != end; ++at) {
    const auto [stay, place] = at->second;
    if (seen.insert(leader_of(stay)).second)
      found.emplace_back(stay, &all.stays[stay].passages[place]);
  }
  return found;
}

std::vector<Complex> BranchSet::match(double t, std::vector<ListedRoot>& roots,
                                      const Box& box) const {
  const auto passing = passages_at(t);
  std::vector<ListedRoot> both = roots;
  for (const auto& [stay, passage] : passing)
    both.push_back(as_listed(*passage, all.stays[stay].order, stay));
  std::vector<Complex> unmatched;
  for_each_group(both, [&](const std::vector<std::uint32_t>& group) {
    std::vector<std::uint32_t> listed, followed;
    int excess = 0;
    bool met = false, on_edge = false;
    for (const std::uint32_t i : group) {
      const bool is_listed = i < roots.size();
      (is_listed ? listed : followed).push_back(i);
      excess += is_listed ? both[i].order : -both[i].order;
      met = met || (!is_listed && passing[i - roots.size()].second->met);
      on_edge = on_edge || both[i].on_edge;
    }
    std::ranges::sort(followed);
    // A search may list several roots that it cannot tell apart as one.
    const bool agree = met ? excess == 0 || on_edge : listed.size() == 1 && excess == 0;
    for (std::size_t i = 0; i < listed.size(); ++i)
      roots[listed[i]].stay = agree && !followed.empty()
                                  ? both[followed[std::min(i, followed.size() - 1)]].stay
                                  : BranchEvent::kNone;
    if (!agree && !followed.empty() && !(listed.empty() && on_edge) &&
        depth_in(box, both[followed[0]].z) >= 0)
      unmatched.push_back(both[followed[0]].z);
  });
  return unmatched;
}

void BranchSet::add_crossings_at_joins(CrossLine line, const std::vector<double>& joins) {
  std::map<std::int64_t, std::vector<CurvePoint>> curves;
  for (std::int64_t i = 0; i < std::ssize(all.stays); ++i) {
    std::ranges::copy_if(
        all.stays[i].points, std::back_inserter(curves[leader_of(i)]),
        [&](const CurvePoint& x) { return std::abs(level_of(line, x.z)) > 2 * x.error; });
    for (const Passage& x : all.stays[i].passages) {
      if (std::abs(level_of(line, x.z)) > 2 * x.error)
        curves[leader_of(i)].push_back({x.t, x.z, x.error});
    }
  }
  for (auto& curve : curves) {
    std::ranges::stable_sort(curve.second, {}, &CurvePoint::t);
    for (std::size_t i = 1; i < curve.second.size(); ++i) {
      const CurvePoint &x = curve.second[i - 1], &y = curve.second[i];
      const auto is_known = [&](const BranchEvent& event) {
        return event.kind == EventKind::kCross && leader_of(event.stay) == curve.first &&
               event.t + event.t_error >= x.t && event.t - event.t_error <= y.t;
      };
      const auto join = std::ranges::lower_bound(joins, x.t);
      if (join == joins.end() || *join > y.t ||
          (level_of(line, x.z) > 0) == (level_of(line, y.z) > 0) ||
          std::ranges::any_of(all.events, is_known))
        continue;
      all.events.push_back({EventKind::kCross, (x.t + y.t) / 2, (y.t - x.t) / 2, (x.z + y.z) / 2.0,
                            std::abs(y.z - x.z) + x.error + y.error, curve.first});
    }
  }
}

std::vector<std::int64_t> BranchSet::numbers() const {
  std::vector<std::int64_t> firsts, numbers(leaders_.size());
  for (std::int64_t i = 0; i < std::ssize(leaders_); ++i) {
    if (leaders_[i] == i) firsts.push_back(i);
  }
  // From the lowest up, and on a level line from the left.
  std::ranges::stable_sort(firsts, {}, [&](std::int64_t i) {
    const CurvePoint& first = all.stays[i].points.front();
    return std::pair(first.t, first.z.imag() + 1e-4 * first.z.real());
  });
  for (std::int64_t i = 0; i < std::ssize(firsts); ++i) numbers[firsts[i]] = i + 1;
  for (std::int64_t i = 0; i < std::ssize(leaders_); ++i) numbers[i] = numbers[leader_of(i)];
  return numbers;
}

}  // namespace qzeros
