// A flat list of instructions, each of which runs over all the groups of a block.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "formula/graph.hpp"
#include "mhmc/points.hpp"

namespace mhmc::formula {

/// Instructions read positions and write results in place, so nothing is copied in or out.
enum class Bank : std::uint8_t {
  kNone,
  kConstants,
  kPositions,
  kRegisters,
  kValues,
  kGradients,
  // Those of a Loop.
  kColumns,
  kScalars,
  kGathered,
};

struct Slot {
  Bank bank = Bank::kNone;
  std::uint32_t index = 0;
};

/// Steps through the groups of one slot.
struct Cursor {
  const Lanes* at = nullptr;
  std::size_t stride = 0;

  MHMC_INLINE Lanes next() {
    const Lanes value = *at;
    at += stride;
    return value;
  }
};

class Banks {
 public:
  MHMC_INLINE Cursor& operator[](Bank bank) { return starts_[static_cast<std::size_t>(bank)]; }
  MHMC_INLINE Cursor at(Slot slot) const {
    const Cursor& start = starts_[static_cast<std::size_t>(slot.bank)];
    return {start.at + slot.index, start.stride};
  }

 private:
  std::array<Cursor, static_cast<std::size_t>(Bank::kGathered) + 1> starts_;
};

MHMC_INLINE Lanes absorbing_product(Lanes a, Lanes b) {
  return select(equal(a, 0) | equal(b, 0), 0, a * b);
}

struct Instruction {
  Operation operation;
  const Function* function;
  Slot result;
  Slot a;
  Slot b;
  Slot c;
};

struct Tape {
  std::vector<Instruction> instructions;
  std::vector<Lanes> constants;
  std::size_t register_count = 0;
};

/// Records only what the outputs need. `value` holds one node or none, and `gradient` one for each
/// coordinate or none.
Tape record(const Graph& graph, std::span<const NodeId> value, std::span<const NodeId> gradient);

/// `slots` comes with those of the nodes that are inputs, and leaves with those of the `results`.
Tape record(const Graph& graph, std::span<const NodeId> results, std::vector<Slot>& slots);

void run(const Tape& tape, const Banks& banks, std::size_t groups);

/// The outputs that the tape was recorded for must be given. Threads may share a tape.
void run(const Tape& tape, const Points& positions, LaneValues* values, Points* gradients);

}  // namespace mhmc::formula
