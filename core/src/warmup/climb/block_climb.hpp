// Warm-up's first stage: climbs the chains of a block, one after another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "kernels/chains.hpp"
#include "warmup/climb/climb.hpp"

namespace mhmc {

class BlockClimb {
 public:
  /// `first_chain` is the index of the block's first chain in the whole run.
  BlockClimb(const Target& target, std::uint64_t seed, std::size_t first_chain, bool restarts)
      : target_(target), seed_(seed), first_chain_(first_chain), restarts_(restarts) {}

  /// True once every chain has been moved to the end of its climb.
  bool resume(Chains& chains, std::size_t& budget) {
    for (; scales_.size() < chains.size(); --budget) {
      if (budget == 0) return false;
      const std::size_t lane = scales_.size();
      if (!climb_) {
        std::vector<double> start(target_.dimension());
        chains.phase.position.read(lane, start.data());
        climb_.emplace(target_, start, seed_, first_chain_ + lane, restarts_);
      }
      if (climb_->step()) {
        chains.phase.position.write(lane, climb_->position().data());
        scales_.push_back(climb_->scales());
        climb_.reset();
      }
    }
    chains.phase.evaluate(target_);
    return true;
  }

  const std::vector<double>& scales(std::size_t lane) const { return scales_[lane]; }

 private:
  const Target& target_;
  std::uint64_t seed_;
  std::size_t first_chain_;
  bool restarts_;
  std::optional<Climb> climb_;
  /// Of the chains that have finished.
  std::vector<std::vector<double>> scales_;
};

}  // namespace mhmc
