#include "warmup/climb/climb.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "targets/wide_search.hpp"
#include "warmup/climb/guesses.hpp"

namespace mhmc {
namespace {

constexpr int kMaxRounds = 6;

}  // namespace

Climb::Climb(const Target& target, std::vector<double> start, std::uint64_t seed, std::size_t chain,
             bool restarts)
    : target_(target),
      random_(seed, chain, Stream::kClimb),
      pair_random_(seed, chain / 2, Stream::kRestart),
      // In units of the scales.
      restart_distance_(restarts ? (chain % 2 == 0 ? 1 : -1) * (chain % 4 < 2 ? 1000 : 100) : 0),
      summit_{start, std::vector<double>(start.size(), 1), std::move(start)} {
  leave_plateau();
  begin_at(summit_.position);
  start_log_density_ = points_->log_density();
}

Climb::Climb(const Target& target, const std::vector<double>& start,
             const std::vector<double>& scales, Random random)
    : target_(target),
      random_(random),
      pair_random_(random),
      has_apt_scales_(true),
      summit_{start, scales, start} {
  begin_at(start);
  start_log_density_ = points_->log_density();
}

/// People return a constant such as -1e10 to mean "not here", and no gradient leads off it.
void Climb::leave_plateau() {
  std::vector<double> point = summit_.position;
  constrain_rows(target_, point);
  Phase here(point.size(), 1);
  here.position.write(0, point.data());
  here.evaluate(target_.as_given());
  here.gradient.read(0, point.data());
  const auto flat = static_cast<std::size_t>(std::count(point.begin(), point.end(), 0.0));
  const double log_density = here.log_density.at(0);
  if (log_density <= -100 ? flat > 0 : flat == point.size()) {
    const double floor = log_density + std::max(10.0, -log_density / 2);
    if (const std::optional<Start> higher = search_widely(target_, random_, floor)) {
      summit_.position = higher->position;
    }
  }
}

bool Climb::begin_at(const std::vector<double>& point) {
  Points place(point.size(), 1);
  LaneValues log_density(1);
  place.write(0, point.data());
  target_.evaluate(place, &log_density, nullptr);
  points_.emplace(target_, point, log_density.at(0), random_);
  rounds_ = 0;
  return std::isfinite(log_density.at(0));
}

/// Spreads the points as widely as the support allows, up to the first scales.
bool Climb::spread() {
  SigmaPoints trial = *points_;
  for (double scale = 1; scale > 1e-40; scale *= std::min(0.1, std::sqrt(scale) / 2)) {
    for (std::size_t i = 0; i < trial.dimension(); ++i) trial.scale[i] = scale * summit_.scales[i];
    if (trial.evaluate(*points_)) {
      points_ = trial;
      return true;
    }
  }
  return false;
}

bool Climb::restart() {
  first_end_ = points_;
  const std::vector<double> jump =
      far_jump(target_, first_end_->scale, restart_distance_, pair_random_);
  restart_distance_ = 0;
  for (const double share : {1.0, 0.1, 0.01}) {
    std::vector<double> point = first_end_->centre;
    for (std::size_t i = 0; i < point.size(); ++i) {
      point[i] += share * jump[i];
    }
    if (begin_at(point) && spread()) {
      rprop_.emplace(*points_, has_apt_scales_);
      return true;
    }
  }
  points_ = first_end_;
  return false;
}

bool Climb::step() {
  if (!rprop_ && !lbfgs_) {
    if (!std::isfinite(start_log_density_) || !spread()) {
      return true;
    }
    rprop_.emplace(*points_, has_apt_scales_);
  }
  if (rprop_) {
    if (rprop_->step(*points_)) {
      rprop_.reset();
      lbfgs_.emplace(*points_);
      log_density_before_lbfgs_ = points_->log_density();
    }
    return false;
  }
  if (!lbfgs_->step(*points_)) {
    return false;
  }
  lbfgs_.reset();
  // Where L-BFGS has gone far, the scales no longer fit.
  if (points_->log_density() > log_density_before_lbfgs_ + 2 && ++rounds_ < kMaxRounds) {
    rprop_.emplace(*points_, has_apt_scales_);
    return false;
  }
  if (restart_distance_ != 0 && restart()) {
    return false;
  }
  finish();
  return true;
}

void Climb::finish() {
  const std::size_t dimension = summit_.position.size();
  bool other_mode = false;
  if (first_end_) {
    for (std::size_t i = 0; i < dimension; ++i) {
      const double apart = std::abs(points_->centre[i] - first_end_->centre[i]);
      other_mode = other_mode || apart > 4 * first_end_->scale[i];
    }
    other_mode = other_mode && points_->log_mass() > first_end_->log_mass() - kNegligibleLogMass;
  }
  const SigmaPoints& end = first_end_ && !other_mode ? *first_end_ : *points_;
  for (std::size_t i = 0; i < dimension; ++i) {
    summit_.scales[i] = end.fitted_scale(i);
  }
  summit_.centre = end.centre;
  summit_.log_mass = end.log_mass();
  if (other_mode || start_log_density_ < end.log_density() - 10 - static_cast<double>(dimension)) {
    // A sigma point is a scale away from the centre in each coordinate, on a random side.
    end.phase().position.read(0, summit_.position.data());
  }
}

}  // namespace mhmc
