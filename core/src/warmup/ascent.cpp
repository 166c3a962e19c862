#include "warmup/ascent.hpp"

#include <cmath>

namespace mhmc {
namespace {

/// In sds of the random walk.
constexpr double kBeyondChance = 4.5;
constexpr std::size_t kLongTrajectory = 100;

}  // namespace

void Ascent::observe(const TransitionInfo& info, double height) {
  const double jump = begun_ ? height - height_ : 0;
  begun_ = true;
  height_ = height;
  stretch_.sum += jump;
  stretch_.squares += jump * jump;
  ++transitions_;
  tree_steps_ += info.tree_depth > 0 ? info.steps : 0;
}

void Ascent::judge() {
  if (stretch_.sum > std::sqrt(stretch_.squares)) {
    streak_ = {streak_.sum + stretch_.sum, streak_.squares + stretch_.squares};
    ++rising_stretches_;
  } else {
    streak_ = {};
    rising_stretches_ = 0;
  }
  hopeless_ = hopeless_ || (is_steady() && tree_steps_ / kLongTrajectory >= transitions_);
  stretch_ = {};
  transitions_ = tree_steps_ = 0;
}

bool Ascent::is_steady() const {
  return rising_stretches_ >= 3 && streak_.sum > kBeyondChance * std::sqrt(streak_.squares);
}

}  // namespace mhmc
