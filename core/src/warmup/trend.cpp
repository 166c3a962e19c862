#include "warmup/trend.hpp"

#include <cmath>

namespace mhmc {
namespace {

/// A rise of this many sds of the matching random walk is not put down to chance.
constexpr double kBeyondChance = 4.5;
constexpr std::size_t kLongTrajectory = 100;

}  // namespace

void Trend::observe(const TransitionInfo& info, double log_density) {
  const double jump = begun_ ? log_density - log_density_ : 0;
  begun_ = true;
  log_density_ = log_density;
  batch_.sum += jump;
  batch_.squares += jump * jump;
  ++transitions_;
  tree_steps_ += info.tree_depth > 0 ? info.steps : 0;
}

void Trend::end_batch() {
  if (batch_.sum > std::sqrt(batch_.squares)) {
    streak_ = {streak_.sum + batch_.sum, streak_.squares + batch_.squares};
    ++rising_batches_;
  } else {
    streak_ = {};
    rising_batches_ = 0;
  }
  is_crawling_ = is_crawling_ || (is_rising() && tree_steps_ / kLongTrajectory >= transitions_);
  batch_ = {};
  transitions_ = tree_steps_ = 0;
}

bool Trend::is_rising() const {
  return rising_batches_ >= 3 && streak_.sum > kBeyondChance * std::sqrt(streak_.squares);
}

}  // namespace mhmc
