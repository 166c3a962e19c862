#include "warmup/warmup.hpp"

#include <algorithm>
#include <span>

#include "targets/density_only.hpp"

namespace mhmc {
namespace {

WarmupTasks tasks_of(const Target& target, const SamplerSettings& settings, bool rescales) {
  const KernelStatistics kernel = kernel_type(settings.kernel).statistics;
  const bool tunes_step_size = !settings.kernel.step_size;
  const bool can_climb = kernel.gradient || target.dimension() <= kMaxDifferencedDimension;
  Random unused(0);
  std::vector<double> point(target.dimension());
  return {.transitions = settings.warmup,
          .rescales = rescales,
          // With a given step size, a seed must give the draws that stored links expect.
          .climbs = tunes_step_size && can_climb,
          .tunes_step_size = tunes_step_size,
          .tunes_metric = settings.metric != Metric::kUnit,
          .has_gradient = kernel.gradient,
          .can_reject = kernel.rejection,
          .has_random_start = settings.init.empty() && !target.start(unused, point)};
}

bool updates_metric(std::span<const Stage> stages) {
  return std::find(stages.begin(), stages.end(), Stage{StageKind::kUpdateMetric}) != stages.end();
}

}  // namespace

Warmup::Warmup(const Target& target, const SamplerSettings& settings, std::size_t first_chain,
               Chains& chains, Rescaler* rescaler, const std::shared_ptr<Survey>& survey)
    : tasks_(tasks_of(target, settings, rescaler != nullptr)),
      schedule_(warmup_schedule(tasks_)),
      transitions_(chains.size()),
      metric_(settings.metric),
      rescaler_(rescaler),
      climb_(target, settings.seed, first_chain, tasks_.has_random_start ? survey : nullptr),
      step_size_search_(chains),
      dual_averaging_(chains.groups(), settings.target_acceptance),
      curvature_(chains, warmup_chooses_adaptive_steps(settings.kernel) ? chains.all() : 0,
                 settings.target_acceptance),
      stress_test_(chains),
      improper_(target, chains),
      convergence_(tasks_, chains) {
  for (std::size_t lane = 0; tasks_.tunes_metric && lane < chains.size(); ++lane) {
    metrics_.emplace_back(target.dimension(), lane, settings.metric);
    if (updates_metric(schedule_) && tasks_.has_gradient && !tasks_.climbs) {
      metrics_.back().guess_from_gradient(chains);
    }
    chains.tuned_preconditioners.push_back(metrics_.back().preconditioner());
  }
}

bool Warmup::resume(Chains& chains, Kernel& kernel, std::size_t& budget) {
  for (; stage_ < schedule_.size(); ++stage_) {
    if (!run(schedule_[stage_], chains, kernel, budget)) return false;
  }
  return true;
}

bool Warmup::run(Stage stage, Chains& chains, Kernel& kernel, std::size_t& budget) {
  switch (stage.kind) {
    case StageKind::kRescale:
      return rescale(chains, budget);
    case StageKind::kClimb:
      return climb(chains, kernel, budget);
    case StageKind::kFindStepSize:
      return find_step_size(chains, kernel, budget);
    case StageKind::kWindow:
      return run_window(stage.length, chains, kernel, budget);
    case StageKind::kUpdateMetric:
      return update_metric(chains, kernel);
    case StageKind::kStressTest:
      return run_stress_test(stage.length, chains, kernel, budget);
  }
  return true;
}

bool Warmup::rescale(Chains& chains, std::size_t& budget) {
  if (!rescaler_->resume(budget)) return false;
  rescaler_->place(chains, tasks_.has_random_start);
  if (metric_ == Metric::kDenseUnlessRescaled && rescaler_->target()->rescaling()) {
    metric_ = Metric::kAuto;
    for (std::size_t lane = 0; lane < metrics_.size(); ++lane) {
      metrics_[lane] = MetricEstimator(rescaler_->target()->dimension(), lane, metric_);
    }
  }
  improper_.restart(chains);
  convergence_.restart(chains);
  return true;
}

bool Warmup::climb(Chains& chains, Kernel& kernel, std::size_t& budget) {
  // Only a dense F can use a ridge's shape.
  const bool follows_ridges = tasks_.has_gradient && begins_dense(metric_);
  if (!climb_.resume(chains, follows_ridges, budget)) return false;
  for (std::size_t lane = 0; lane < metrics_.size(); ++lane) {
    metrics_[lane].set_scales(climb_.scales(lane));
    if (climb_.factor(lane).size > 0) metrics_[lane].set_factor(climb_.factor(lane));
    apply_metric(chains, kernel, lane);
  }
  for (const std::size_t lane : each_lane(chains.all())) improper_.check(chains, lane);
  improper_.restart(chains);
  convergence_.restart(chains);
  return true;
}

bool Warmup::find_step_size(Chains& chains, Kernel& kernel, std::size_t& budget) {
  if (Integrator* integrator = kernel.integrator()) {
    if (!step_size_search_.resume(chains, *integrator, budget)) return false;
  } else if (window_start_ == 0) {
    chains.step_size = LaneValues(chains.groups(), kernel.step_for_unit_normal());
  }
  dual_averaging_.restart(chains);
  return true;
}

bool Warmup::run_window(std::size_t length, Chains& chains, Kernel& kernel, std::size_t& budget) {
  const std::size_t end = window_start_ + length;
  LaneSet unfinished = 0;
  for (const std::size_t lane : each_lane(chains.all())) {
    if (transitions_[lane] < end) unfinished |= only_lane(lane);
  }
  // Each chain goes at its own pace, and waits for the others only at the window's end.
  while (unfinished != 0) {
    const LaneSet moved = kernel.move_some(chains, unfinished, budget);
    if (moved == 0) return false;
    for (const std::size_t lane : each_lane(moved)) {
      if (++transitions_[lane] == end) unfinished &= ~only_lane(lane);
    }
    observe(chains, moved);
  }
  window_start_ = end;
  if (tasks_.tunes_step_size && tasks_.can_reject) dual_averaging_.settle(chains);
  // The short windows come before F has found the scales.
  curvature_.end_window(chains, length >= last_window(tasks_.transitions));
  convergence_.end_window(chains, end);
  return true;
}

void Warmup::observe(Chains& chains, LaneSet moved) {
  for (const std::size_t lane : each_lane(moved)) {
    if (tasks_.tunes_step_size || tasks_.tunes_metric) improper_.check(chains, lane);
    if (tasks_.tunes_metric) metrics_[lane].observe(chains);
    convergence_.observe(chains, lane, transitions_[lane]);
  }
  // These take logarithms and exponentials, which cost the same for a group as for one chain.
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    const LaneSet own = moved & lanes_of_group(group);
    if (own == 0) continue;
    if (tasks_.tunes_step_size && tasks_.can_reject) dual_averaging_.update(chains, group, own);
    curvature_.observe(chains, group, own);
  }
}

