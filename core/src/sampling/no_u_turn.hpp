// Multinomial No-U-Turn sampling (Hoffman and Gelman 2014; Betancourt 2017) under a field.
//
// Going backward is the inverse of a step, under the same G. The tree is then a stretch of one
// orbit of a volume-preserving map, and every point of it would have built the same tree. That is
// all the proof needs, so the field never has to flip.
#pragma once

#include <cstddef>
#include <vector>

#include "sampling/kernel.hpp"
#include "sampling/tree.hpp"

namespace mhmc {

class NoUTurnKernel final : public Kernel {
 public:
  NoUTurnKernel(const Chains& chains, std::size_t max_depth, double jitter);

  bool transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                  Observer* observer) override;

 private:
  void begin(Chains& chains);
  bool is_growing() const;

  double jitter_;
  TreePoints points_;
  std::vector<Tree> trees_;
  /// The subtree under way is to have 2^level leaves.
  std::size_t level_ = 0;
  std::size_t leaves_ = 0;
};

}  // namespace mhmc
