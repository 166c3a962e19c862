// The data that a graph's vector nodes refer to.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mhmc/lanes.hpp"

namespace mhmc::formula {

/// For each row, a place in a vector.
using Index = std::vector<std::uint32_t>;

struct Columns {
  /// Returns the place of the column's first group of rows. Its last group repeats its last row.
  std::uint32_t add(std::span<const double> values);
  /// Equal indices are kept once.
  std::uint32_t add(Index index);

  /// Rows lie side by side in the lanes.
  std::vector<Lanes> groups;
  std::vector<Index> indices;
};

}  // namespace mhmc::formula
