// A kernel is a Markov transition on a target, for a block of chains.
#pragma once

#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "kernels/chains.hpp"
#include "mhmc/settings.hpp"

namespace mhmc {

inline constexpr std::size_t kMaxSteps = 1'000'000;
inline constexpr std::size_t kMaxDepth = 20;

class Kernel {
 public:
  virtual ~Kernel() = default;

  /// Moves each chain once and fills `chains.info`. Each evaluation of the target is paid from
  /// `budget`; if that runs out, the result is false and the next call goes on from the same place.
  virtual bool transition(Chains& chains, std::size_t& budget, Observer* observer) = 0;
  /// Works on the `wanted` chains until some have moved once, and returns those, or none if the
  /// budget ran out. A kernel whose transitions differ in length lets no chain wait for another.
  virtual LaneSet move_some(Chains& chains, LaneSet wanted, std::size_t& budget) {
    return transition(chains, budget, nullptr) ? wanted : 0;
  }
  /// Forgets a transition that the budget cut off.
  virtual void abandon() = 0;
  virtual void set_preconditioner(std::size_t lane, const Preconditioner& f) = 0;
  /// What warm-up tries step sizes on. Null if the kernel has no dynamics.
  virtual Integrator* integrator() { return nullptr; }
  /// Where warm-up begins if it has no integrator to search with.
  virtual double step_for_unit_normal() const { return 1; }
  /// The chains whose steps are halved where their energy error is large.
  virtual LaneSet adaptive_lanes(const Chains& /*chains*/) const { return 0; }
};

/// A kernel that moves along trajectories.
class HamiltonianKernel : public Kernel {
 public:
  HamiltonianKernel(const Target& target, const KernelSettings& settings, const Chains& chains)
      : integrator_(make_integrator(target, settings.dynamics, chains.groups())) {}

  void set_preconditioner(std::size_t lane, const Preconditioner& f) final {
    integrator_->set_preconditioner(lane, f);
  }
  Integrator* integrator() final { return integrator_.get(); }

 private:
  std::unique_ptr<Integrator> integrator_;
};

/// All that the rest of the core knows of a kernel.
struct KernelType {
  const char* name;
  KernelStatistics statistics;
  /// How many chains share a block.
  std::size_t block_lanes;
  std::size_t (*longest_path)(const KernelSettings& settings, std::size_t dimension);
  std::unique_ptr<Kernel> (*make)(const Target& target, const KernelSettings& settings,
                                  const Chains& chains);
};

template <class Derived>
std::unique_ptr<Kernel> make_kernel(const Target& target, const KernelSettings& settings,
                                    const Chains& chains) {
  return std::make_unique<Derived>(target, settings, chains);
}

std::span<const KernelType* const> kernel_types();

/// The options that mean nothing to a kernel, by their names in the JavaScript API.
std::vector<std::string> unused_options(const KernelType& type);

/// Whether the settings leave it to warm-up to turn on adaptive steps.
bool warmup_chooses_adaptive_steps(const KernelSettings& settings);

/// The kernel that the settings name. Throws if there is none, or if they do not suit it.
const KernelType& kernel_type(const KernelSettings& settings);

}  // namespace mhmc
