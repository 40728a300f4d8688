#include "run/reuse/old_region.hpp"

#include <algorithm>

#include "job/plan/ledger.hpp"
#include "solve/flat_row.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

constexpr double kClearOfEdge = 1e3;  // Times the error of a root; nearer, a count moves its edge.

double uncertainty(Complex z, double error) { return error + kEpsilon * std::abs(z); }

template <class Work>
bool same_task(const Work& x, const Work& y) {
  return encode(Task{{}, x}) == encode(Task{{}, y});
}

}  // namespace

OldRegion::OldRegion(const RegionRow& region, OldTasks old, bool traces, Fetch fetch)
    : remark_(region.remark), old_(std::move(old)), traces_(traces), fetch_(std::move(fetch)) {
  if (region.verdict == verdict_name(Verdict::kAgree) ||
      region.verdict == verdict_name(Verdict::kTooWide))
    complete_ = Box{region.re_min, region.re_max, region.im_min, region.im_max};
}

void OldRegion::add(ZeroTable table, std::size_t place, const ZeroRow& row) {
  const Record record = unflatten(row).record;
  if (record.status == Status::kUnresolved) return;
  // The rows of an unfinished run may not have had their turn.
  const bool failed =
      table == ZeroTable::kZeros && ((old_.refine.certify && !row.certified) ||
                                     (old_.refine.digits > 0 && row.re_digits.empty()));
  const Item item{row.z,
                  uncertainty(row.z, row.error),
                  static_cast<std::uint32_t>(place),
                  static_cast<std::uint32_t>(row.index),
                  record.order,
                  record.family,
                  table,
                  failed};
  if (record.family != Family::kOther) starts_.push_back(item);
  if (record.family == Family::kStart) index_of_point_[{row.za.real(), row.za.imag()}] = item.index;
  if (table != ZeroTable::kZeros) return;
  roots_.push_back(item);
  largest_error_ = std::max(largest_error_, item.error);
}

void OldRegion::close() {
  std::ranges::sort(starts_, {}, &Item::name);
  if (roots_.empty()) return;
  const auto re = [](const Item& x) { return x.z.real(); };
  const auto im = [](const Item& x) { return x.z.imag(); };
  const auto spread = [&](auto part) {
    const auto [least, most] = std::ranges::minmax(roots_, {}, part);
    return part(most) - part(least);
  };
  along_re_ = spread(re) > spread(im);
  std::ranges::sort(roots_, {}, [&](const Item& x) { return along_re_ ? re(x) : im(x); });
  // Rows that only their digits tell apart were one cluster to the tasks that found them.
  const auto split = [](const Item& x, const Item& y) {
    return x.order * y.order > 0 && same_root(x, y);
  };
  if (old_.refine.digits > 0 && std::ranges::adjacent_find(roots_, split) != roots_.end()) {
    complete_.reset();
    starts_.clear();
  }
}

std::optional<Result> OldRegion::answer(const Task& task) const {
  if (const auto* x = std::get_if<LocateTask>(&task.work)) return locate(*x);
  if (const auto* x = std::get_if<CountTask>(&task.work)) return count(x->box);
  if (const auto* x = std::get_if<SearchTask>(&task.work)) return search(*x);
  if (const auto* x = std::get_if<RefineTask>(&task.work)) return refine(*x);
  return std::nullopt;
}

Record OldRegion::record_of(const Item& item) const {
  const auto [row, trace] = fetch_(item.table, item.place, traces_);
  Record record = unflatten(row).record;
  // The new plan decides anew what lies in its region, and refines anew what had failed.
  if (record.status == Status::kOutside) record.status = Status::kFound;
  if (record.note == kOutsideNote || record.note == kOnEdgeNote || item.failed) record.note.clear();
  if (!trace.integrations.empty() || !trace.newton.empty()) record.trace = encode(trace);
  return record;
}

std::vector<const OldRegion::Item*> OldRegion::roots_near(const Box& box) const {
  const auto along = [&](const Item& x) { return along_re_ ? x.z.real() : x.z.imag(); };
  const double reach = kClearOfEdge * largest_error_;
  std::vector<const Item*> near;
  for (auto root = std::ranges::lower_bound(roots_, (along_re_ ? box.re_min : box.im_min) - reach,
                                            {}, along);
       root != roots_.end() && along(*root) <= (along_re_ ? box.re_max : box.im_max) + reach;
       ++root) {
    if (depth_in(box, root->z) >= -kClearOfEdge * root->error) near.push_back(&*root);
  }
  return near;
}