bool Warmup::update_metric(Chains& chains, Kernel& kernel) {
  const bool is_last = !updates_metric(std::span(schedule_).subspan(stage_ + 1));
  for (std::size_t lane = 0; lane < metrics_.size(); ++lane) {
    if (tasks_.has_gradient) {
      metrics_[lane].update(is_last);
    } else if (metrics_[lane].update_from_draws() && tasks_.tunes_step_size) {
      chains.step_size.at(lane) = kernel.step_for_unit_normal();
    }
    apply_metric(chains, kernel, lane);
  }
  return true;
}

bool Warmup::run_stress_test(std::size_t length, Chains& chains, Kernel& kernel,
                             std::size_t& budget) {
  // An implicit integrator ends such trajectories itself, and is tuned to a high acceptance.
  if (kernel.integrator()->is_implicit()) return true;
  const LaneSet lanes = chains.all() & ~kernel.adaptive_lanes(chains);
  if (!stress_test_.resume(length, lanes, chains, *kernel.integrator(), budget)) return false;
  curvature_.replace_lowering(chains, stress_test_.tuned());
  return true;
}

void Warmup::apply_metric(Chains& chains, Kernel& kernel, std::size_t lane) const {
  chains.tuned_preconditioners[lane] = metrics_[lane].preconditioner();
  kernel.set_preconditioner(lane, chains.tuned_preconditioners[lane]);
}

}  // namespace mhmc
