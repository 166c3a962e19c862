// Some of the lanes of a block.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mhmc/lanes.hpp"

namespace mhmc {

/// Bit k stands for lane k.
using LaneSet = std::uint32_t;

constexpr LaneSet only_lane(std::size_t lane) { return LaneSet{1} << lane; }

constexpr LaneSet first_lanes(std::size_t count) { return (LaneSet{1} << count) - 1; }

constexpr LaneSet lanes_of_group(std::size_t group) {
  return first_lanes(kLaneCount) << (group * kLaneCount);
}

inline constexpr Mask kLaneBits{detail::BitPack{1, 2}, detail::BitPack{4, 8}};

MHMC_INLINE Mask mask_of(LaneSet lanes, std::size_t group) {
  const Mask bits = Mask(lanes >> (group * kLaneCount)) & kLaneBits;
  return from_bits(bits | to_bits(1.0)) > 1;
}

MHMC_INLINE LaneSet set_of(Mask mask, std::size_t group) {
  mask = mask & kLaneBits;
  const detail::BitPack bits = mask.low | mask.high;
  return static_cast<LaneSet>(bits[0] | bits[1]) << (group * kLaneCount);
}

/// Counts through the lanes of a set, in a range-based for.
struct LaneRange {
  LaneSet rest;

  MHMC_INLINE LaneRange begin() const { return *this; }
  MHMC_INLINE static LaneRange end() { return {0}; }
  MHMC_INLINE bool operator!=(LaneRange other) const { return rest != other.rest; }
  MHMC_INLINE std::size_t operator*() const { return __builtin_ctz(rest); }
  MHMC_INLINE void operator++() { rest &= rest - 1; }
};

MHMC_INLINE LaneRange each_lane(LaneSet lanes) { return {lanes}; }

}  // namespace mhmc
