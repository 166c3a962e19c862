// Tells whether a chain is still on its way up to the bulk, from its log densities in warm-up.
//
// In the bulk a chain is as likely to fall as to rise, so its log density goes no farther than a
// random walk with the same jumps would. That holds in any dimension, and in a funnel too.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mhmc/draws.hpp"

namespace mhmc {

class Trend {
 public:
  /// Takes in a transition, which leaves the chain at `log_density`.
  void observe(const TransitionInfo& info, double log_density);
  /// Ends a batch of transitions.
  void end_batch();

  /// Whether the last three batches or more each rose, and together by more than chance.
  bool is_rising() const;
  /// Whether the chain has ever been rising in spite of long No-U-Turn trajectories. It is then
  /// crawling along a narrow, curved ridge, where more long trajectories would only cost time.
  bool is_crawling() const { return is_crawling_; }

 private:
  struct Jumps {
    double sum = 0;
    double squares = 0;
  };

  bool begun_ = false;
  double log_density_ = 0;
  Jumps batch_;
  /// Over the batches that have risen in a row.
  Jumps streak_;
  std::size_t rising_batches_ = 0;
  std::size_t transitions_ = 0;
  std::uint64_t tree_steps_ = 0;
  bool is_crawling_ = false;
};

}  // namespace mhmc
