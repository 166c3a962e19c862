// Working space for a target's `evaluate`, which is const and must not allocate.
#pragma once

#include <cstddef>

#include "mhmc/points.hpp"

namespace mhmc {

/// Points on loan from a pool that each thread keeps, so targets can be shared and can be nested.
class Scratch {
 public:
  Scratch(std::size_t dimension, std::size_t groups);
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;
  ~Scratch();

  struct Loan;

  Points& points;
  LaneValues& values;
};

}  // namespace mhmc
