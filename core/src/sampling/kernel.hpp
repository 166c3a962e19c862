// A Markov transition for a block of chains.
#pragma once

#include <cstddef>

#include "mhmc/integrator.hpp"
#include "sampling/chains.hpp"

namespace mhmc {

class Kernel {
 public:
  virtual ~Kernel() = default;

  /// Moves each chain once and fills `chains.info`. Leapfrog steps are paid from `budget`; if that
  /// runs out, the result is false and the next call goes on from the same place.
  virtual bool transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                          Observer* observer) = 0;
};

}  // namespace mhmc
