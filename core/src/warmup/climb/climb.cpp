#include "warmup/climb/climb.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "targets/bounded.hpp"
#include "targets/wide_search.hpp"

namespace mhmc {
namespace {

constexpr int kMaxRounds = 6;
/// A second mode that holds less than exp(-5) of the first one's mass is not worth a chain.
constexpr double kNegligibleLogMass = 5;
/// In a bounded coordinate, this moves the distance to the bound by a factor of 50.
constexpr double kMaxBoundedReach = 4;

}  // namespace

Climb::Climb(const Target& target, std::vector<double> start, std::uint64_t seed, std::size_t chain,
             bool restarts)
    : target_(target),
      random_(seed, chain, Stream::kClimb),
      pair_random_(seed, chain / 2, Stream::kRestart),
      // In units of the scales.
      reach_(restarts ? (chain % 2 == 0 ? 1 : -1) * (chain % 4 < 2 ? 1000 : 100) : 0),
      position_(std::move(start)),
      scales_(position_.size(), 1) {
  leave_plateau();
  begin_at(position_);
  start_height_ = stencil_->height();
}

/// People return a constant such as -1e10 to mean "not here", and no slope leads off it.
void Climb::leave_plateau() {
  std::vector<double> point = position_;
  constrain_rows(target_, point);
  Phase here(point.size(), 1);
  here.position.write(0, point.data());
  here.evaluate(target_.as_given());
  here.gradient.read(0, point.data());
  const auto flat = static_cast<std::size_t>(std::count(point.begin(), point.end(), 0.0));
  const double height = here.log_density.at(0);
  if (height <= -100 ? flat > 0 : flat == point.size()) {
    const double floor = height + std::max(10.0, -height / 2);
    if (const std::optional<Start> higher = search_widely(target_, random_, floor)) {
      position_ = higher->position;
    }
  }
}

bool Climb::begin_at(const std::vector<double>& point) {
  Points place(point.size(), 1);
  LaneValues height(1);
  place.write(0, point.data());
  target_.evaluate(place, &height, nullptr);
  stencil_.emplace(target_, point, height.at(0), random_);
  rounds_ = 0;
  return std::isfinite(height.at(0));
}

/// Opens the stencil as wide as the support allows, up to 1.
bool Climb::spread() {
  Stencil trial = *stencil_;
  for (double scale = 1; scale > 1e-40; scale *= std::min(0.1, std::sqrt(scale) / 2)) {
    std::fill(trial.scale.begin(), trial.scale.end(), scale);
    if (trial.evaluate(*stencil_)) {
      stencil_ = trial;
      return true;
    }
  }
  return false;
}

bool Climb::restart() {
  first_end_ = stencil_;
  std::vector<double> jump = first_end_->scale;
  for (std::size_t i = 0; i < jump.size(); ++i) {
    const double share = 2 * pair_random_.uniform() - 1;
    jump[i] *= reach_ * (share + std::copysign(1, share)) / 2;
    if (is_transformed(target_, i)) {
      jump[i] = std::clamp(jump[i], -kMaxBoundedReach, kMaxBoundedReach);
    }
  }
  reach_ = 0;
  for (const double share : {1.0, 0.1, 0.01}) {
    std::vector<double> point = first_end_->centre;
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] += share * jump[i];
    }
    if (begin_at(point) && spread()) {
      rprop_.emplace(*stencil_);
      return true;
    }
  }
  stencil_ = first_end_;
  return false;
}

bool Climb::step() {
  if (!rprop_ && !lbfgs_) {
    if (!spread()) {
      return true;
    }
    rprop_.emplace(*stencil_);
  }
  if (rprop_) {
    if (rprop_->step(*stencil_)) {
      rprop_.reset();
      lbfgs_.emplace(*stencil_);
      height_before_lbfgs_ = stencil_->height();
    }
    return false;
  }
  if (!lbfgs_->step(*stencil_)) {
    return false;
  }
  lbfgs_.reset();
  // Where L-BFGS has gone far, the scales no longer fit.
  if (stencil_->height() > height_before_lbfgs_ + 2 && ++rounds_ < kMaxRounds) {
    rprop_.emplace(*stencil_);
    return false;
  }
  if (reach_ != 0 && restart()) {
    return false;
  }
  finish();
  return true;
}

void Climb::finish() {
  const std::size_t dimension = position_.size();
  bool other_mode = false;
  if (first_end_) {
    for (std::size_t i = 0; i < dimension; ++i) {
      const double apart = std::abs(stencil_->centre[i] - first_end_->centre[i]);
      other_mode = other_mode || apart > 4 * first_end_->scale[i];
    }
    other_mode = other_mode && stencil_->log_mass() > first_end_->log_mass() - kNegligibleLogMass;
  }
  const Stencil& end = first_end_ && !other_mode ? *first_end_ : *stencil_;
  for (std::size_t i = 0; i < dimension; ++i) {
    scales_[i] = end.fitted_scale(i);
  }
  if (other_mode || start_height_ < end.height() - 10 - static_cast<double>(dimension)) {
    // A point of the stencil is a scale away from the centre in each coordinate, on a random side.
    end.points().position.read(0, position_.data());
  }
}

}  // namespace mhmc
