// The discrete spectrum of the focusing Zakharov-Shabat problem v' = [-iζ, q; -conj(q), iζ] v: the
// zeros of its scattering coefficient a(ζ) above the real axis.
#pragma once

#include "qzeros/solver/finder.hpp"
#include "soliton/pulse.hpp"

namespace qzeros::soliton {

struct Spectrum {
  Findings findings;    ///< A simple root has a' and its norming constant.
  std::string balance;  ///< How the energy is shared, in words.
};

/// `region` is that of the pulse.
Spectrum spectrum_of(const Pulse& pulse, const Box& region);

}  // namespace qzeros::soliton
