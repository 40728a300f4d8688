#include "run/verify/audit.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "base/number_text.hpp"
#include "job/input/round_region.hpp"
#include "job/plan/task_patterns.hpp"
#include "solve/flat_row.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// One more line gives the number of the others.
constexpr std::size_t kMostNamesShown = 5;
constexpr double kTilingTolerance = 1e-9;  // Of the region's area.

constexpr double kLeftOfFormat1 = -6;  // It always reached so far.

std::string spell_region(const Box& box) {
  return fmt::format("Re {:.7g}:{:.7g}, Im {:.7g}:{:.7g}", box.re_min, box.re_max, box.im_min,
                     box.im_max);
}

bool same_number(double x, double y) { return x == y || (std::isnan(x) && std::isnan(y)); }

template <class Row>
Box box_in(const Row& row) {
  return {row.re_min, row.re_max, row.im_min, row.im_max};
}

}  // namespace

std::optional<Name> name_of(const ZeroRow& row) {
  for (const Family family : {Family::kZeta, Family::kEta}) {
    if (row.family == family_name(family)) return Name{family, row.index, row.y};
  }
  return std::nullopt;
}

std::string fault_of_row(const Job& job, const ZeroRow& row) {
  if (static_cast<std::size_t>(row.region) >= job.target_count())
    return "its region is not one of the job's";
  const Shape shape = make_problem(job.target(row.region))->facts().shape;
  if (!same_number(row.a, shape.a) || !same_number(row.d, shape.d))
    return "its a and d are not those of the job";
  if (!same_number(row.value, job.sweep_name.empty()
                                  ? kNaN
                                  : to_double(job.sweep_values[job.sweep_place(row.region)])))
    return "its value is not that of the job's sweep";
  if ((row.kind != "zero" && row.kind != "pole") || row.multiplicity < 1 || row.status != "found")
    return "its kind, multiplicity or status is not valid";
  if (row.family == family_name(Family::kStart)) {
    const bool its_own = row.index >= 1 && row.index <= std::ssize(job.starts) &&
                         job.starts[row.index - 1] == row.za;
    return its_own ? "" : "its name is wrong: za is not the start of that index";
  }
  return name_of(row) || row.family == family_name(Family::kOther) ? "" : "its family is unknown";
}

std::string fault_of_digits(const Job& job, const ZeroRow& row) {
  // A row that could not be refined says so.
  if (row.re_digits.empty() && row.im_digits.empty() && (job.digits == 0 || !row.note.empty()))
    return "";
  for (const std::string* text : {&row.re_digits, &row.im_digits}) {
    const std::size_t point = text->find('.');
    if (point == std::string::npos ||
        text->size() - point - 1 != static_cast<std::size_t>(job.digits))
      return fmt::format("it does not have the job's {} decimals in both parts", job.digits);
  }
  return "";
}

Audit::Audit(const ResultFile& file, const Job& job, const std::vector<std::size_t>& rows,
             const VerifyOptions& options)
    : file_(file), job_(job), options_(options), listed_(file.regions().size()) {
  if (listed_.size() != job.target_count()) {
    faults_.push_back(fmt::format("/regions has {} rows, but the job has {}", listed_.size(),
                                  job.target_count()));
    return;
  }
  read_rows();
  if (!job.sweep_name.empty() && !job.starts.empty()) follow_again(rows);
  std::vector<std::vector<CensusRow>> boxes(listed_.size());
  for (const CensusRow& box : file.census()) {
    if (box.region >= 0 && box.region < std::ssize(boxes)) boxes[box.region].push_back(box);
  }
  for (std::size_t region = 0; region < listed_.size(); ++region) {
    const auto problem = make_problem(job.target(region));
    check_totals(region);
    if (file.complete() && !job.shard && problem->out_of_reach(job.window_of(region)).empty()) {
      check_names(region, *problem);
      check_region(region, *problem);
    }
    if (file.regions()[region].verdict == "agree") check_census(region, *problem, boxes[region]);
    if (file.regions()[region].count_proved && options.counts) prove_again(region, *problem);
    listed_[region] = {};
  }
}

void Audit::fault(std::size_t region, const std::string& text) {
  const std::string value =
      job_.sweep_name.empty()
          ? ""
          : fmt::format(", {} = {}", job_.sweep_name, job_.sweep_values[job_.sweep_place(region)]);
  faults_.push_back(job_.target(region).describe() + value + ": " + text);
}

