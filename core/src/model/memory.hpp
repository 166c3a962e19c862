// Where a model's programs run.
#pragma once

#include "runtime/program.hpp"
#include "targets/scratch.hpp"

namespace mhmc::formula {

/// A program's memory, all zeros, with its workspace after it.
struct Memory : Scratch {
  explicit Memory(const Program& program) : Scratch(program.memory + program.workspace, 1) {
    // Adding to -0 changes nothing, and unlike 0 it is not left to a memset that goes byte by byte.
    for (std::size_t k = 0; k < program.memory; ++k) cells[k] = -0.0;
  }

  Lanes* cells = points[0];
};

}  // namespace mhmc::formula
