// Gibbs sampling: each coordinate in turn is drawn from its conditional, by slice sampling.
#include <cmath>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/slice.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

class Gibbs final : public Kernel {
 public:
  Gibbs(const Target& target, const KernelSettings& settings, const Chains& chains)
      : target_(target),
        scales_(target.dimension(), chains.groups()),
        sweep_(chains.phase),
        heights_(chains.groups()),
        slices_(chains.size()),
        evaluations_(chains.size()) {
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      set_preconditioner(lane, settings.dynamics.preconditioner);
    }
  }

  bool transition(Chains& chains, std::size_t& budget, Observer* observer) override;
  void abandon() override { under_way_ = false; }
  void set_preconditioner(std::size_t lane, const Preconditioner& f) override;
  /// About the mean length of a slice.
  double step_for_unit_normal() const override { return 3; }

 private:
  void begin_slices(Chains& chains);
  bool resume_slices(Chains& chains, std::size_t& budget);

  const Target& target_;
  Points scales_;
  /// The chains move only once the sweep is whole.
  Phase sweep_;
  LaneValues heights_;
  std::vector<Slice> slices_;
  std::vector<std::uint32_t> evaluations_;
  std::size_t coordinate_ = 0;
  bool under_way_ = false;
};

void Gibbs::set_preconditioner(std::size_t lane, const Preconditioner& f) {
  if (f.is_dense()) {
    fail(ErrorCode::kInvalidOption,
         "gibbs moves one coordinate at a time, so it has no use for a dense metric, mass or "
         "preconditioner. Give a diagonal one.");
  }
  for (std::size_t i = 0; i < scales_.dimension(); ++i) {
    scales_.at(lane, i) = std::abs(f(i, i));
  }
}

void Gibbs::begin_slices(Chains& chains) {
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    const double width = chains.step_size.at(lane) * scales_.at(lane, coordinate_);
    const double x = sweep_.position.at(lane, coordinate_);
    chains.decide(lane, [&](Random& random) {
      slices_[lane].begin(x, sweep_.log_density.at(lane), width, random);
    });
  }
}

bool Gibbs::resume_slices(Chains& chains, std::size_t& budget) {
  for (;; --budget) {
    bool done = true;
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      const Slice& slice = slices_[lane];
      sweep_.position.at(lane, coordinate_) = slice.is_done() ? __builtin_nan("") : slice.point();
      done = done && slice.is_done();
    }
    if (done || budget == 0) {
      return done;
    }
    target_.evaluate(sweep_.position, &heights_, nullptr);
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      if (!slices_[lane].is_done()) {
        chains.decide(lane, [&](Random& random) { slices_[lane].tell(heights_.at(lane), random); });
        ++evaluations_[lane];
      }
    }
  }
}

bool Gibbs::transition(Chains& chains, std::size_t& budget, Observer* observer) {
  if (!under_way_) {
    under_way_ = true;
    sweep_.copy(chains.phase);
    evaluations_.assign(chains.size(), 0);
    coordinate_ = 0;
    begin_slices(chains);
    if (observer != nullptr) {
      observer->visit(sweep_, LaneValues(chains.groups()));
    }
  }
  while (coordinate_ < target_.dimension()) {
    if (!resume_slices(chains, budget)) {
      return false;
    }
    for (std::size_t lane = 0; lane < chains.size(); ++lane) {
      sweep_.position.at(lane, coordinate_) = slices_[lane].point();
      sweep_.log_density.at(lane) = slices_[lane].log_density();
    }
    if (observer != nullptr) {
      observer->visit(sweep_, chains.step_size);
    }
    if (++coordinate_ < target_.dimension()) {
      begin_slices(chains);
    }
  }
  for (std::size_t lane = 0; lane < chains.size(); ++lane) {
    const double height = sweep_.log_density.at(lane);
    chains.info[lane] = {.log_density = height,
                         .energy = -height,
                         .acceptance = 1,
                         .step_size = chains.step_size.at(lane),
                         .steps = evaluations_[lane],
                         .proposal_time = static_cast<std::int32_t>(coordinate_),
                         .accepted = true};
  }
  chains.phase.copy(sweep_);
  under_way_ = false;
  return true;
}

std::size_t steps_of_sweep(const KernelSettings& /*settings*/, std::size_t dimension) {
  return dimension;
}

}  // namespace

extern const KernelType kGibbs{
    "gibbs", {.rejection = false}, kLaneCount, steps_of_sweep, make_kernel<Gibbs>};

}  // namespace mhmc