bool OldRegion::is_complete_in(const Box& box) const {
  return complete_ && std::ranges::all_of(box.corners(), [&](Complex corner) {
           return depth_in(*complete_, corner) >= 0;
         });
}

std::optional<Result> OldRegion::locate(const LocateTask& task) const {
  LocateTask old = old_.locate;
  std::tie(old.family, old.indices, old.points) = std::tie(task.family, task.indices, task.points);
  old.drop_traces = old.drop_traces || task.drop_traces;  // A trace can be left out.
  if (old_.followed || !same_task(old, task)) return std::nullopt;
  std::vector<const Item*> items;
  for (std::int64_t i = 0; i < task.indices.size(); ++i) {
    auto name = std::pair(task.family, static_cast<std::uint32_t>(task.indices.first + i));
    if (task.family == Family::kStart) {
      const auto known = index_of_point_.find({task.points.at(i).real(), task.points[i].imag()});
      if (known == index_of_point_.end()) return std::nullopt;
      name.second = known->second;
    }
    const auto same = std::ranges::lower_bound(starts_, name, {}, &Item::name);
    if (same == starts_.end() || same->name() != name) return std::nullopt;
    items.push_back(&*same);
  }
  Result result;
  std::int64_t index = task.indices.first;
  for (const Item* item : items) result.records.emplace_back(record_of(*item)).index = index++;
  return result;
}

std::optional<Result> OldRegion::count(const Box& box) const {
  if (!is_complete_in(box)) return std::nullopt;
  Result result;
  for (const Item* root : roots_near(box)) {
    if (depth_in(box, root->z) <= kClearOfEdge * root->error) return std::nullopt;
    result.count.winding += root->order;
  }
  return result;
}

std::optional<Result> OldRegion::search(const SearchTask& task) const {
  SearchTask old = old_.search;
  std::tie(old.box, old.known, old.closed) = std::tie(task.box, task.known, task.closed);
  if (!same_task(old, task) || (traces_ && old_.locate.drop_traces) || !is_complete_in(task.box))
    return std::nullopt;
  // A remark is about the whole old region, and may not be true of this box.
  if (task.closed && !remark_.empty() && !old_.same_windows) return std::nullopt;
  Result result;
  std::vector<Root> known = task.known;
  for (const Item* root : roots_near(task.box)) {
    const auto same = std::ranges::find_if(
        known, [&](const Root& x) { return x.order == root->order && same_root(x, *root); });
    if (same != known.end()) {
      known.erase(same);
    } else if (depth_in(task.box, root->z) >= -root->error) {
      if (root->family != Family::kOther) return std::nullopt;
      result.records.emplace_back(record_of(*root)).index = 0;
    }
  }
  // The new job knows a root that the old list lacks, so that list cannot be relied on.
  if (!known.empty()) return std::nullopt;
  if (task.closed) result.remark = remark_;
  return result;
}

// For one root. OldResults asks for the roots of a group one by one.
std::optional<Result> OldRegion::refine(const RefineTask& task) const {
  RefineTask old = old_.refine;
  std::tie(old.z, old.error, old.order, old.any_order) =
      std::tie(task.z, task.error, task.order, task.any_order);
  if (!task.more.empty() || !same_task(old, task)) return std::nullopt;
  const Root root{task.z, uncertainty(task.z, task.error), task.order, false, {}};
  const double reach = kErrorMargin * root.error;
  std::vector<const Item*> near = roots_near(Box::around(root.z, reach, reach));
  std::erase_if(near,
                [&](const Item* x) { return x->order != root.order || !same_root(*x, root); });
  // Only a proof of the count certifies poles and multiple zeros.
  if (near.size() != 1 || near[0]->failed || (task.certify && root.order != 1 && !task.any_order))
    return std::nullopt;
  Result result;
  result.refinement = unflatten(fetch_(ZeroTable::kZeros, near[0]->place, false).first).refinement;
  return result;
}

}  // namespace qzeros
