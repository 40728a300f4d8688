// The judge of a list of roots. The search only guesses; this decides, from the function, the zone
// and the list, and knows nothing of how the list was made.
//
// It divides the listed roots out of f. If the list is right, what is left has no zero and no pole,
// so its logarithm L is analytic. Then L can be followed round the edge and comes back to where it
// began. And whatever harmonic function is near Re L on the edge is as near to it inside.
#pragma once

#include "solver/values/error_model.hpp"
#include "solver/values/zone.hpp"

namespace qzeros {

/// The samples that every audit of a zone takes, whatever the list.
struct FirstSamples {
  std::vector<Complex> points;
  double widest_hole = 0;  ///< The diameter of the largest disc that holds none of them.
};

/// The corners, all sides with gaps of at most `resolution`, and so many points inside.
FirstSamples first_samples(const Zone& zone, double resolution, int inside);

/// What a search says of a function.
struct Claim {
  std::vector<Root> roots;  ///< All in the closed zone, and any number outside.
  Noise noise = {};
};

struct Objection {
  std::optional<Complex> where;  ///< Empty if only the count is wrong.
};

/// Uses all values of the table in the zone, and takes more where L changes fast. The edge must
/// have been sampled. Empty if it has no objection.
Steps<std::optional<Objection>> audit(Zone zone, Claim claim, ValueTable& table);

}  // namespace qzeros
