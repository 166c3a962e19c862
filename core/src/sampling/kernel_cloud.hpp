// What many chains at one point propose in one transition of a kernel.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <optional>
#include <span>

#include "kernels/kernel.hpp"
#include "mhmc/proposals.hpp"
#include "mhmc/starting_point.hpp"

namespace mhmc {

class KernelCloud final : Observer {
 public:
  KernelCloud(const TargetPointer& target, const ProposalSettings& settings);

  void restart(std::span<const double> position);
  bool resume(std::size_t budget);
  /// In the coordinates in which chains move. A chain that has yet to propose is at the start.
  const Proposals& proposals() const { return proposals_; }

 private:
  /// A transition's last point is its proposal.
  void visit(const Phase& phase, const LaneValues& /*steps*/) override { last_ = phase.position; }
  void begin_block();

  const Target& target_;
  KernelSettings settings_;
  const KernelType& type_;
  TargetPointer start_target_;
  std::uint64_t seed_;
  std::size_t count_;
  Start start_;
  std::size_t done_ = 0;
  std::optional<Chains> chains_;
  std::unique_ptr<Kernel> kernel_;
  Points last_{0, 0};
  Proposals proposals_;
};

}  // namespace mhmc