void Audit::doubt(std::size_t region, const std::string& text) {
  fault(region, text);
  undecided_.push_back(faults_.back());
}

void Audit::read_rows() {
  for (const ZeroTable table : {ZeroTable::kZeros, ZeroTable::kSetAside}) {
    file_.for_each(table, [&](const ZeroRow& row) {
      Listed& listed = listed_[row.region];
      RegionRow& totals = listed.totals;
      if (table == ZeroTable::kZeros || row.family != family_name(Family::kOther))
        listed.names.emplace_back(row.family, row.index);
      if (table == ZeroTable::kSetAside) {
        ++(row.status == "left strip" ? totals.left_strip
           : row.status == "outside"  ? totals.outside
                                      : totals.unresolved);
        return;
      }
      (row.kind == "pole" ? totals.poles : totals.zeros) += row.multiplicity;
      totals.certified += row.certified ? 1 : 0;
      const bool lacking =
          (job_.certify && !row.certified) || (job_.digits > 0 && row.re_digits.empty());
      totals.unproved += lacking ? 1 : 0;
      listed.roots.push_back({row.z, row.error, order_of(row), false, {}});
      listed.certified.push_back(row.certified);
    });
  }
}

void Audit::follow_again(const std::vector<std::size_t>& rows) {
  struct Stop {
    std::size_t region;
    Complex z;
    double error;
    bool proved;
  };
  // By the start, and by the block of values.
  std::map<std::pair<std::int64_t, std::size_t>, std::vector<Stop>> paths;
  std::size_t place = 0;
  file_.for_each(ZeroTable::kZeros, [&](const ZeroRow& row) {
    const auto region = static_cast<std::size_t>(row.region);
    if (std::ranges::binary_search(rows, place++) && row.family == family_name(Family::kStart) &&
        fault_of_row(job_, row).empty())
      paths[{row.index, job_.sweep_place(region) / kValuesPerTask}].push_back(
          {region, row.z, row.error, row.path == "proved"});
  });
  for (auto& path : paths) {
    const std::int64_t start = path.first.first;
    std::vector<std::string> values;
    for (const Stop& stop : path.second)
      values.push_back(job_.sweep_values[job_.sweep_place(stop.region)]);
    LocateTask task = follow_pattern(job_, std::move(values));
    task.indices = {start, start};
    task.points = {job_.starts[start - 1]};
    tasks_.push_back({job_.target(0), task});
    takers_.emplace_back([this, start, stops = std::move(path.second)](const Result& result) {
      for (std::size_t i = 0; i < stops.size(); ++i) {
        const Record& end = result.records.at(i);
        ++followed_;
        if (end.status == Status::kFound && same_root(end, stops[i])) {
          if (stops[i].proved && end.path != PathKind::kProved)
            doubt(stops[i].region,
                  fmt::format(
                      "the path of start {} is marked proved, but was followed only numerically",
                      start));
          continue;
        }
        fault(stops[i].region,
              fmt::format(
                  "the row at {} is not on the path of start {}: {}", spell(stops[i].z), start,
                  end.status == Status::kFound ? "that leads to " + spell(end.z) : end.note));
      }
    });
  }
}

// The region is derived from the job, and widened as the listed roots would have widened it.
void Audit::check_region(std::size_t region, const Problem& problem) {
  const Job& window = job_.window_of(region);
  const RegionRow& stated = file_.regions()[region];
  if (!window.has_census()) return;
  if (stated.verdict == verdict_name(Verdict::kNoCensus) ||
      stated.verdict == verdict_name(Verdict::kPartial))
    return fault(region, "its job has a census, but its verdict is '" + stated.verdict + "'");
  if (job_.prove && !stated.count_proved && stated.proof_note.empty())
    fault(region, "its job has --prove, but it has neither a proof nor a reason");
  if (stated.round_region != (job_.sector ? describe(*job_.sector) : ""))
    fault(region, "its round region is not that of its job");
  Census census = problem.census(window);
  for (bool widened = !window.re; widened;) {
    const std::vector<Box> boxes = census.boxes();
    std::vector<Count> counts(boxes.size());
    Interval re{kInfinity, -kInfinity};
    for (const Root& root : listed_[region].roots) {
      re = {std::min(re.low, root.z.real()), std::max(re.high, root.z.real())};
      if (const auto box = census.box_of(root.z)) counts[*box].winding += root.order;
    }
    for (std::size_t i = 0; i < boxes.size(); ++i) census.record(boxes[i], counts[i]);
    widened = census.adjust(re.low, re.high);
  }
  Box asked = problem.listed_region(window, census, true);
  // Format 1 chose its left edge by another rule.
  if (file_.format_version() == 1 && !window.re)
    asked.re_min = std::max(asked.re_min, kLeftOfFormat1);
  const auto inside = [&](Complex corner) { return depth_in(box_in(stated), corner) >= 0; };
  if (!std::ranges::all_of(asked.corners(), inside))
    fault(region, fmt::format("its job asks for {}, but its region is only {}", spell_region(asked),
                              spell_region(box_in(stated))));
}

