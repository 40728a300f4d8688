#include "solver/values/value_search.hpp"

#include <algorithm>
#include <array>
#include <utility>

#include "qzeros/solver/newton.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// A root on the edge needs a circle round it, so points may lie so far outside, in the region's
// thickness. That is 1% of a box's shorter side.
constexpr double kMargin = 0.02;
constexpr double kLineThickness =
    1e-3;                          // Of its length, on each side: a line is searched as a thin box.
constexpr double kPairInRoot = 4;  // In errors of a root: so near it, a further pair does not show.
// Only a search that would never end comes to these, as beside a singularity.
constexpr std::int64_t kFirstValueLimit = 300'000;
constexpr std::int64_t kValuesPerRoot = 2000;

Region with_inside(Region region) {
  Box& box = region.box;
  const double pad = kLineThickness * std::max(box.width(), box.height());
  if (box.width() == 0) box = {box.re_min - pad, box.re_max + pad, box.im_min, box.im_max};
  if (box.height() == 0) box = {box.re_min, box.re_max, box.im_min - pad, box.im_max + pad};
  return region;
}

/// Two small parts at opposite ends.
std::array<Patch, 2> far_parts(const Patch& patch) {
  std::array parts{patch, patch};
  for (int cuts = 0; cuts < 4; ++cuts) parts = {parts[0].halves().first, parts[1].halves().second};
  return parts;
}

/// Roots of one kind whose errors overlap become one. A cluster takes in its neighbours too: when
/// it was divided out, its error moved them.
void add_joined(Root root, std::vector<Root>& roots) {
  const auto same = [&](const Root& x) {
    const double reach = std::max(x.cluster ? x.error : 0, root.cluster ? root.error : 0);
    return x.order * root.order > 0 && (same_root(x, root, kValueErrorMargin) ||
                                        (x.error > 0 && std::abs(x.z - root.z) < 2 * reach));
  };
  for (auto other = roots.begin(); (other = std::ranges::find_if(roots, same)) != roots.end();) {
    const int order = root.order + other->order;
    // A named pole has no error, and is where the user has said.
    const bool named = other->error == 0;
    const Complex z =
        named ? other->z
              : root.z + (other->z - root.z) * (static_cast<double>(other->order) / order);
    root = {z,
            std::max(std::abs(z - root.z) + root.error, std::abs(z - other->z) + other->error),
            order,
            !named || root.cluster,
            {}};
    roots.erase(other);
  }
  roots.push_back(root);
}

}  // namespace

ValueSearch::ValueSearch(const Region& region, const ValueSearchOptions& options)
    : asked_(region),
      patch_(with_inside(region)),
      context_{
          .table = ValueTable(options.most_values > 0 ? options.most_values : kFirstValueLimit),
          .region = patch_.region(),
          .margin = kMargin * patch_.thickness(),
          .size = patch_.size(),
          .given_noise = options.noise,
          .slopes = options.slopes,
          .values_per_root = options.most_values > 0 ? 0 : kValuesPerRoot,
          .at_limit = options.most_values > 0 ? Obstacle::kValueLimit : Obstacle::kTooMuchWork} {
  for (const Complex z : options.poles) add_joined({z, 0, -1, false, {}}, named_);
}

std::vector<WantedPoint> ValueSearch::next_round() {
  // A round may ask only for points that are known already.
  while (!ended_) {
    Obstruction obstruction;
    if (rounds_ == 0) {
      top_.emplace(patch_, named_, FitCell::Parent{}, context_);
      if (!context_.table.want(analytic_test_points(patch_)))
        obstruction = {context_.at_limit, patch_.centre()};
    }
    if (rounds_ == 1) obstruction = test_analytic(patch_, context_.table);
    // Noise may drown only a part, as between the roots of a polynomial that is multiplied out.
    if (obstruction.obstacle == Obstacle::kNoise &&
        std::ranges::all_of(far_parts(patch_), [&](const Patch& part) {
          return context_.table.want(analytic_test_points(part));
        }))
      doubt_ = std::exchange(obstruction, {});
    if (rounds_++ == 2 && doubt_ && std::ranges::all_of(far_parts(patch_), [&](const Patch& part) {
          return test_analytic(part, context_.table).obstacle == Obstacle::kNoise;
        }))
      obstruction = *doubt_;
    if (obstruction.obstacle != Obstacle::kNone) {
      finish({{}, {{asked_.box, obstruction}}});
    } else if ((!doubt_ || rounds_ > 2) && top_->advance() && rounds_ > 1) {
      finish(top_->findings());
    }
    if (auto wanted = context_.table.take_wanted(); !wanted.empty()) return wanted;
  }
  return {};
}

void ValueSearch::finish(CellFindings found) {
  ended_ = true;
  findings_.least_pair = found.least_pair;
  findings_.noise = found.noise;
  for (const Unresolved& part : found.unresolved) add_joined(part, findings_.unresolved);
  std::vector<Root>& roots = findings_.roots = named_;
  for (Root& root : found.roots) {
    const auto named = std::ranges::find_if(roots, [&](const Root& x) {
      return x.error == 0 && x.order < 0 && same_root(x, root, kValueErrorMargin);
    });
    if (root.order > 0 && named != roots.end()) {
      cancelled_.push_back(named->z);
      const int both = std::min(root.order, -named->order);
      root.order -= both;
      named->order += both;
    }
    if (root.order != 0) add_joined(root, roots);
  }
  std::erase_if(roots,
                [&](const Root& x) { return x.order == 0 || !asked_.reaches(x.z, x.error); });
  for (Root& root : roots) {
    root.error = std::max(root.error, kEpsilon * std::abs(root.z) / 2);
    findings_.least_pair = std::max(findings_.least_pair, kPairInRoot * root.error);
    // In noise, a part that is below the error may still be the best guess.
    if (root.error < 1e-10 * context_.size) drop_noise(root.z, root.error);
  }
}

}  // namespace qzeros
