// Detects an improper density, by extending the direction in which a chain has moved far.
#pragma once

#include "kernels/chains.hpp"

namespace mhmc {

class ImproperCheck {
 public:
  ImproperCheck(const Target& target, const Chains& chains);

  /// Takes the chains' places as the bulk, from which later moves are measured.
  void restart(const Chains& chains);
  /// Throws if the density never falls off in the direction that a chain has moved. That is tested
  /// only when the chain is twice as far out as at the last test, so it costs next to nothing.
  void check(const Chains& chains, std::size_t lane);

 private:
  void check_rays(const Chains& chains, std::size_t lane, std::size_t coordinate,
                  bool also_whole_displacement) const;

  const Target& target_;
  /// Whether the target is a model that cannot be improper.
  bool is_proper_;
  Points origins_;
  LaneValues origin_log_densities_;
  /// The distance from its origin at which each coordinate is next tested.
  Points next_check_distances_;
};

}  // namespace mhmc
