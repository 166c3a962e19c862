// The state of a binary arithmetic coder: the numbers that the packed bytes may still stand for.
#pragma once

#include <cstdint>

namespace mhmc::packing {

struct Interval {
  /// The last number that stands for a 1, whose chance is in 65,536ths.
  std::uint32_t middle(std::uint32_t chance) const {
    return low + static_cast<std::uint32_t>(std::uint64_t{high - low} * chance >> 16);
  }

  /// Keeps the part for `bit`, and hands each leading byte that is then settled to `settle`.
  template <class Settle>
  void narrow(bool bit, std::uint32_t split, Settle settle) {
    high = bit ? split : high;
    low = bit ? low : split + 1;
    for (; (low ^ high) >> 24 == 0; low <<= 8, high = high << 8 | 255) settle(low >> 24);
  }

  std::uint32_t low;
  std::uint32_t high;
};

}  // namespace mhmc::packing
