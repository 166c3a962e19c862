// R-hat and the effective sample size in one pass, at a small fraction of the cost of ranking.
#pragma once

#include <cstddef>
#include <span>

namespace mhmc::diagnostics {

/// The greatest R-hat and the least effective sample size of some series.
struct MixingLevel {
  double rhat;
  double ess;

  bool reaches(const MixingLevel& goal) const { return rhat <= goal.rhat && ess >= goal.ess; }
};

/// Stands in for `diagnose`, with clipping in place of ranks and batch means in place of
/// autocorrelations. For 4,000 draws its ESS errs by about a fifth. The ESS is 0 if it cannot tell,
/// as when a chain's length is no multiple of 200.
MixingLevel rough_mixing(std::span<const double> draws, std::size_t chains);

}  // namespace mhmc::diagnostics
