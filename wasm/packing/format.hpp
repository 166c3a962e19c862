// What packing and unpacking share. Packed bytes are the module's size, in four bytes, and then one
// arithmetic code: of each field's frequencies, and of the module with each function's size moved
// behind its body, which foretells it. Only the build that packs them reads them.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "byte_model.hpp"

namespace mhmc::packing {

using Buffer = std::array<std::uint8_t, 2 * kMaxModuleBytes>;

/// The next byte of `number` in LEB128, which is then taken off it.
inline std::uint8_t take_leb_byte(std::size_t& number) {
  const std::size_t low = number % 128;
  number /= 128;
  return low + (number > 0 ? 128 : 0);
}

/// `code_level(field, value, known)` returns 0 for a value that never occurs, and else 1 more than
/// the logarithm of its count to base 4.
template <class CodeLevel>
void plant_trees(ByteModel& model, CodeLevel code_level) {
  Frequencies frequencies{};
  for (int level = 0; level < 16; ++level) frequencies[level] = 1;
  model.plant_tree(kFrequency, frequencies);
  Known known{};
  for (int field = 0; field < kFrequency; ++field) {
    for (int value = 0; value < 256; ++value) {
      const std::uint8_t level = code_level(field, value, known);
      frequencies[value] = level > 0 ? 1U << 2 * (level - 1) : 0;
      known.features[kByte + 1] = known.features[kByte];
      known.features[kByte] = level;
    }
    model.plant_tree(static_cast<Field>(field), frequencies);
  }
}

}  // namespace mhmc::packing
