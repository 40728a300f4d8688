// Hardy's function on the critical line, and heights below which the number of its zeros is known.
#pragma once

#include <cstdint>

#include "qzeros/zeta/shape.hpp"

namespace qzeros {

/// It is real, and has the zeros of ζ, or of a character's L.
struct Hardy {
  Hardy(Cutoff cutoff, double height);

  double t;
  double value;
  double error;
  double newton;  ///< A step towards a zero.
};

/// About where so many zeros lie below. For ζ it is the Gram point of the number `zeros` - 1.
double height_with(Cutoff cutoff, std::int64_t zeros);
/// About the number of zeros below a height.
double smooth_count(Cutoff cutoff, double height);

/// A height that is fixed for the cut-off, with the exact number of zeros below it.
struct Mark {
  std::int64_t place;  ///< The argument of `height_with`.
  Hardy z;
  std::int64_t below;
};

/// One with fewer zeros below it than `index`.
Mark mark_before(Cutoff cutoff, std::int64_t index);
/// The next one. `samples` gets points between the two, from which to look for changes of sign.
Mark mark_after(Cutoff cutoff, const Mark& mark, std::vector<Hardy>& samples);

}  // namespace qzeros