void Audit::check_totals(std::size_t region) {
  const RegionRow& stated = file_.regions()[region];
  const RegionRow& counted = listed_[region].totals;
  for (const auto& [name, total] : {std::pair{"zeros", &RegionRow::zeros},
                                    {"poles", &RegionRow::poles},
                                    {"certified", &RegionRow::certified},
                                    {"unproved", &RegionRow::unproved},
                                    {"unresolved", &RegionRow::unresolved},
                                    {"left_strip", &RegionRow::left_strip},
                                    {"outside", &RegionRow::outside}}) {
    // An unfinished run has rows that are neither refined nor known to have failed.
    if (stated.*total == counted.*total || (total == &RegionRow::unproved && !file_.complete()))
      continue;
    fault(region, fmt::format("the total '{}' is {}, but the rows give {}", name, stated.*total,
                              counted.*total));
  }
  const Target target = job_.target(region);
  if (stated.a_text != target.a || stated.d_text != target.d || stated.function != target.formula ||
      (target.is_zeta() && function_of(stated).parameters != target.parameters))
    fault(region, "its row in /regions names another function");
}

void Audit::check_names(std::size_t region, const Problem& problem) {
  auto& names = listed_[region].names;
  // Zeros with no limit are numbered in the order of their rows.
  std::int64_t others = 0;
  for (const auto& [family, index] : names) {
    if (family != family_name(Family::kOther) || index == ++others) continue;
    fault(region,
          fmt::format("the zero 'other {}' stands in the place of 'other {}'", index, others));
    break;
  }
  std::ranges::sort(names);
  if (const auto twice = std::ranges::adjacent_find(names); twice != names.end())
    fault(region, fmt::format("two rows are named {} {}", twice->first, twice->second));

  std::size_t missing = 0;
  const auto starts = problem.starts(job_.window_of(region));
  for (const auto& [family, indices] : starts->first_batches()) {
    for (std::int64_t index = indices.first; index <= indices.last; ++index) {
      const std::pair<std::string, std::int64_t> name(family_name(family), index);
      if (starts->is_own(family, index) && !std::ranges::binary_search(names, name) &&
          ++missing <= kMostNamesShown)
        fault(region, fmt::format("the row for {} {} is missing", name.first, index));
    }
  }
  if (missing > kMostNamesShown) fault(region, fmt::format("{} rows in all are missing", missing));
}

void Audit::check_census(std::size_t region, const Problem& problem,
                         const std::vector<CensusRow>& boxes) {
  const RegionRow& stated = file_.regions()[region];
  const RegionRow& counted = listed_[region].totals;
  // Format 1 counted the zeros just outside the region too.
  const std::int64_t allowed = file_.format_version() == 1 ? counted.outside : 0;
  if (std::abs(stated.winding - counted.zeros + counted.poles) > allowed) {
    fault(region, fmt::format("the census counts {} and is said to agree, but the rows give {}",
                              stated.winding, counted.zeros - counted.poles));
  }
  std::vector<Root> roots = listed_[region].roots;
  std::erase_if(roots, [](const Root& root) { return !is_finite(root.z); });
  std::ranges::sort(roots, {}, [](const Root& root) { return root.z.imag(); });
  const Box whole = box_in(stated);
  // A line has a length in place of an area.
  const auto measure = [&](const Box& box) {
    return (whole.width() > 0 ? box.width() : 1) * (whole.height() > 0 ? box.height() : 1);
  };
  double area = 0;
  for (const CensusRow& row : boxes) {
    const Box box = box_in(row);
    area += measure(box);
    if (!options_.counts || !(measure(box) > 0) || !(depth_in(whole, box.centre()) >= 0)) continue;
    const double margin = kTilingTolerance * box.half_diagonal();
    std::vector<Root> inside;
    for (auto root = std::ranges::lower_bound(roots, box.im_min - margin, {},
                                              [](const Root& x) { return x.z.imag(); });
         root != roots.end() && root->z.imag() <= box.im_max + margin; ++root) {
      if (depth_in(box, root->z) >= -root->error) inside.push_back(*root);
    }
    recount(region, problem, box, std::move(inside));
  }
  if (!(std::abs(area / measure(whole) - 1) < kTilingTolerance))
    fault(region, "the boxes in /census do not tile the region");
}

