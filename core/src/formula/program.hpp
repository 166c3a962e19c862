// A graph with vectors, as a list of loops over rows.
//
// A program works on one point at a time, with rows side by side in the lanes, so it costs a chain
// the same alone as in company. Loops talk through a list of numbers, its memory, that begins with
// the point and the outputs. Nothing as long as the rows is stored, unless it is indexed.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "formula/tape.hpp"

namespace mhmc::formula {

/// A loop's rows in memory: from `place` on, or where an index of the Columns says from there.
struct Stretch {
  std::uint32_t place = 0;
  std::optional<std::uint32_t> index{};
};

/// Adds a loop's results to memory.
struct Sink {
  Stretch to;
  /// Whether all rows go to the first place. Each is then the product of `a` and `b`.
  bool sums = false;
  bool absorbs = false;
  Slot a{};
  Slot b{};
};

struct Loop {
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
};

/// A node whose values are added to memory from `place` on.
struct Output {
  NodeId node;
  std::uint32_t place;
};

/// The first `reserved` places hold the point and the outputs.
Program plan(Graph& graph, std::span<const Output> outputs, std::size_t reserved);

/// `memory` holds the point, and then zeros. Threads may share a program.
void run(const Program& program, const Columns& columns, double* memory);

/// Of a node that depends on data alone. A scalar has one.
std::vector<double> values_of(Graph& graph, NodeId data);

}  // namespace mhmc::formula
