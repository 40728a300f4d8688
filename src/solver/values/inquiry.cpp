// How a cell makes sure of the roots of its fit. From afar, many roots look like fewer, and a
// multiple root like a ring of simple ones. So nothing is listed until values near it have been
// seen, unless the noise leaves nothing more to see.
#include <algorithm>

#include "solver/find/same_root.hpp"
#include "solver/values/cell.hpp"

namespace qzeros {
namespace {

// A probe's circle is so many times the candidate's radius: wide enough for the noise, and so small
// that it tells a simple root from a double one with a pole beside it.
constexpr double kProbeRadii = 16;
constexpr double kMostProbe = 0.25;  // Of the clearance.
constexpr double kAsFitted = 4;      // In radii of the candidate.
// On so small a circle some rounding errors stay the same, and are not measured. These bound them,
// in the candidate's radius and in the cell's size.
constexpr double kUnseenRounding = 0.005;
constexpr double kMostUnseenRounding = 20 * kEpsilon;
constexpr double kLeastBias = 1e-6;  // A lower level that a disc does not have is rounding.
// A probe that is so much noisier than the edge allows has more than one root in its circle.
constexpr double kSuspiciousError = 10;
constexpr double kDiscRadii = 2;  // A disc is so many times the radius of its candidate,
constexpr double kLargestDisc =
    0.7;                             // and no more than this part of the cell, or it gains nothing.
constexpr double kGuessRadii = 300;  // Times the error of a root that may be one multiple root.
constexpr double kMultipleResolutions =
    10;                                  // Within so many, a cluster is called one multiple root.
constexpr double kWidestCluster = 0.25;  // Of a cell that can be cut: it tries that first.

constexpr double kLogRangeOfDoubles = 600;

/// Nearer to a root of a high order, the values would leave the range of doubles. `value` is that
/// at `distance`.
double radius_of_range(int order, const Scaled& value, double distance) {
  const double size = value.log_abs();
  if (!(std::abs(size) < kLogRangeOfDoubles)) return 0;
  return distance * std::exp(-(std::copysign(kLogRangeOfDoubles, order) + size) / order);
}

}  // namespace

void FitCell::begin_inquiries() {
  stage_ = Stage::kInquire;
  for (Inquiry& inquiry : inquiries_) {
    const Candidate& c = inquiry.candidate;
    const Complex seen = edge_->weakest_point();
    const double least = std::max(
        resolution(c.z, c.zeros + c.poles),
        std::abs(c.order()) > 1
            ? radius_of_range(c.order(), context_.table.at(seen).value, std::abs(seen - c.z))
            : 0);
    const double room = room_round(c.z);
    double disc = std::max(kDiscRadii * c.radius, least);
    if (c.simple()) {
      const double radius =
          std::min({std::max(kProbeRadii * c.radius, least), kMostProbe * c.clearance, room});
      KnownPart others = edge_->known();
      others.roots.insert(others.roots.end(), beside_.begin(), beside_.end());
      for (const Inquiry& other : inquiries_) {
        if (&other != &inquiry && other.candidate.order() != 0)
          others.roots.push_back({other.candidate.z, 0, other.candidate.order(), false, {}});
      }
      if (radius > least / 8)
        inquiry.probe.emplace(c.z, c.order(), radius, std::move(others), context_.slopes,
                              [this](Complex z) { return room_round(z); });
      // What looks like one root from the edge may be several within this distance.
      disc = std::max(disc,
                      std::min(kAsFitted * std::sqrt(c.radius * patch_.size()), c.clearance / 2));
    }
    // Noise that the user states may be a smooth bias, which a closer look would take for the
    // truth.
    if (!c.mixed() && (context_.given_noise > 0 || (c.radius < least && !c.simple()))) continue;
    disc = std::min(disc, room);
    if (disc > 1.2 * c.radius && disc < kLargestDisc * patch_.size()) inquiry.radii.push_back(disc);
    const double guess = std::max(kGuessRadii * c.error_as_one, least);
    if (guess < std::min(c.radius / 4, room)) inquiry.radii.push_back(guess);
  }
}

bool FitCell::advance_inquiry(Inquiry& inquiry) {
  while (!inquiry.ended) {
    const Candidate& c = inquiry.candidate;
    if (inquiry.probe) {
      if (!inquiry.probe->advance(context_.table)) return false;
      take_probe(inquiry);
    } else if (inquiry.disc) {
      if (!inquiry.disc->advance()) return false;
      take_disc(inquiry);
    } else if (!inquiry.radii.empty()) {
      Parent above;
      above.magnifies = true;
      if (inquiry.radii.back() < c.radius) above.order = c.order();
      inquiry.disc = std::make_unique<FitCell>(Patch::disc(c.z, inquiry.radii.back()),
                                               edge_->known().roots, above, context_);
      inquiry.radii.pop_back();
    } else {
      take_as_fitted(inquiry);
    }
  }
  return true;
}

void FitCell::take_probe(Inquiry& inquiry) {
  const Candidate& c = inquiry.candidate;
  std::optional<Root> root = inquiry.probe->root();
  if (inquiry.probe->refused()) {
    findings_.unresolved.push_back({patch_.region().box, {context_.at_limit, c.z}});
    inquiry.ended = true;
  }
  inquiry.probe.reset();
  const double expected =
      noisy_ ? c.radius
             : kAsFitted * fit_error_ * edge_->view_distance(c.z) + resolution(c.z, 1) / 8;
  if (!root || root->error > kSuspiciousError * expected) return;
  // The noise of an adaptive solver is smooth over a tiny circle, and shows only along the edge.
  if (noisy_) root->error = std::max(root->error, c.radius);
  root->error = std::max(root->error,
                         std::min(kUnseenRounding * c.radius, kMostUnseenRounding * patch_.size()));
  inquiry.as_fitted = std::abs(root->z - c.z) < kAsFitted * c.radius + root->error;
  inquiry.ended = true;
  add_roots(inquiry, {*root});
}

void FitCell::take_disc(Inquiry& inquiry) {
  const std::unique_ptr<FitCell> disc = std::move(inquiry.disc);
  const Candidate& c = inquiry.candidate;
  const CellFindings& found = disc->findings();
  inquiry.ended = !found.unresolved.empty();
  if (inquiry.ended) findings_.unresolved.push_back(found.unresolved[0]);
  if (inquiry.ended || disc->stage_ == Stage::kGaveUp) return;
  int zeros = 0;
  int poles = 0;
  const bool smooth_bias = noisy_ && disc->fit_error_ * 10 < fit_error_ && !parent_.magnifies;
  std::vector<Root> roots = found.roots;
  for (Root& root : roots) {
    (root.order > 0 ? zeros : poles) += std::abs(root.order);
    if (smooth_bias && fit_error_ > kLeastBias) root.error = std::max(root.error, c.radius);
  }
  inquiry.as_fitted = zeros == c.zeros && poles == c.poles && !c.mixed();
  inquiry.ended = true;
  add_roots(inquiry, roots);
}

// No closer look was possible. The count of the edge still vouches for roots of one kind.
void FitCell::take_as_fitted(Inquiry& inquiry) {
  const Candidate& c = inquiry.candidate;
  inquiry.ended = true;
  const bool finest = c.radius < kMultipleResolutions * resolution(c.z, c.zeros + c.poles);
  const auto opposite = [&](const Inquiry& x) {
    return (c.zeros > 0 ? x.candidate.poles : x.candidate.zeros) > 0 &&
           std::abs(x.candidate.z - c.z) < kAsFitted * c.radius;
  };
  const bool narrow = parent_.magnifies || c.radius < kWidestCluster * patch_.size();
  // A simple root comes here only if values near it have not borne out the fit.
  if (std::ranges::any_of(inquiries_, opposite) || !narrow ||
      (c.simple() && !(finest && parent_.magnifies)))
    return;
  inquiry.as_fitted = true;
  add_roots(inquiry,
            {{c.z, c.radius + kEpsilon * std::abs(c.z), c.order(), !c.simple() && !finest, {}}});
}

// Two inquiries may come to one root. The next fit then shows what is missing.
void FitCell::add_roots(Inquiry& inquiry, const std::vector<Root>& roots) {
  const auto others = std::vector(
      findings_.roots.begin() + static_cast<std::ptrdiff_t>(older_roots_), findings_.roots.end());
  for (Root root : roots) {
    inquiry.found_error = std::max(inquiry.found_error, root.error);
    // An earlier fit may have taken several roots for one, which this one undoes.
    for (Root& older : std::span(findings_.roots).first(older_roots_)) {
      if (older.order * root.order >= 0 || !same_root(older, root, kValueErrorMargin)) continue;
      const int both = std::abs(older.order) < std::abs(root.order) ? -older.order : root.order;
      older.order += both;
      root.order -= both;
      inquiry.as_fitted = false;
    }
    const auto same = [&](const Root& x) {
      return x.order * root.order > 0 && same_root(x, root, kValueErrorMargin);
    };
    if (root.order == 0 || std::ranges::any_of(others, same)) {
      inquiry.as_fitted = false;
      continue;
    }
    findings_.roots.push_back(root);
    context_.table.raise_limit(context_.values_per_root);
  }
}

}  // namespace qzeros
