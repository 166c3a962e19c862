#include "warmup/climb/rprop.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace mhmc {
namespace {

constexpr int kMaxIterations = 250;
/// Iterations that may pass without the mass growing by a factor of e.
constexpr int kPatience = 25;
/// The largest position and scale, whose squares and products are still finite.
constexpr double kFarthest = 1e100;

}  // namespace

Rprop::Rprop(const SigmaPoints& start, bool are_apt)
    : axes_(start.dimension()), trial_(start), best_(start), last_gain_at_(start.log_mass()) {
  for (std::size_t i = 0; are_apt && i < axes_.size(); ++i) axes_[i].step *= start.scale[i];
}

bool Rprop::propose_move(const SigmaPoints& points, std::size_t i) {
  Axis& axis = axes_[i];
  const double gradient = points.gradient(i);
  const double least = points.scale[i] / 2;
  // On a normal, this holds within 0.3 sd of the mean.
  if (std::abs(gradient) <= 0.3 * points.mean_absolute_gradient(i)) {
    axis.step = least;
    axis.direction = 0;
    return false;
  }
  const double direction = gradient > 0 ? 1 : -1;
  axis.run = direction == axis.direction ? axis.run + 1 : 0;
  // After a flip, steps of a half, a quarter and a quarter cover all that was jumped over.
  const double factor = axis.run < 2 ? 0.5 : axis.run == 2 ? 1 : axis.run < 10 ? 2 : 8;
  axis.step = std::clamp(axis.step * factor, least, kFarthest);
  axis.direction = direction;
  trial_.centre[i] = std::clamp(points.centre[i] + direction * axis.step, -kFarthest, kFarthest);
  return true;
}

bool Rprop::propose_scale(const SigmaPoints& points, std::size_t i) {
  Axis& axis = axes_[i];
  // The square root lands on a normal's sd at once.
  const double wanted = -0.5 * log_of(points.scale[i] * points.mean_absolute_gradient(i));
  const bool overshot = wanted * axis.growth < 0;
  axis.max_growth = std::clamp(axis.max_growth * (overshot ? 0.5 : 1.5), 0.05, 4.0);
  axis.growth = std::clamp(wanted, -axis.max_growth, axis.max_growth);
  trial_.scale[i] = std::clamp(points.scale[i] * exp_of(axis.growth), 1e-200, kFarthest);
  return std::abs(overshot ? axis.growth : wanted) > 0.2;
}

void Rprop::back_off(const SigmaPoints& points) {
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    Axis& axis = axes_[i];
    if (axis.rest > 0) {
      continue;
    }
    const bool crept = axis.step <= points.scale[i] / 2 && axis.growth < 0.1;
    axis.rest = crept ? 8 : 0;
    axis.step /= 4;
    axis.run = std::min(axis.run, 2);
    axis.max_growth = axis.growth > 0 ? axis.growth / 4 : axis.max_growth;
  }
}

bool Rprop::step(SigmaPoints& points) {
  trial_ = points;
  bool busy = false;
  for (std::size_t i = 0; i < axes_.size(); ++i) {
    if (axes_[i].rest > 0 && --axes_[i].rest > 0) {
      continue;
    }
    busy = propose_move(points, i) || busy;
    busy = propose_scale(points, i) || busy;
  }
  if (trial_.evaluate(points)) {
    std::swap(points, trial_);
  } else {
    back_off(points);
  }

  const double mass = points.log_mass();
  if (mass >= best_.log_mass()) {
    best_ = points;
  }
  if (mass > last_gain_at_ + 1) {
    last_gain_at_ = mass;
    idle_ = 0;
  }
  if (busy && ++iterations_ < kMaxIterations && ++idle_ < kPatience) {
    return false;
  }
  if (mass < best_.log_mass() - 1) {
    points = best_;
  }
  return true;
}

}  // namespace mhmc
