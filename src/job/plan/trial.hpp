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

/// Takes under five seconds, and writes nothing. It forks, so call it before any computing thread
/// starts.
Trial try_job(const Job& job);

}  // namespace qzeros
