#include "solver/values/inquiry.hpp"

#include "solver/find/derivative.hpp"
#include "solver/find/same_root.hpp"
#include "solver/values/disc.hpp"
#include "solver/values/probes.hpp"

namespace qzeros {
namespace {

// A probe's circle is so many times the candidate's radius: wide enough for the noise, and so small
// that it tells a simple root from a double one with a pole beside it.
constexpr double kProbeRadii = 16;
constexpr double kMostProbe = 0.25;  // Of the clearance.
constexpr int kMostProbes = 3;
constexpr double kSmallerCircle = 30;  // Times the error; it must gain as much to be worth it.
constexpr double kAsFitted = 4;        // In radii of the candidate.
// On so small a circle some rounding errors stay the same, and are not measured. These bound them,
// in the candidate's radius and in the zone's size.
constexpr double kUnseenRounding = 0.005;
constexpr double kMostUnseenRounding = 20 * kEpsilon;
constexpr double kLeastBias = 1e-6;  // A lower level that a disc does not have is rounding.
// A probe that is so much noisier than the edge allows has more than one root in its circle.
constexpr double kSuspiciousError = 10;
constexpr double kDiscRadii = 2;      // A disc is so many times the radius of its candidate,
constexpr double kLargestDisc = 0.7;  // and at most this part of the zone, or it gains nothing.
constexpr double kGuessRadii = 300;   // Times the error of a root that may be one multiple root.
constexpr double kMultipleRadii =
    10;  // Within so many least radii, a cluster is one multiple root.
constexpr double kWidestCluster = 0.25;  // Of a parcel.
constexpr double kLogRangeOfDoubles = 600;
constexpr int kMostFits = 3;
// Times what the error of a fit moves a lone root, and times the error that a closer look has left.
constexpr double kCrowdedRadius = 4 * kPairMargin;

struct Answer {
  std::vector<Root> roots;
  bool as_fitted = false;
};

/// The look at one candidate: a probe if it is simple, and a disc round it if it is not or the
/// probe fails.
class Inquiry {
 public:
  Inquiry(const SearchContext& context, const Zone& zone, const FitModel& model,
          const Candidate& candidate, bool in_disc)
      : context_(context), zone_(zone), model_(model), c_(candidate), in_disc_(in_disc) {}

  static Steps<Answer> run(Inquiry inquiry);

 private:
  bool noisy() const { return model_.error() > kExactFit || context_.noise.stated(); }
  /// Whether the noise may be a solver's, which does not show from close by.
  bool biased() const { return model_.error() > kMostRounding || context_.noise.stated(); }
  double least() const;
  KnownPart others() const;
  Steps<Sighting> sight() const;
  std::optional<Answer> take(const Sighting& seen) const;
  Answer take(const Confirmed& disc) const;
  std::vector<double> disc_radii() const;
  Answer as_fitted() const;

