// Takes one chain from its start to the bulk before any transition, and finds the scales there.
//
// Rprop and L-BFGS take turns until neither gains. A second climb then begins far from the first
// one's end, in opposite directions for each pair of chains: without it, all chains would be drawn
// to the mode nearest the origin, and R-hat could not tell of another.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "warmup/climb/lbfgs.hpp"
#include "warmup/climb/rprop.hpp"

namespace mhmc {

class Climb {
 public:
  /// Unless `restarts`, there is no second climb: the start was chosen, and so was its mode.
  Climb(const Target& target, std::vector<double> start, std::uint64_t seed, std::size_t chain,
        bool restarts);

  /// One evaluation or so. True once `position` and `scales` are final.
  bool step();

  /// The start itself, if that was in the bulk already.
  const std::vector<double>& position() const { return position_; }
  const std::vector<double>& centre() const { return points_->centre; }
  const std::vector<double>& scales() const { return scales_; }

 private:
  void leave_plateau();
  bool begin_at(const std::vector<double>& point);
  bool spread();
  bool restart();
  void finish();

  const Target& target_;
  Random random_;
  /// The same for both chains of a pair, which then go opposite ways.
  Random pair_random_;
  double restart_distance_;
  std::vector<double> position_;
  std::vector<double> scales_;
  double start_log_density_ = 0;

  std::optional<SigmaPoints> points_;
  std::optional<SigmaPoints> first_end_;
  std::optional<Rprop> rprop_;
  std::optional<Lbfgs> lbfgs_;
  double log_density_before_lbfgs_ = 0;
  int rounds_ = 0;
};

}  // namespace mhmc
