// The core time of a job on this processor, from a few seconds of its real tasks.
#pragma once

#include "qzeros/job/estimate.hpp"

namespace qzeros {

struct Trial {
  enum class Basis {
    kModel,    ///< Nothing was run.
    kWhole,    ///< The whole job ended within the trial.
    kSamples,  ///< Some tasks of each kind were timed.
    kAtLeast,  ///< No model knows the job, and a task outlasted the trial.
  };

  Estimate estimate;
  Basis basis = Basis::kModel;
};

/// Takes under five seconds, and writes nothing.
Trial try_job(const Job& job);

const char* describe(Trial::Basis basis);
/// By the names that a script sees; NaN for what cannot be known.
std::vector<std::pair<const char*, double>> figures_of(const Estimate& estimate);

}  // namespace qzeros
