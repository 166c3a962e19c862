// Tells an improper density by following the way that a chain has gone.
#pragma once

#include "kernels/chains.hpp"

namespace mhmc {

class RunawayWatch {
 public:
  RunawayWatch(const Target& target, const Chains& chains);

  /// Takes the chains' places as the bulk, from which later moves are measured.
  void anchor(const Chains& chains);
  /// Throws if a chain has gone a way along which the density never falls off. A way is followed
  /// only when the chain is farther out than ever before, so an ordinary target pays next to
  /// nothing.
  void check(const Chains& chains, std::size_t lane);

 private:
  void follow(const Chains& chains, std::size_t lane, std::size_t coordinate,
              bool also_whole_way) const;

  const Target& target_;
  Points anchors_;
  LaneValues anchor_heights_;
  /// The distance from the anchor at which each coordinate is next looked at.
  Points horizons_;
};

}  // namespace mhmc
