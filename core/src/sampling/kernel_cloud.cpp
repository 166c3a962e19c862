#include "sampling/kernel_cloud.hpp"

#include <algorithm>

#include "targets/density_only.hpp"
#include "validation.hpp"

namespace mhmc {

KernelCloud::KernelCloud(const TargetPointer& target, const ProposalSettings& settings)
    : target_(*target),
      settings_{.dynamics = settings.dynamics,
                .step_size = settings.step_size,
                .name = settings.kernel,
                .tempering = settings.tempering},
      type_(kernel_type(settings_)),
      start_target_(type_.statistics.gradient ? target : density_only(target)),
      seed_(settings.seed),
      count_(settings.count) {
  if (type_.statistics.tree) {
    fail(ErrorCode::kInvalidOption, "A No-U-Turn tree has no one proposal. Give steps.");
  }
}

void KernelCloud::restart(std::span<const double> position) {
  start_ = require_start("position", *start_target_, position);
  proposals_ = {{}, std::vector<double>(count_, 1), std::vector<std::uint8_t>(count_)};
  proposals_.positions.resize(count_ * position.size());
  for (std::size_t k = 0; k < proposals_.positions.size(); ++k) {
    proposals_.positions[k] = start_.position[k % position.size()];
  }
  done_ = 0;
  begin_block();
}

void KernelCloud::begin_block() {
  Chains& chains = chains_.emplace(target_.dimension(), seed_, done_,
                                   std::min(type_.block_lanes, count_ - done_));
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    chains.phase.position.write(lane, start_.position.data());
    chains.phase.gradient.write(lane, start_.evaluation.gradient.data());
    chains.phase.log_density.at(lane) = start_.evaluation.log_density;
    chains.step_size.at(lane) = settings_.step_size.value_or(1);
  }
  kernel_ = type_.make(target_, settings_, chains);
}

bool KernelCloud::resume(std::size_t budget) {
  while (done_ < count_ && chains_ && kernel_->transition(*chains_, budget, this)) {
    for (std::size_t lane = 0; lane < chains_->size(); ++lane, ++done_) {
      const TransitionInfo& info = chains_->info[lane];
      proposals_.acceptance[done_] = info.acceptance;
      proposals_.divergent[done_] = info.divergent ? 1 : 0;
      if (!info.divergent && last_.is_finite(lane)) {
        last_.read(lane, &proposals_.positions[done_ * target_.dimension()]);
      }
    }
    if (done_ < count_) {
      begin_block();
    }
  }
  return done_ == count_;
}

}  // namespace mhmc
