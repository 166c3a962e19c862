// Takes one block of chains through warm-up, thinning and drawing.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <vector>

#include "mhmc/sampler.hpp"
#include "sampling/chains.hpp"
#include "sampling/kernel.hpp"

namespace mhmc {

class ChainBlock {
 public:
  /// Holds chains `first` to `first + count` of a sampler.
  ChainBlock(const Target& target, const SamplerSettings& settings, std::size_t first,
             std::size_t count);

  void set(const KernelSettings& settings);

  void begin_batch() { drawn_ = 0; }
  /// Fills this block's chains of `draws`. False if the budget ran out first.
  bool fill(Draws& draws, std::size_t& budget);
  void step(std::size_t subdivisions, std::vector<Transition>& out);

  const KernelSettings& settings() const { return settings_; }
  const Totals& totals(std::size_t lane) const { return totals_[lane]; }
  std::uint64_t progress() const { return transitions_ * chains_.size(); }

 private:
  bool warm_up(std::size_t& budget);
  bool transition(std::size_t& budget, Observer* observer);

  const Target& target_;
  std::size_t first_;
  std::size_t warmup_;
  std::size_t thin_;
  KernelSettings settings_;
  Chains chains_;
  std::unique_ptr<Integrator> integrator_;
  std::unique_ptr<Kernel> kernel_;
  std::vector<Totals> totals_;
  std::uint64_t transitions_ = 0;
  std::size_t since_kept_ = 0;
  std::size_t drawn_ = 0;
};

}  // namespace mhmc
