#include "warmup/warmup.hpp"

#include <algorithm>
#include <cmath>

#include "targets/density_only.hpp"
#include "warmup/schedule.hpp"

namespace mhmc {
namespace {

bool has_own_start(const Target& target) {
  Random random(0);
  std::vector<double> point(target.dimension());
  return target.start(random, point);
}

bool has_frozen_coordinate(const Chains& chains, const Points& before, std::size_t lane) {
  for (std::size_t i = 0; i < before.dimension(); ++i) {
    if (chains.phase.position.at(lane, i) == before.at(lane, i)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Warmup::Warmup(const Target& target, const SamplerSettings& settings, std::size_t first_chain,
               Chains& chains)
    : target_(target),
      statistics_(kernel_type(settings.kernel).statistics),
      length_(settings.warmup),
      counts_(chains.size()),
      tunes_step_(!settings.kernel.step_size),
      seed_(settings.seed),
      first_chain_(first_chain),
      has_arbitrary_start_(settings.init.empty() && !has_own_start(target)),
      // With a given step size, a seed gives the draws that stored links expect.
      unclimbed_(tunes_step_ &&
                         (statistics_.gradient || target.dimension() <= kMaxDifferencedDimension)
                     ? chains.size()
                     : 0),
      searching_(tunes_step_),
      window_ends_(
          window_ends(settings.metric == Metric::kUnit ? 0 : length_, statistics_.gradient)),
      search_(chains),
      averaging_(chains.groups(), settings.target_acceptance),
      runaway_(target, chains),
      stress_test_(chains, tunes_step_ ? std::min<std::size_t>(length_ / 10, 100) : 0),
      window_start_(chains.phase.position),
      late_heights_(chains.phase.log_density),
      ascents_(chains.size()) {
  for (std::size_t lane = 0; lane < chains.size() && settings.metric != Metric::kUnit; ++lane) {
    metrics_.emplace_back(target.dimension(), lane, settings.metric);
    if (statistics_.gradient && !tunes_step_ && !window_ends_.empty()) {
      metrics_.back().guess_from_slopes(chains);
    }
    chains.tuned_preconditioners.push_back(metrics_.back().preconditioner());
  }
}

bool Warmup::resume(Chains& chains, Kernel& kernel, std::size_t& budget) {
  if (unclimbed_ > 0 && !climb(chains, kernel, budget)) {
    return false;
  }
  while (done_ < length_) {
    if (searching_) {
      if (!find_step_size(chains, kernel, budget)) {
        return false;
      }
      searching_ = false;
      averaging_.restart(chains);
    }
    // Within a window each chain goes at its own pace.
    const auto window = std::upper_bound(window_ends_.begin(), window_ends_.end(), done_);
    const std::size_t end = window != window_ends_.end() ? *window : length_;
    if (behind_ == 0) behind_ = chains.all();
    while (behind_ != 0) {
      const LaneSet moved = kernel.move_some(chains, behind_, budget);
      if (moved == 0) {
        return false;
      }
      for (const std::size_t lane : each_lane(moved)) {
        observe(chains, lane, ++counts_[lane]);
        if (counts_[lane] == end) behind_ &= ~(LaneSet{1} << lane);
      }
    }
    done_ = end;
    end_window(chains, kernel, window != window_ends_.end());
  }
  // An implicit integrator ends such trajectories itself, and is tuned to a high acceptance.
  Integrator* integrator = kernel.integrator();
  return integrator == nullptr || integrator->tally() != nullptr ||
         stress_test_.resume(chains, *integrator, budget);
}

bool Warmup::find_step_size(Chains& chains, Kernel& kernel, std::size_t& budget) {
  if (Integrator* integrator = kernel.integrator()) {
    return search_.resume(chains, *integrator, budget);
  }
  if (done_ == 0) {
    chains.step_size = LaneValues(chains.groups(), kernel.step_for_unit_normal());
  }
  return true;
}

bool Warmup::climb(Chains& chains, Kernel& kernel, std::size_t& budget) {
  for (; unclimbed_ > 0; --budget) {
    if (budget == 0) {
      return false;
    }
    const std::size_t lane = unclimbed_ - 1;
    if (!climb_) {
      std::vector<double> start(target_.dimension());
      chains.phase.position.read(lane, start.data());
      climb_.emplace(target_, start, seed_, first_chain_ + lane, has_arbitrary_start_);
    }
    if (climb_->step()) {
      chains.phase.position.write(lane, climb_->position().data());
      if (!metrics_.empty()) {
        metrics_[lane].set_scales(climb_->scales());
        apply_metric(chains, kernel, lane);
      }
      climb_.reset();
      --unclimbed_;
    }
  }
  chains.phase.evaluate(target_);
  for (const std::size_t lane : each_lane(chains.all())) runaway_.check(chains, lane);
  runaway_.anchor(chains);
  window_start_.copy(chains.phase.position);
  late_heights_ = chains.phase.log_density;
  return true;
}

void Warmup::observe(Chains& chains, std::size_t lane, std::size_t count) {
  const double height = chains.phase.log_density.at(lane);
  if (count + last_stretch(length_) == length_) {
    late_heights_.at(lane) = height;
  }
  if (tunes_step_ || !metrics_.empty()) {
    runaway_.check(chains, lane);
  }
  if (tunes_step_ && statistics_.rejection) {
    averaging_.update(chains, lane, count - done_);
  }
  if (!metrics_.empty()) {
    metrics_[lane].observe(chains);
  }
  ascents_[lane].observe(chains.info[lane], height);
  if ((length_ - count) % last_stretch(length_) == 0) {
    ascents_[lane].judge();
  }
  if (tunes_step_ && ascents_[lane].is_hopeless()) {
    chains.frozen.at(lane) = 1;
  }
}

void Warmup::end_window(Chains& chains, Kernel& kernel, bool updates_metric) {
  if (tunes_step_ && statistics_.rejection) {
    averaging_.settle(chains);
    searching_ = updates_metric;
  }
  const bool can_tell_frozen =
      statistics_.gradient ? done_ >= kShortWindow : last_stretch(length_) >= kBlindWindow;
  if (tunes_step_ && can_tell_frozen) {
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      const bool is_frozen =
          has_frozen_coordinate(chains, window_start_, lane) || ascents_[lane].is_hopeless();
      chains.frozen.at(lane) = is_frozen ? 1 : 0;
    }
    window_start_.copy(chains.phase.position);
  }
  for (std::size_t lane = 0; updates_metric && lane < metrics_.size(); ++lane) {
    if (statistics_.gradient) {
      metrics_[lane].update(done_ == window_ends_.back());
    } else if (metrics_[lane].update_from_draws() && tunes_step_) {
      chains.step_size.at(lane) = kernel.step_for_unit_normal();
    }
    apply_metric(chains, kernel, lane);
  }
}

void Warmup::apply_metric(Chains& chains, Kernel& kernel, std::size_t lane) const {
  chains.tuned_preconditioners[lane] = metrics_[lane].preconditioner();
  kernel.set_preconditioner(lane, chains.tuned_preconditioners[lane]);
}

bool Warmup::has_failed(const Chains& chains, std::size_t lane) const {
  // In the bulk of a normal, two log densities differ by an sd of sqrt(dimension).
  const double rise = chains.phase.log_density.at(lane) - late_heights_.at(lane);
  // With no warm-up, the whole way in from an arbitrary start is among the draws.
  const double slack = length_ == 0 && has_arbitrary_start_ ? 10 : 100;
  return chains.frozen.at(lane) > 0 || ascents_[lane].is_steady() ||
         rise > slack + 10 * std::sqrt(static_cast<double>(target_.dimension()));
}

}  // namespace mhmc
