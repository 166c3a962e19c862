// The proposal distribution: many particles that leave one point with random momenta.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "mhmc/integrator.hpp"
#include "mhmc/targets.hpp"

namespace mhmc {

struct ProposalSettings {
  Dynamics dynamics{};
  double step_size = 0;
  std::size_t count = 0;
  std::uint64_t seed = 0;
  /// 1 for G, -1 for -G, and 0 for G on even particles and -G on odd ones.
  int sign = 1;
  /// As in KernelSettings, over a trajectory of `tempered_steps`.
  double tempering = 1;
  std::size_t tempered_steps = 0;
  /// Names a kernel, such as "random-walk", whose one transition is the cloud's only step.
  std::string kernel{};
};

struct Proposals {
  /// Row by row. A divergent particle is shown at the start, where its chain would stay.
  std::vector<double> positions;
  std::vector<double> acceptance;
  std::vector<std::uint8_t> divergent;
};

class KernelCloud;

class ProposalCloud {
 public:
  ProposalCloud(TargetPointer target, const ProposalSettings& settings,
                std::span<const double> position);

  /// Puts every particle at `position` with the momentum that it first drew.
  void restart(std::span<const double> position);

  /// Gives every particle `steps` more steps to take.
  void schedule(std::size_t steps);
  /// Takes scheduled steps, at most `budget` of a block. True when none is left.
  bool resume(std::size_t budget);
  void advance(std::size_t steps);

  const Proposals& read();

 private:
  struct Block {
    Points first_momentum;
    Phase phase;
    LaneValues start_energy;
    std::size_t steps_left;
    std::size_t steps_taken = 0;
  };

  TargetPointer target_;
  std::size_t count_;
  double tempering_;
  std::size_t tempered_steps_;
  /// If there is one, it does all the work.
  std::shared_ptr<KernelCloud> kernel_cloud_;
  bool scheduled_ = false;
  std::unique_ptr<Integrator> integrator_;
  std::vector<Block> blocks_;
  std::size_t next_block_ = 0;
  std::vector<double> start_;
  Proposals proposals_;
};

}  // namespace mhmc
