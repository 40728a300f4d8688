// The steps:
//   1. sample the edge, and fit a rational function to three quarters of the values;
//   2. if it fails at the others, sample more, or cut the patch in two;
//   3. look closely at each root of the fit (inquiry.cpp);
//   4. if that found anything else than the fit said, divide out what is known and fit again;
//   5. count the turns of the phase round the edge, which must be those of the roots.
#include "solver/values/cell.hpp"

#include <algorithm>

#include "qzeros/function/errors.hpp"
#include "solver/find/same_root.hpp"

namespace qzeros {
namespace {

// On the edge, at first and at most. A fit's work grows like the cube of these.
constexpr int kFirstSamples = 24;
constexpr int kMostSamples = 96;
constexpr double kAimOfFit = 1e-13;  // A few hundred roundings.
constexpr double kGoodFit =
    3e-12;  // If it comes no closer than this, more samples are not worth it.
constexpr double kGivenNoiseCover = 3;  // A fit meets noisy values only to a few times their noise.
// A fit of values that differ by more than e^this loses its digits to rounding.
constexpr double kWidestLogRange = 40;
constexpr double kHopelessWildPart = 0.3;  // Twice the samples would not do either.
constexpr int kMostFits = 3;  // Each has divided out more roots. After these, the cell is cut.
// Times what the error of a fit moves a lone root, and times the error that a closer look has left.
constexpr double kCrowdedRadius = 4 * kPairMargin;

constexpr int kLeastHighOrder = 6;      // Lower ones are fitted as they are.
constexpr double kLeastPowerRange = 3;  // In nats. So are values that differ by less.
// Round a high power the phase turns one way, so a step may be up to nearly a whole turn.
constexpr std::array kLowestSteps{-0.7, 0.7 - 2 * kPi};
constexpr std::size_t kPowerFitPoints = 32;  // So few that the try costs little where it fails.
constexpr double kPowerFitError = 1e-9;
constexpr double kLargestPowerCell = 0.26;  // Of the region.
constexpr double kLeastHighRange = 12;
constexpr double kPowerSamples = 6;  // For each nat of the range.
constexpr double kMostPowerSamples = 700;
// Of the region. From here down, a cell that fails is tested for a jump, and is left if it has one.
constexpr double kLeastTroubledCell = 1.0 / 14;
constexpr double kLeastCell = 1e-9;
// Round zeros and poles the values vary no more as a cell shrinks. Round an essential singularity
// their logarithms grow without bound.
constexpr double kEssentialGrowth = 4;
constexpr double kEssentialLogRange = 250;
// A disc that is smaller, for each order of its root, has too few doubles on its edge.
constexpr double kResolutionOfDoubles = 5e-14;
constexpr double kSizeAtOrigin = 1e-3;  // Of the region: stands in for |z| there.

void absorb(CellFindings& whole, const CellFindings& part) {
  whole.unresolved.insert(whole.unresolved.end(), part.unresolved.begin(), part.unresolved.end());
  whole.least_pair = std::max(whole.least_pair, part.least_pair);
  whole.noise = std::max(whole.noise, part.noise);
}

/// A root near the cut is found from both sides, and may be a cluster from only one. The side that
/// has more of it counts.
std::vector<Root> joined_roots(const std::vector<Root>& first, const std::vector<Root>& second) {
  std::vector<bool> dropped(first.size());
  std::vector<Root> all;
  for (const Root& root : second) {
    const auto same = [&](const Root& x) {
      return x.order * root.order > 0 && same_root(x, root, kValueErrorMargin);
    };
    int order = 0;
    for (const Root& other : first) order += same(other) ? other.order : 0;
    if (std::abs(order) >= std::abs(root.order)) continue;
    for (std::size_t i = 0; i < first.size(); ++i) dropped[i] = dropped[i] || same(first[i]);
    all.push_back(root);
  }
  for (std::size_t i = 0; i < first.size(); ++i) {
    if (!dropped[i]) all.push_back(first[i]);
  }
  return all;
}

}  // namespace

FitCell::FitCell(Patch patch, std::vector<Root> known, const Parent& parent, SearchContext& context)
    : patch_(std::move(patch)),
      known_(std::move(known)),
      parent_(parent),
      context_(context),
      samples_(std::max(parent.magnifies ? 0 : parent.samples / 2, kFirstSamples)) {
  while (samples_ < 6 * std::abs(parent.order.value_or(0))) samples_ *= 2;
  // A root far away is a smooth factor, which the fit takes with the rest.
  std::erase_if(known_,
                [&](const Root& x) { return patch_.region().depth(x.z) < -2 * patch_.size(); });
}

bool FitCell::advance() {
  for (bool moved = true; moved;) {
    throw_if_stopped();
    switch (stage_) {
      case Stage::kAsk:
        moved = ask();
        break;
      case Stage::kFit:
        moved = fit();
        break;
      case Stage::kTestNoise:
        moved = test_noise();
        break;
      case Stage::kInquire:
        moved = inquire();
        break;
      case Stage::kDiagnose:
        moved = diagnose();
        break;
      case Stage::kHalves:
        moved = gather_halves();
        break;
      case Stage::kEnded:
      case Stage::kGaveUp:
        edge_.reset();
        return true;
    }
  }
  return false;
}

double FitCell::resolution(Complex z, int order) const {
  return kResolutionOfDoubles * std::max(1, std::abs(order)) *
         (std::abs(z) + kSizeAtOrigin * context_.size);
}

double FitCell::room_round(Complex z) const { return context_.region.depth(z) + context_.margin; }

std::vector<Root> FitCell::all_known() const {
  std::vector<Root> all = known_;
  all.insert(all.end(), findings_.roots.begin(), findings_.roots.end());
  return all;
}

bool FitCell::ask() {
  patch_.sample(samples_);
  std::vector<Complex> points;
  for (const std::vector<Complex>& loop : patch_.loops())
    points.insert(points.end(), loop.begin(), loop.end());
  stage_ = Stage::kFit;
  if (context_.table.want(points)) return false;
  leave({context_.at_limit, patch_.centre()});
  return true;
}

bool FitCell::fit() {
  const double aim = fits_ > 0 ? fit_error_ : std::max(kAimOfFit, context_.given_noise);
  const Edge& edge = edge_.emplace(patch_, context_.table, all_known(), aim);
  if (edge.fault().obstacle != Obstacle::kNone) {
    cut_or_leave(edge.fault());
  } else if (parent_.order && fits_ == 0 &&
             edge.winding_without({{patch_.centre(), 0, *parent_.order, false, {}}}) != 0) {
    stage_ = Stage::kGaveUp;
  } else if (edge.log_range() > kEssentialLogRange + kEssentialGrowth * parent_.least_log_range) {
    leave({Obstacle::kEssential, patch_.centre()});
  } else if (std::ranges::none_of(kLowestSteps,
                                  [&](double step) { return fit_as_power(step, aim); })) {
    return fit_as_rational(aim);
  }
  return true;
}

// A root of a high order m needs a high degree, and its values differ too widely. But if it is
// alone, the m-th root of the function is analytic, and has a simple one.
bool FitCell::fit_as_power(double lowest_step, double aim) {
  if (edge_->log_range() < kLeastPowerRange && !parent_.magnifies) return false;
  const auto [order, points] = edge_->as_power(lowest_step, kPowerFitPoints);
  if (std::abs(order) < kLeastHighOrder) return false;
  const RationalFit fit = fit_rational(points, aim);
  if (!(fit.error < kPowerFitError)) return false;
  const double error = std::max(aim, fit.error);
  Candidates found = candidates_of(fit, patch_, *edge_, error, 0);
  if (found.inside.size() != 1 || !found.inside[0].simple() || !found.beside.empty()) return false;
  Candidate& root = found.inside[0];
  const int count = std::abs(order);
  root.error_as_one = root.radius;
  root.radius = patch_.size() * std::pow(kPairMargin * count * error, 1.0 / count);
  (order > 0 ? root.zeros : root.poles) = count;
  accept(error * count, std::move(found));
  return true;
}

bool FitCell::fit_as_rational(double aim) {
  const Edge& edge = *edge_;
  // Values that differ as widely as they did in much larger cells may be those of a high power,
  // whose
  // phase needs more samples to be followed.
  if (patch_.size() < kLargestPowerCell * context_.size && fits_ == 0 && !parent_.magnifies &&
      edge.log_range() > std::max(kLeastHighRange, parent_.least_log_range) &&
      samples_ < std::min(kPowerSamples * edge.log_range(), kMostPowerSamples)) {
    samples_ *= 2;
    stage_ = Stage::kAsk;
    return true;
  }
  const bool wild = edge.wild_part() > kHopelessWildPart;
  if (edge.log_range() > kWidestLogRange || (samples_ > kMostSamples && !parent_.order) ||
      (wild && 2 * samples_ >= kMostSamples && !parent_.order)) {
    cut();
    return true;
  }
  fit_ = fit_rational(edge.points(), aim);
  const double enough = fits_ > 0 ? kGivenNoiseCover * fit_error_
                                  : std::max(kGoodFit, kGivenNoiseCover * context_.given_noise);
  const bool level = fits_ == 0 && fit_.levelled && samples_ > kFirstSamples;
  if (fit_.error <= enough || (level && (parent_.magnifies || is_level_of_parent()))) {
    accept_rational();
  } else if (level) {
    noise_test_ = noise_test_points(patch_, edge);
    stage_ = Stage::kTestNoise;
    if (context_.table.want(noise_test_)) return false;
    leave({context_.at_limit, patch_.centre()});
  } else {
    sample_more_or_cut();
  }
  return true;
}

// A fit also stands still before a small feature that its samples do not resolve. Noise differs
// from that in two ways: it shows between points that are very close, or else it stays as cells are
// cut.
bool FitCell::is_level_of_parent() const {
  return std::ranges::all_of(parent_.levels, [&](double level) {
    return level < 10 * fit_.error && fit_.error < 10 * level;
  });
}

bool FitCell::test_noise() {
  if (shows_noise(noise_test_, context_.table, fit_.error)) {
    accept_rational();
  } else {
    cut();
  }
  return true;
}

void FitCell::accept_rational() {
  const double error =
      std::max({fit_.error, kAimOfFit, context_.given_noise, fits_ > 0 ? fit_error_ : 0});
  accept(error, candidates_of(fit_, patch_, *edge_, error, resolution(patch_.centre(), 1) / 8));
}

void FitCell::accept(double error, Candidates candidates) {
  ++fits_;
  fit_error_ = error;
  noisy_ = fit_error_ > kGoodFit || context_.given_noise > 0;
  const double view =
      std::max(patch_.thickness(), 4 * patch_.size() / std::sqrt(static_cast<double>(samples_)));
  findings_.least_pair =
      std::max(findings_.least_pair, 2 * kPairMargin * fit_error_ * edge_->blur() * view);
  if (noisy_ && !parent_.magnifies) findings_.noise = fit_error_;
  beside_ = std::move(candidates.beside);
  older_roots_ = findings_.roots.size();
  inquiries_.clear();
  for (const Candidate& candidate : candidates.inside) inquiries_.push_back({candidate});
  begin_inquiries();
}

bool FitCell::inquire() {
  bool ended = true;
  for (Inquiry& inquiry : inquiries_) ended = advance_inquiry(inquiry) && ended;
  if (!ended) return false;
  const bool gained = findings_.roots.size() > older_roots_;
  older_roots_ -= std::erase_if(findings_.roots, [](const Root& x) { return x.order == 0; });
  // Roots that are close together can stand in for a pair beside them, until they are divided out.
  const bool crowded = std::ranges::any_of(inquiries_, [&](const Inquiry& x) {
    return x.candidate.radius >
           kCrowdedRadius *
               std::max(fit_error_ * edge_->view_distance(x.candidate.z), x.found_error);
  });
  if (!findings_.unresolved.empty()) {
    // Nothing is claimed of the rest, since its count cannot be checked.
    Obstruction obstruction = findings_.unresolved[0].obstruction;
    findings_.unresolved.clear();
    obstruction.obstacle == context_.at_limit ? leave(obstruction) : cut_or_leave(obstruction);
  } else if (std::ranges::all_of(inquiries_, &Inquiry::as_fitted) && !(crowded && fits_ == 1)) {
    check_count();
  } else if (gained && fits_ < kMostFits) {
    stage_ = Stage::kFit;
  } else {
    cut();
  }
  inquiries_.clear();
  return true;
}

void FitCell::check_count() {
  std::vector<Root> roots = beside_;
  roots.insert(roots.end(), findings_.roots.begin() + static_cast<std::ptrdiff_t>(older_roots_),
               findings_.roots.end());
  const auto rest = edge_->winding_without(roots);
  if (rest == 0) {
    stage_ = Stage::kEnded;
  } else {
    rest ? cut() : sample_more_or_cut();
  }
}

void FitCell::sample_more_or_cut() {
  if (samples_ >= kMostSamples) return cut();
  samples_ *= 2;
  stage_ = Stage::kAsk;
}

void FitCell::cut() {
  if (parent_.magnifies) {
    stage_ = Stage::kGaveUp;
  } else if (patch_.size() <
             std::max(kLeastCell * context_.size, 1e3 * resolution(patch_.centre(), 1))) {
    leave({Obstacle::kZeroOrPole, patch_.centre()});
  } else if (patch_.size() < kLeastTroubledCell * context_.size && fits_ == 0) {
    jump_.emplace(edge_->steepest_step());
    stage_ = Stage::kDiagnose;
  } else {
    stage_ = Stage::kHalves;
  }
}

void FitCell::cut_or_leave(const Obstruction& obstruction) {
  if (parent_.magnifies) {
    stage_ = Stage::kGaveUp;
  } else if (patch_.size() < kLeastTroubledCell * context_.size) {
    leave(obstruction);
  } else {
    stage_ = Stage::kHalves;
  }
}

void FitCell::leave(const Obstruction& obstruction) {
  findings_.unresolved.push_back({patch_.region().box, obstruction});
  stage_ = Stage::kEnded;
}

bool FitCell::diagnose() {
  if (!jump_->advance(context_.table)) return false;
  if (jump_->finding().obstacle == Obstacle::kNone) {
    stage_ = Stage::kHalves;
  } else {
    leave(jump_->finding());
  }
  return true;
}

bool FitCell::gather_halves() {
  if (halves_.empty()) {
    Parent above{{fit_.levelled ? fit_.error : kInfinity, parent_.levels[0]},
                 parent_.least_log_range,
                 std::min(samples_, kMostSamples)};
    if (edge_->fault().obstacle == Obstacle::kNone)
      above.least_log_range = std::min(above.least_log_range, edge_->log_range());
    edge_.reset();
    // The halves find their roots anew: one that this cell left in doubt must not be divided out.
    findings_ = {};
    const auto [first, second] = patch_.halves();
    for (const Patch& half : {first, second})
      halves_.push_back(std::make_unique<FitCell>(half, known_, above, context_));
  }
  const bool first_ended = halves_[0]->advance();
  // Near the user's limit, a few finished cells are worth more than many that are begun.
  if (!first_ended && context_.at_limit == Obstacle::kValueLimit && context_.table.half_spent())
    return false;
  if (!halves_[1]->advance() || !first_ended) return false;
  findings_.roots = joined_roots(halves_[0]->findings().roots, halves_[1]->findings().roots);
  for (const auto& half : halves_) absorb(findings_, half->findings());
  halves_.clear();
  stage_ = Stage::kEnded;
  return true;
}

}  // namespace qzeros
