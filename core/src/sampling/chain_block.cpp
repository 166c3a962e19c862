#include "sampling/chain_block.hpp"

#include <limits>
#include <utility>

#include "dynamics/path_recorder.hpp"
#include "mhmc/starting_point.hpp"
#include "sampling/metropolis.hpp"

namespace mhmc {

ChainBlock::ChainBlock(const Target& target, const SamplerSettings& settings, std::size_t first,
                       std::size_t count)
    : target_(target),
      first_(first),
      warmup_(settings.warmup),
      thin_(settings.thin),
      chains_(target.dimension(), settings.seed, settings.first_chain + first, count),
      totals_(count) {
  set(settings.kernel);
  const std::size_t dimension = target.dimension();
  for (std::size_t lane = 0; lane < count; ++lane) {
    const std::size_t chain = first + lane;
    if (settings.init.empty()) {
      Random random(settings.seed, settings.first_chain + chain);
      chains_.phase.position.write(lane, find_start(target, random).data());
    } else {
      const double* point = &settings.init[chain * dimension % settings.init.size()];
      require_start("init", target, {point, dimension});
      chains_.phase.position.write(lane, point);
    }
  }
  chains_.phase.evaluate(target);
}

void ChainBlock::set(const KernelSettings& settings) {
  integrator_ = make_integrator(target_, settings.dynamics, chains_.groups());
  kernel_ = std::make_unique<MetropolisKernel>(chains_, settings.steps, settings.jitter);
  chains_.step_size = LaneValues(chains_.groups(), settings.step_size);
  settings_ = settings;
}

bool ChainBlock::warm_up(std::size_t& budget) {
  for (; transitions_ < warmup_; ++transitions_) {
    if (!kernel_->transition(chains_, *integrator_, budget, nullptr)) {
      return false;
    }
  }
  return true;
}

bool ChainBlock::transition(std::size_t& budget, Observer* observer) {
  if (!kernel_->transition(chains_, *integrator_, budget, observer)) {
    return false;
  }
  ++transitions_;
  for (std::size_t lane = 0; lane < chains_.size(); ++lane) {
    const TransitionInfo& info = chains_.info[lane];
    Totals& totals = totals_[lane];
    ++totals.transitions;
    totals.accepted += info.accepted ? 1 : 0;
    totals.divergences += info.divergent ? 1 : 0;
    totals.gradient_evaluations += info.steps;
  }
  return true;
}

bool ChainBlock::fill(Draws& draws, std::size_t& budget) {
  if (!warm_up(budget)) {
    return false;
  }
  const std::size_t column_size = draws.chains * draws.count;
  while (drawn_ < draws.count) {
    if (!transition(budget, nullptr)) {
      return false;
    }
    if (++since_kept_ < thin_) {
      continue;
    }
    since_kept_ = 0;
    for (std::size_t lane = 0; lane < chains_.size(); ++lane) {
      draws.record(first_ + lane, drawn_, chains_.info[lane]);
      double* out = &draws.positions[(first_ + lane) * draws.count + drawn_];
      for (std::size_t i = 0; i < draws.dimension; ++i) {
        out[i * column_size] = chains_.phase.position.at(lane, i);
      }
    }
    ++drawn_;
  }
  return true;
}

void ChainBlock::step(std::size_t subdivisions, std::vector<Transition>& out) {
  constexpr std::size_t kUnlimited = std::numeric_limits<std::size_t>::max();
  std::size_t budget = 0;
  while (!warm_up(budget)) {
    budget = kUnlimited;
  }
  // A new kernel drops any trajectory that a sliced run left half done.
  kernel_ = std::make_unique<MetropolisKernel>(chains_, settings_.steps, settings_.jitter);
  PathRecorder recorder(chains_.size());
  budget = kUnlimited;
  transition(budget, &recorder);

  for (std::size_t lane = 0; lane < chains_.size(); ++lane) {
    const TransitionInfo& info = chains_.info[lane];
    Transition result{info, recorder.path(lane), 0, std::vector<double>(target_.dimension())};
    result.path.divergent = info.divergent;
    result.proposal_index = result.path.energies.size() - 1;
    trace_arc(target_, {settings_.dynamics, info.step_size, info.steps, subdivisions},
              info.field_sign, result.path);
    chains_.phase.position.read(lane, result.position.data());
    out.push_back(std::move(result));
  }
}

}  // namespace mhmc
