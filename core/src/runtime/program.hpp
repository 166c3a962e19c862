// A graph with vectors, as a list of loops over rows.
//
// A program works on up to four points. Its loops over rows take one point at a time, with rows
// side by side in the lanes, so the cost of a chain does not depend on how many run beside it.
// Loops pass values to each other through an array, the memory, which begins with the point and the
// outputs. A vector is stored there only if something indexes it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "math/lane_set.hpp"
#include "runtime/tape.hpp"

namespace mhmc::formula {

/// Where a loop's rows are in memory. They begin at `address`, and follow each other unless an
/// `index` of the Columns gives each row's offset.
struct Slice {
  std::uint32_t address = 0;
  std::optional<std::uint32_t> index{};
};

/// Adds a loop's results to memory: row by row, or their sum, or the log of their product.
struct Accumulator {
  Slice to;
  Reduction reduction = Reduction::kNone;
};

struct Loop {
  std::size_t groups_at_once() const;
  std::size_t workspace() const;

  /// If there are no rows, the tape works on scalars of all the points at once, in the memory
  /// itself.
  std::size_t rows;
  Tape tape{};
  /// Where in memory the loop finds the values of the banks kScalars and kGathered.
  std::vector<std::uint32_t> scalars{};
  std::vector<Slice> gathered{};
  std::vector<Accumulator> accumulators{};
};

struct Program {
  /// The work for one point, as Target::operations counts it.
  double operations() const;

  std::vector<Loop> loops;
  std::size_t memory = 0;
  /// What the loops need after the memory.
  std::size_t workspace = 0;
};

/// A node whose values are added to memory from `address` on.
struct Output {
  NodeId node;
  std::uint32_t address;
};

/// The first `reserved` addresses hold the point and the outputs.
Program plan(Graph& graph, std::span<const Output> outputs, std::size_t reserved);

/// `memory` holds the points, and then zeros. Threads may share a program.
void run(const Program& program, const Columns& columns, Lanes* memory, LaneSet points);

}  // namespace mhmc::formula
