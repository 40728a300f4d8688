// The options --branches and --cross, and the sweep that they work on.
#pragma once

#include "qzeros/job/job.hpp"

namespace qzeros {

struct SweptValues {
  std::string name;
  std::vector<std::string> values;
};

/// The parameter of a formula that is swept, or else a or d.
SweptValues swept_values(const Job& job);

/// Needs the rest of the job. Throws InputError for what cannot be combined with them.
void read_branch_options(const Settings& settings, Job& job);

/// The signed distance of z from the line.
inline double level_of(CrossLine line, Complex z) {
  return (line.of_im ? z.imag() : z.real()) - line.at;
}

}  // namespace qzeros
