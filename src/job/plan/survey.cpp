#include "job/plan/survey.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

constexpr std::size_t kMostPartsNamed = 8;

std::string describe_part(const Unresolved& part) {
  const Box& box = part.box;
  if (box.width() == 0) return part.obstruction.describe();
  return fmt::format("{} (not searched: Re {:.12g}:{:.12g}, Im {:.12g}:{:.12g})",
                     part.obstruction.describe(), box.re_min, box.re_max, box.im_min, box.im_max);
}

Root root_of(const Entry& entry) { return {entry.z, entry.error, entry.order, false, {}}; }

}  // namespace

void Survey::record(const SearchTask& task, const std::vector<Unresolved>& unresolved) {
  searched_[box_of({task.box.centre()}).value()] = unresolved;
}

std::vector<CensusBox> Survey::tally(const Ledger& ledger) const {
  std::vector<CensusBox> boxes;
  for (const Box& box : grid_.boxes()) boxes.push_back({box, std::nullopt, 0, ""});
  for (const Entry& entry : ledger.entries) {
    // An edge that moved may have taken in a zero that the user's box does not hold.
    const bool counted = entry.found() || entry.status == Status::kOutside;
    if (const auto place = counted ? box_of(entry) : std::nullopt)
      boxes[*place].found += entry.order;
  }
  for (std::size_t i = 0; i < boxes.size(); ++i) set_winding(boxes[i], searched_.contains(i));
  for (const auto& [place, parts] : searched_) {
    std::string& problem = boxes[place].problem;
    for (std::size_t i = 0; i < std::min(parts.size(), kMostPartsNamed); ++i)
      problem += (problem.empty() ? "" : "; ") + describe_part(parts[i]);
    if (parts.size() > kMostPartsNamed) problem += "; and more such places";
  }
  return boxes;
}

Box Survey::keep_to_region(const Ledger& ledger, std::vector<CensusBox>& boxes) const {
  for (const Entry& entry : ledger.entries) {
    const auto place = entry.status == Status::kOutside ? box_of(entry) : std::nullopt;
    if (!place) continue;
    boxes[*place].found -= entry.order;
    if (auto& winding = boxes[*place].winding) *winding -= entry.order;
  }
  const Box asked = listed_region(true);
  for (CensusBox& counted : boxes) {
    Box& box = counted.box;
    box = {std::max(box.re_min, asked.re_min), std::min(box.re_max, asked.re_max),
           std::max(box.im_min, asked.im_min), std::min(box.im_max, asked.im_max)};
  }
  return asked;
}

std::vector<Box> CountedSurvey::uncounted() const {
  std::vector<Box> boxes = grid_.boxes();
  std::erase_if(boxes, [&](const Box& box) { return grid_.count(box).has_value(); });
  // By column, so that each shard gets its share of the costly ones.
  std::ranges::stable_sort(boxes, {}, &Box::re_min);
  return boxes;
}

bool CountedSurvey::adjust(const Ledger& ledger) {
  const Interval re = ledger.real_parts();
  return grid_.adjust(re.low, re.high);
}

// A shard has counted only its own boxes, so it needs no other test of them.
std::map<std::size_t, SearchTask> CountedSurvey::searches(
    const Ledger& ledger, const std::function<bool(std::size_t)>& /*in_shard*/) const {
  const std::vector<CensusBox> boxes = tally(ledger);
  std::map<std::size_t, SearchTask> searches;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    const auto& winding = boxes[i].winding;
    if (winding && (*winding != boxes[i].found || problem_.facts().may_have_poles))
      searches[i] = {boxes[i].box, {}, false};
  }
  for (const Entry& entry : ledger.entries) {
    const auto place = entry.found() ? box_of(entry) : std::nullopt;
    if (place && searches.contains(*place)) searches[*place].known.push_back(root_of(entry));
  }
  return searches;
}

std::optional<std::size_t> CountedSurvey::box_of(const Entry& entry) const {
  return grid_.box_of(entry.z);
}

void CountedSurvey::set_winding(CensusBox& box, bool /*searched*/) const {
  const auto count = grid_.count(box.box);
  if (!count) return;
  box.problem = count->obstruction.describe();
  if (box.problem.empty()) box.winding = count->winding;
}

std::map<std::size_t, SearchTask> ClosedSurvey::searches(
    const Ledger& ledger, const std::function<bool(std::size_t)>& in_shard) const {
  const std::vector<Box> boxes = grid_.boxes();
  std::map<std::size_t, SearchTask> searches;
  for (std::size_t i = 0; i < boxes.size(); ++i) {
    if (!in_shard(i)) continue;
    SearchTask& task = searches[i] = search_pattern;
    task.box = boxes[i];
    task.closed = true;
    for (const Entry& entry : ledger.entries) {
      if (entry.found() && depth_in(boxes[i], entry.z) >= -kErrorMargin * entry.error)
        task.known.push_back(root_of(entry));
    }
  }
  return searches;
}

std::optional<std::size_t> ClosedSurvey::box_of(const Entry& entry) const {
  const std::vector<Box> boxes = grid_.boxes();
  const auto depth = [&](const Box& box) { return depth_in(box, entry.z); };
  const auto deepest = std::ranges::max_element(boxes, {}, depth);
  if (depth(*deepest) < -(entry.error + kEpsilon * std::abs(entry.z))) return std::nullopt;
  return deepest - boxes.begin();
}

void ClosedSurvey::set_winding(CensusBox& box, bool searched) const {
  if (searched) box.winding = box.found;
}

}  // namespace qzeros
