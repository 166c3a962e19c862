// Four generators side by side. Each lane gives the numbers of a Random of its own.
#pragma once

#include <array>
#include <cstdint>
#include <span>

#include "mhmc/random.hpp"

namespace mhmc {

class LaneRandom {
 public:
  /// For the four indices from `first_index` on.
  LaneRandom(std::uint64_t seed, std::uint64_t first_index, Stream stream);

  /// Only the lanes in `which` use up a number. The others show their next one.
  Lanes uniform(const Mask& which);
  void normals(std::span<Lanes> out, const Mask& which);

  /// One lane's generator, for work that goes lane by lane.
  Random get(std::size_t lane) const;
  void set(std::size_t lane, const Random& random);

 private:
  std::array<Mask, 4> state_;
};

}  // namespace mhmc
