// The data that a graph's vector nodes refer to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mhmc/lanes.hpp"

namespace mhmc::formula {

/// For each row, the position of an element in a vector.
using Index = std::vector<std::uint32_t>;

struct Columns {
  /// Returns where the column begins in `groups`. Its last row is repeated to fill its last group.
  std::uint32_t add(std::span<const double> values);
  /// Returns its position in `indices`, where equal indices are kept only once.
  std::uint32_t add(Index index);

  /// Rows lie side by side in the lanes.
  std::vector<Lanes> groups;
  std::vector<Index> indices;
};

}  // namespace mhmc::formula
