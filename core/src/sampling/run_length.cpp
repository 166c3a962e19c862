#include "mhmc/run_length.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "diagnostics/rough_mixing.hpp"
#include "mhmc/diagnostics.hpp"
#include "mhmc/lanes.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

using diagnostics::MixingLevel;

/// About two seconds of one core.
constexpr double kSpareOperations = 1e10;

/// The thresholds of Vehtari et al. (2021), at which a run is warned of.
constexpr MixingLevel kUnwarned{1.01, 400};
/// A run that stopped as soon as it passed those would often have passed by luck.
constexpr MixingLevel kWithMargin{1.007, 800};
/// Where the curvature varies, the tails are slow to enter and to leave. A run that has not been
/// there yet is the one that looks mixed soonest, and its MCSE is far too small.
constexpr MixingLevel kWithSlowTails{1.007, 1600};

/// R-hat needs an ESS of about 100 a chain. A run goes on while half of that is within its reach.
constexpr double kLeastReachableEss = 50;

/// What the rough figures must show before the exact ones are skipped.
MixingLevel beyond_doubt(const MixingLevel& goal) {
  return {1 + 0.7 * (goal.rhat - 1), 2 * goal.ess};
}

/// Whether some chains lie apart from the rest, by over half of the widest chain's range. Between
/// normal modes that is ten standard deviations, which a chain would take millions of draws to
/// cross.
bool lie_far_apart(std::span<const double> draws, std::size_t chains) {
  const std::size_t length = draws.size() / chains;
  std::vector<double> lows;
  std::vector<double> highs;
  double widest = 0;
  for (std::size_t chain = 0; chain < chains; ++chain) {
    const std::span<const double> own = draws.subspan(chain * length, length);
    lows.push_back(*std::min_element(own.begin(), own.end()));
    highs.push_back(*std::max_element(own.begin(), own.end()));
    widest = std::max(widest, highs.back() - lows.back());
  }
  return *std::max_element(lows.begin(), lows.end()) -
             *std::min_element(highs.begin(), highs.end()) >
         widest / 2;
}

}  // namespace

std::size_t affordable_thin(const RunCost& cost) {
  // Lanes that hold no chain take as long as the others.
  const double padding =
      static_cast<double>(std::max(cost.chains, kLaneCount)) / static_cast<double>(cost.chains);
  const double first_round = padding * cost.operations / static_cast<double>(cost.thin);
  require_positive("operations", first_round);
  const double own_cost = 1 + static_cast<double>(cost.warmup) / static_cast<double>(cost.draws);
  const double rounds = 1 + std::max(kSpareOperations / first_round, own_cost);
  std::size_t thin = 1;
  while (2 * static_cast<double>(thin) <= std::min(rounds, 1e6)) thin *= 2;
  return thin;
}

MixingVerdict judge_mixing(std::span<const double> draws, std::size_t chains, std::size_t thin,
                           std::size_t most_thin, bool has_adaptive_steps) {
  require_count("chains", chains, draws.size());
  const MixingLevel usual = thin == 1 ? kUnwarned : kWithMargin;
  const MixingLevel goal = has_adaptive_steps ? kWithSlowTails : usual;
  if (diagnostics::rough_mixing(draws, chains).reaches(beyond_doubt(goal))) {
    return MixingVerdict::kMixed;
  }
  const Diagnostics exact = diagnose(draws, chains);
  // std::min passes over a tail's NaN, and keeps that of a frozen chain's bulk.
  const MixingLevel level{exact.rhat, std::min(exact.ess_bulk, exact.ess_tail)};
  if (level.reaches(goal)) return MixingVerdict::kMixed;

  // At best the ESS grows in proportion to the length of the run.
  const double reachable = level.ess * static_cast<double>(most_thin) / static_cast<double>(thin);
  const bool has_hope = reachable >= kLeastReachableEss * static_cast<double>(chains) &&
                        !lie_far_apart(draws, chains);
  return has_hope ? MixingVerdict::kUnmixed : MixingVerdict::kHopeless;
}

}  // namespace mhmc