  const SearchContext& context_;
  const Zone& zone_;
  const FitModel& model_;
  const Candidate& c_;
  bool in_disc_;
};

/// The smallest circle. Nearer to a root of a high order, the values would leave the doubles.
double Inquiry::least() const {
  const double radius = least_radius(c_.z, c_.zeros + c_.poles, context_.size);
  const Complex seen = model_.edge().weakest_point();
  const double size = context_.table.at(seen).value.log_abs();
  if (std::abs(c_.order()) < 2 || !(std::abs(size) < kLogRangeOfDoubles)) return radius;
  const double to_go = std::copysign(kLogRangeOfDoubles, c_.order()) + size;
  return std::max(radius, std::abs(seen - c_.z) * std::exp(-to_go / c_.order()));
}

KnownPart Inquiry::others() const {
  KnownPart others = model_.edge().known();
  const Candidates& all = model_.candidates();
  others.roots.insert(others.roots.end(), all.beside.begin(), all.beside.end());
  for (const Candidate& other : all.inside) {
    if (&other != &c_ && other.order() != 0)
      others.roots.push_back({other.z, 0, other.order(), false, {}});
  }
  return others;
}

Steps<Sighting> Inquiry::sight() const {
  const KnownPart rest = others();
  double radius = std::min(std::max(kProbeRadii * c_.radius, least()), kMostProbe * c_.clearance);
  bool slopes = context_.slopes;
  Complex guess = c_.z;
  Sighting best;
  for (int round = 0; round < kMostProbes; ++round) {
    const double room = context_.piece.room(guess);
    const auto beside = room < radius / 2 ? context_.piece.beside_cut(guess, radius) : std::nullopt;
    if (!beside) radius = std::min(radius, room);
    if (!(radius > (round == 0 ? least() / 8 : 0))) break;
    const Sighting seen =
        co_await probe(context_.table, beside.value_or(guess), radius, rest, c_.order(), slopes);
    if (seen.error == kInfinity) {
      if (!std::exchange(slopes, false)) break;
    } else if (std::abs(seen.z - std::exchange(guess, seen.z)) < radius / 2) {
      if (seen.error < best.error) best = seen;
      // The error may be that of the parabola, and then a smaller circle does better.
      const double smaller = kSmallerCircle * seen.error;
      if (seen.error < kSmallerCircle * kEpsilon * std::abs(guess) ||
          kSmallerCircle * smaller > radius || biased())
        break;
      radius = smaller;
    }
  }
  co_return best;
}

std::optional<Answer> Inquiry::take(const Sighting& seen) const {
  const double lone = model_.error() * model_.edge().view_distance(c_.z);
  const double expected =
      noisy() ? c_.radius : kAsFitted * lone + least_radius(c_.z, 1, context_.size) / 8;
  if (!(seen.error <= kSuspiciousError * expected)) return std::nullopt;
  double error = std::max(
      seen.error, std::min(kUnseenRounding * c_.radius, kMostUnseenRounding * zone_.size()));
  if (noisy() && !biased()) {
    error = std::max(error, std::min(c_.radius, kCrowdedRadius * lone));
  } else if (noisy()) {
    // The radius rests on the weakest value of the edge, which is too much for an absolute error.
    const Noise& stated = context_.noise;
    const bool absolute = stated.absolute > 0 && model_.meets_aim();
    error = std::max(error, c_.radius * (absolute ? stated.relative / model_.error() : 1));
    error += stated.absolute_shift(seen.log_slope);
  }
  const Derivative derivative = loosened(seen.derivative, 2 * error / seen.radius);
  return Answer{{{seen.z, error, c_.order(), false, {}, false, derivative}},
                std::abs(seen.z - c_.z) < kAsFitted * c_.radius + error};
}

Answer Inquiry::take(const Confirmed& disc) const {
  const bool smooth_bias =
      !in_disc_ && model_.error() > kLeastBias && 10 * disc.model.error() < model_.error();
  Answer answer{disc.roots};
  int zeros = 0, poles = 0;
  for (Root& root : answer.roots) {
    (root.order > 0 ? zeros : poles) += std::abs(root.order);
    if (!smooth_bias) continue;
    root.error = std::max(root.error, c_.radius);
    root.derivative = {};
  }
  answer.as_fitted = zeros == c_.zeros && poles == c_.poles && !c_.mixed();
  return answer;
}

/// In the order in which they are tried. One below the candidate's radius is a guess that it is one
/// multiple root.
std::vector<double> Inquiry::disc_radii() const {
  std::vector<double> radii;
  // Noise that the user states may be a smooth bias, which a closer look would take for the truth.
  if (!c_.mixed() && (context_.noise.stated() || (c_.radius < least() && !c_.simple())))
    return radii;
  const double room = context_.piece.room(c_.z);
  const double guess = std::max(kGuessRadii * c_.error_as_one, least());
  if (guess < std::min(c_.radius / 4, room)) radii.push_back(guess);
  double disc = std::max(kDiscRadii * c_.radius, least());
  // What looks like one root from the edge may be several within this distance.
  if (c_.simple()) {
    disc =
        std::max(disc, std::min(kAsFitted * std::sqrt(c_.radius * zone_.size()), c_.clearance / 2));
  }
  disc = std::min(disc, room);
  if (disc > 1.2 * c_.radius && disc < kLargestDisc * zone_.size()) radii.push_back(disc);
  return radii;
}

/// No closer look was possible. The edge still vouches for roots of one kind.
Answer Inquiry::as_fitted() const {
  const bool finest =
      c_.radius < kMultipleRadii * least_radius(c_.z, c_.zeros + c_.poles, context_.size);
  const auto opposite = [&](const Candidate& x) {
    return (c_.zeros > 0 ? x.poles : x.zeros) > 0 && std::abs(x.z - c_.z) < kAsFitted * c_.radius;
  };
  const bool narrow = in_disc_ || c_.radius < kWidestCluster * zone_.size();
  // A simple root comes here only if values near it have not borne out the fit.
  if (std::ranges::any_of(model_.candidates().inside, opposite) || !narrow ||
      (c_.simple() && !(finest && in_disc_)))
    return {};
  return {{{c_.z, c_.radius + kEpsilon * std::abs(c_.z), c_.order(), !c_.simple() && !finest, {}}},
          true};
}

Steps<Answer> Inquiry::run(Inquiry inquiry) {
  const Candidate& c = inquiry.c_;
  if (c.simple()) {
    const Sighting seen = co_await inquiry.sight();
    if (const auto answer = inquiry.take(seen)) co_return *answer;
  }
  const std::vector<double> radii = inquiry.disc_radii();
  for (const double radius : radii) {
    const Zone disc = Zone::disc(c.z, radius);
    const std::optional<int> order = radius < c.radius ? std::optional(c.order()) : std::nullopt;
    const std::optional<Confirmed> found =
        co_await search_disc(inquiry.context_, disc, inquiry.model_.edge().known().roots, order);
    if (found) co_return inquiry.take(*found);
  }
  co_return inquiry.as_fitted();
}

/// Adds the roots of one answer to those of its fit. Two inquiries may come to one root, and an
/// earlier fit may have taken several roots for one. False in those cases.
bool add_answer(const Answer& answer, std::vector<Root>& older, std::vector<Root>& fresh) {
  const std::vector<Root> others = fresh;
  bool plain = true;
  for (Root root : answer.roots) {
    for (Root& old : older) {
      if (old.order * root.order >= 0 || !same_root(old, root, kValueErrorMargin)) continue;
      const int both = std::abs(old.order) < std::abs(root.order) ? -old.order : root.order;
      old.order += both;
      root.order -= both;
      plain = false;
    }
    const auto same = [&](const Root& x) {
      return x.order * root.order > 0 && same_root(x, root, kValueErrorMargin);
    };
    if (root.order == 0 || std::ranges::any_of(others, same)) {
      plain = false;
    } else {
      fresh.push_back(root);
    }
  }
  return plain;
}

/// Roots that are close together can stand in for a pair beside them, until they are divided out.
bool is_crowded(const Candidate& c, const Answer& answer, const FitModel& model) {
  double error = model.error() * model.edge().view_distance(c.z);
  for (const Root& root : answer.roots) error = std::max(error, root.error);
  return !model.is_power() && c.radius > kCrowdedRadius * error;
}

Steps<std::optional<FitModel>> fit_again(const SearchContext& context, const Zone& zone,
                                         int samples, std::vector<Root> known, double error) {
  const Noise level{error};
  for (;; samples *= 2) {
    const Edge edge = co_await sample_edge(context, zone, samples, known, level);
    if (edge.fault().obstacle != Obstacle::kNone) co_return std::nullopt;
    if (auto power = FitModel::power(context, zone, edge)) co_return power;
    FitModel model = FitModel::rational(zone, edge);
    if (model.meets_aim()) {
      model.accept(context);
      co_return model;
    }
    if (samples >= kMostSamples) co_return std::nullopt;
  }
}

}  // namespace

Steps<std::optional<Confirmed>> confirm(const SearchContext& context, const Zone& zone, int samples,
                                        FitModel model, bool in_disc) {
  const std::vector<Root> known = model.edge().known().roots;
  const double view = std::max(zone.thickness(), 4 * zone.size() / std::sqrt(samples));
  std::vector<Root> roots;
  double least_pair = 0;
  for (int fits = 1;; ++fits) {
    least_pair = std::max(least_pair, 2 * kPairMargin * model.error() * model.edge().blur() * view);
    const std::vector<Candidate>& candidates = model.candidates().inside;
    std::vector<Steps<Answer>> inquiries;
    inquiries.reserve(candidates.size());
    for (const Candidate& c : candidates)
      inquiries.push_back(Inquiry::run({context, zone, model, c, in_disc}));
    const std::vector<Answer> answers = co_await together(std::move(inquiries));
    std::vector<Root> fresh;
    bool settled = true;
    for (std::size_t i = 0; i < answers.size(); ++i) {
      settled = add_answer(answers[i], roots, fresh) && answers[i].as_fitted && settled &&
                !(fits == 1 && is_crowded(candidates[i], answers[i], model));
    }
    std::erase_if(roots, [](const Root& x) { return x.order == 0; });
    roots.insert(roots.end(), fresh.begin(), fresh.end());
    if (settled) {
      for (Root& root : roots)
        root.derivative = best_of(root.derivative, model.derivative_at(root));
      co_return Confirmed{roots, model, least_pair};
    }
    if (fresh.empty() || fits == kMostFits) co_return std::nullopt;

    std::vector<Root> all = known;
    all.insert(all.end(), roots.begin(), roots.end());
    std::optional<FitModel> next = co_await fit_again(context, zone, samples, all, model.error());
    if (!next) co_return std::nullopt;
    model = std::move(*next);
  }
}

}  // namespace qzeros
