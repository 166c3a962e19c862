// Tells whether a chain is still on its way up to the bulk, from its log densities in warm-up.
//
// In the bulk a chain is as likely to fall as to rise, so its log density goes no farther than a
// random walk with the same jumps would. That holds in any dimension, and in a funnel too.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mhmc/draws.hpp"

namespace mhmc {

class Ascent {
 public:
  /// Takes in a transition, which leaves the chain at the log density `height`.
  void observe(const TransitionInfo& info, double height);
  /// Ends a stretch of transitions.
  void judge();

  /// Whether the last three stretches or more each rose, and together by more than chance.
  bool is_steady() const;
  /// Whether such a rise has once taken long No-U-Turn trajectories. The chain then crawls along a
  /// narrow, curved ridge, and more of them would only cost time.
  bool is_hopeless() const { return hopeless_; }

 private:
  struct Jumps {
    double sum = 0;
    double squares = 0;
  };

  bool begun_ = false;
  double height_ = 0;
  Jumps stretch_;
  /// Over the stretches that have risen in a row.
  Jumps streak_;
  std::size_t rising_stretches_ = 0;
  std::size_t transitions_ = 0;
  std::uint64_t tree_steps_ = 0;
  bool hopeless_ = false;
};

}  // namespace mhmc
