// A graph with vectors, as a list of loops over rows.
//
// A program works on up to four points. Its loops over rows take one point at a time, with rows
// side by side in the lanes, so a chain costs the same alone as in company. Loops talk through a
// list of numbers, the memory, that begins with the point and the outputs. Nothing as long as the
// rows is stored, unless it is indexed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "math/lane_set.hpp"
#include "runtime/tape.hpp"

namespace mhmc::formula {

/// A loop's rows in memory: from `place` on, or where an index of the Columns says from there.
struct Stretch {
  std::uint32_t place = 0;
  std::optional<std::uint32_t> index{};
};

/// Adds a loop's results to memory: row by row, or their sum, or the log of their product.
struct Sink {
  Stretch to;
  Fold fold = Fold::kNone;
};

struct Loop {
  std::size_t groups_at_once() const;
  std::size_t workspace() const;

  /// With none, the tape works on scalars of all the points at once, in the memory itself.
  std::size_t rows;
  Tape tape{};
  /// The places of the banks kScalars and kGathered.
  std::vector<std::uint32_t> scalars{};
  std::vector<Stretch> gathered{};
  std::vector<Sink> sinks{};
};

struct Program {
  std::vector<Loop> loops;
  std::size_t memory = 0;
  /// What the loops need after the memory.
  std::size_t workspace = 0;
};

/// A node whose values are added to memory from `place` on.
struct Output {
  NodeId node;
  std::uint32_t place;
};

/// The first `reserved` places hold the point and the outputs.
Program plan(Graph& graph, std::span<const Output> outputs, std::size_t reserved);

/// `memory` holds the points, and then zeros. Threads may share a program.
void run(const Program& program, const Columns& columns, Lanes* memory, LaneSet points);

}  // namespace mhmc::formula