void Audit::recount(std::size_t region, const Problem& problem, const Box& box,
                    std::vector<Root> roots) {
  const std::string place = "in " + spell_region(box);
  if (problem.facts().may_have_poles) {
    SearchTask search = search_pattern(job_);
    search.box = box;
    search.known = std::move(roots);
    search.closed = true;
    tasks_.push_back({job_.target(region), search});
    takers_.emplace_back([this, region, place](const Result& result) {
      ++recounted_;
      if (!result.records.empty())
        fault(region, "the root at " + spell(result.records[0].z) + " has no row");
      for (const Unresolved& part : result.unresolved) {
        const std::string text = place + ", " + part.obstruction.describe();
        part.obstruction.obstacle == Obstacle::kMiscount ? fault(region, text)
                                                         : doubt(region, text);
      }
    });
    return;
  }
  tasks_.push_back({job_.target(region), CountTask{box}});
  std::int64_t listed = 0;
  for (const Root& root : roots) listed += root.order;
  takers_.emplace_back([this, region, place, listed](const Result& result) {
    // A zero on the region's edge leaves a box uncounted, and is no fault.
    if (result.count.obstruction.obstacle != Obstacle::kNone) return;
    ++recounted_;
    if (result.count.winding == listed) return;
    fault(region, fmt::format("{} there are {} zeros, but the rows give {}", place,
                              result.count.winding, listed));
  });
}

void Audit::prove_again(std::size_t region, const Problem& problem) {
  const RegionRow& r = file_.regions()[region];
  const Box box{r.proved_re_min, r.proved_re_max, r.proved_im_min, r.proved_im_max};
  double leftmost = kInfinity;
  for (const Root& root : listed_[region].roots) leftmost = std::min(leftmost, root.z.real());
  const Box expected = box_to_prove(job_, box_in(r), leftmost);
  if (!problem.has<ProofRules>())
    return fault(region, "the count is marked proved, but its function has no proofs");
  const auto& rules = problem.part<ProofRules>();
  if (box.corners() != expected.corners() || !(box.width() > 0 && box.height() > 0) ||
      !rules.can_count(box))
    return fault(region, "its proved rectangle is not its region, or is not valid");
  if (const std::string reason = rules.why_unprovable(); !reason.empty())
    return fault(region, "the count is marked proved, but " + reason);
  CountProof& proof =
      proofs_.try_emplace(region, rules, box, options_.method, job_.sector).first->second;
  const Listed& listed = listed_[region];
  for (std::size_t i = 0; i < listed.roots.size(); ++i)
    proof.add_root(listed.roots[i].z, listed.roots[i].error, listed.roots[i].order,
                   listed.certified[i]);
  for (std::size_t i = 0; i < proof.tasks().size(); ++i) {
    tasks_.push_back({job_.target(region), proof.tasks()[i]});
    takers_.emplace_back([&proof, i](const Result& result) { proof.accept(i, result.path); });
  }
}

void Audit::finish(Verification& outcome) {
  for (const auto& [region, proof] : proofs_) {
    std::string failure = proof.failure();
    const auto its_own = [place = static_cast<std::int64_t>(region)](const Failure& row) {
      return row.zero.region == place;
    };
    bool undecided = !proof.walked();
    if (failure.empty() && std::ranges::any_of(outcome.failures, its_own)) {
      undecided = std::ranges::all_of(outcome.failures,
                                      [&](const Failure& x) { return x.undecided || !its_own(x); });
      failure = undecided ? "it rests on an undecided row" : "it rests on a row that fails";
    }
    if (failure.empty()) {
      ++outcome.proved_counts;
      outcome.proved.emplace_back(region, proof.box());
    } else if (undecided) {
      doubt(region, "the count is marked proved, but " + failure);
    } else {
      fault(region, "the count is marked proved, but " + failure);
    }
  }
  // The results of the tasks came in any order.
  std::ranges::sort(faults_);
  outcome.faults = faults_;
  outcome.undecided = undecided_;
  outcome.recounted_boxes = recounted_;
  outcome.followed_rows = followed_;
}

}  // namespace qzeros
