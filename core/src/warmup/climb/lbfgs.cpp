#include "warmup/climb/lbfgs.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <utility>
#include "math/dot.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kHistory = 24;
constexpr int kMaxEvaluations = 400;
/// So many iterations in a row may gain next to nothing, while they learn a ridge's direction.
constexpr int kMaxIdleIterations = 5;

void add(std::vector<double>& sum, double weight, const std::vector<double>& term) {
  for (std::size_t i = 0; i < sum.size(); ++i) {
    sum[i] += weight * term[i];
  }
}

std::vector<double> scaled_gradient(const SigmaPoints& points) {
  std::vector<double> gradient = points.scale;
  for (std::size_t i = 0; i < gradient.size(); ++i) {
    gradient[i] *= points.gradient(i);
  }
  return gradient;
}

}  // namespace

Lbfgs::Lbfgs(const SigmaPoints& start) : trial_(start) { begin_line(start); }

void Lbfgs::begin_line(const SigmaPoints& points) {
  direction_ = gradient_ = scaled_gradient(points);
  Vector weights(history_.size());
  for (std::size_t k = history_.size(); k-- > 0;) {
    weights[k] = dot(history_[k].move, direction_) / history_[k].curvature;
    add(direction_, -weights[k], history_[k].gradient_change);
  }
  const double unit = history_.empty()
                          ? 1 / std::max(1.0, std::sqrt(dot(gradient_, gradient_)))
                          : history_.back().curvature / dot(history_.back().gradient_change,
                                                            history_.back().gradient_change);
  for (double& entry : direction_) {
    entry *= unit;
  }
  for (std::size_t k = 0; k < history_.size(); ++k) {
    const auto& [move, gradient_change, curvature] = history_[k];
    add(direction_, weights[k] - dot(gradient_change, direction_) / curvature, move);
  }
  length_ = 1;
  too_short_ = 0;
  too_long_ = std::numeric_limits<double>::infinity();
}

bool Lbfgs::step(SigmaPoints& points) {
  const double rate = dot(gradient_, direction_);
  if (!(rate > 0) || ++evaluations_ > kMaxEvaluations) {
    return true;
  }
  double farthest = 0;
  for (std::size_t i = 0; i < points.dimension(); ++i) {
    trial_.centre[i] = points.centre[i] + length_ * direction_[i] * points.scale[i];
    farthest = std::max(farthest, std::abs(trial_.centre[i]));
  }
  // Wolfe's two conditions, met by bisection, which also copes with kinks and walls.
  const bool rose = farthest <= 1e100 && trial_.evaluate(points) &&
                    trial_.log_density() >= points.log_density() + 1e-4 * length_ * rate;
  const Vector gradient = scaled_gradient(trial_);
  if (!rose || dot(gradient, direction_) > 0.9 * rate) {
    (rose ? too_short_ : too_long_) = length_;
    const double width = too_long_ - too_short_;
    if (width * rate > 1e-2 && width > 1e-2 * too_short_) {
      length_ = std::isinf(width) ? 8 * length_ : too_short_ + width / (too_short_ > 0 ? 2 : 8);
      return false;
    }
    if (too_short_ > 0 && !rose) {
      too_long_ = length_ = too_short_;
      return false;
    }
    if (rose) {
      points = trial_;
    }
    return true;
  }

  Secant secant{Vector(gradient.size()), gradient_, 0};
  add(secant.move, length_, direction_);
  add(secant.gradient_change, -1, gradient);
  secant.curvature = dot(secant.move, secant.gradient_change);
  if (history_.size() == kHistory) {
    history_.erase(history_.begin());
  }
  history_.push_back(std::move(secant));
  idle_ = trial_.log_density() > points.log_density() + 0.05 ? 0 : idle_ + 1;
  points = trial_;
  begin_line(points);
  return idle_ == kMaxIdleIterations;
}

}  // namespace mhmc
