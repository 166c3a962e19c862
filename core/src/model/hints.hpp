// Reads from a model where its parameters are likely to lie: by their priors, and by the data.
#pragma once

#include "model/posterior.hpp"
#include "targets/hints.hpp"

namespace mhmc::formula {

/// `formula` holds the posterior's bounds. It adds nodes to the posterior's graph.
Hints hints_of(Posterior& posterior, const Formula& formula);

}  // namespace mhmc::formula
