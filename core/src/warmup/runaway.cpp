#include "warmup/runaway.hpp"

#include <cmath>

#include "validation.hpp"

namespace mhmc {
namespace {

constexpr double kRunawayDistance = 1e30;
/// Only above this is the density asked about far points, which a user's function may not expect.
constexpr double kSuspectLogDensity = 1e4;

bool keeps_rising(const Target& target, const Chains& chains, const Points& start,
                  std::size_t lane) {
  Points probe(target.dimension(), 1);
  LaneValues value(1);
  double highest = chains.phase.log_density.at(lane);
  double reach = 1;
  for (int attempt = 0; attempt < 15 && std::isfinite(highest); ++attempt) {
    reach *= 100;
    for (std::size_t i = 0; i < target.dimension(); ++i) {
      probe.at(0, i) =
          start.at(lane, i) + reach * (chains.phase.position.at(lane, i) - start.at(lane, i));
    }
    target.evaluate(probe, &value, nullptr);
    if (!(value.at(0) > highest)) {
      return false;
    }
    highest = value.at(0);
  }
  return true;
}

}  // namespace

void require_no_runaway(const Target& target, const Chains& chains, const Points& start,
                        bool look_ahead) {
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    const auto distance = [&](std::size_t i) {
      return std::abs(chains.phase.position.at(lane, i) - start.at(lane, i));
    };
    std::size_t farthest = 0;
    for (std::size_t i = 1; i < target.dimension(); ++i) {
      farthest = distance(i) > distance(farthest) ? i : farthest;
    }
    const bool suspect = look_ahead && chains.phase.log_density.at(lane) > kSuspectLogDensity;
    if (distance(farthest) > kRunawayDistance ||
        (suspect && keeps_rising(target, chains, start, lane))) {
      fail(ErrorCode::kImproperDensity,
           "target looks improper: in warm-up %s ran away and the density did not fall off. Make "
           "it fall to zero in every direction (check its sign, that it is the log of the density, "
           "and its priors), or give bounds.",
           target.names()[farthest].c_str());
    }
  }
}

}  // namespace mhmc
