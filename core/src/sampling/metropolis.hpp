// Algorithm 1 of the paper: a trajectory of fixed length, then accept or reject.
#pragma once

#include <cstddef>

#include "sampling/kernel.hpp"

namespace mhmc {

class MetropolisKernel final : public Kernel {
 public:
  MetropolisKernel(const Chains& chains, std::size_t steps, double jitter);

  bool transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                  Observer* observer) override;

 private:
  void report(Chains& chains, std::size_t group, Lanes error, Lanes acceptance, Mask accept) const;

  std::size_t steps_;
  double jitter_;
  std::size_t steps_left_ = 0;
  Phase proposal_;
  LaneValues start_energy_;
  LaneValues step_size_;
};

}  // namespace mhmc
