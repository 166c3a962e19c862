// Takes one chain from its start to the bulk before any transition, and finds the scales there.
//
// Rprop and L-BFGS take turns until neither gains. A second climb then begins far from the first
// one's end, in opposite directions for each pair of chains: without it, all chains would be drawn
// to the mode nearest the origin, and R-hat could not tell of another.
#pragma once

#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "warmup/climb/lbfgs.hpp"
#include "warmup/climb/rprop.hpp"

namespace mhmc {

/// A mode that holds less than exp(-5) of another's mass is not worth a chain.
inline constexpr double kNegligibleLogMass = 5;

/// Where a climb ended: a normal approximation of one mode.
struct Summit {
  std::vector<double> centre;
  std::vector<double> scales;
  /// A point in the bulk: the climb's start, if that was in the bulk already.
  std::vector<double> position;
  /// Roughly, and up to a constant of the target. Minus infinity if the climb could not begin.
  double log_mass = -std::numeric_limits<double>::infinity();
};

class Climb {
 public:
  /// Unless `restarts`, there is no second climb: the start was chosen, and so was its mode.
  Climb(const Target& target, std::vector<double> start, std::uint64_t seed, std::size_t chain,
        bool restarts);
  /// A single climb from a start whose scales are roughly known, so that units do not matter.
  Climb(const Target& target, const std::vector<double>& start, const std::vector<double>& scales,
        Random random);

  /// One evaluation or so. True once the summit is final.
  bool step();

  const Summit& summit() const { return summit_; }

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
  double restart_distance_ = 0;
  bool has_apt_scales_ = false;
  Summit summit_;
  double start_log_density_ = 0;

  std::optional<SigmaPoints> points_;
  std::optional<SigmaPoints> first_end_;
  std::optional<Rprop> rprop_;
  std::optional<Lbfgs> lbfgs_;
  double log_density_before_lbfgs_ = 0;
  int rounds_ = 0;
};

}  // namespace mhmc
