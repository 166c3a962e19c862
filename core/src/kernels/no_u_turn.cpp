// Multinomial No-U-Turn sampling (Hoffman and Gelman 2014; Betancourt 2017) under a field.
//
// Going backward is the inverse of a step, under the same G. The tree is then a stretch of one
// orbit of a volume-preserving map, and every point of it would have built the same tree. That is
// all the proof needs, so the field never has to flip.
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/momentum.hpp"
#include "kernels/tree.hpp"

namespace mhmc {
namespace {

/// A lane begins a new tree only at a multiple of this many steps. The small subtrees of all lanes
/// then end on the same step, and are joined in one pass.
constexpr std::size_t kStartInterval = 4;

class NoUTurn final : public HamiltonianKernel {
 public:
  NoUTurn(const Target& target, const KernelSettings& settings, const Chains& chains)
      : HamiltonianKernel(target, settings, chains),
        jitter_(settings.jitter),
        edge_(target.dimension(), chains.groups()) {
    // A tree points into its own store, so it must never be copied.
    trees_.reserve(chains.groups());
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      trees_.emplace_back(edge_, group, settings.max_depth);
    }
  }

  bool transition(Chains& chains, std::size_t& budget, Observer* observer) override {
    if (under_way_ == 0) {
      begin(chains, chains.all());
      if (observer != nullptr) observer->visit(chains.phase, LaneValues(chains.groups()));
    }
    for (; growing_ != 0; --budget) {
      if (budget == 0) return false;
      grow(chains, observer);
    }
    return finish(chains) != 0;
  }

  LaneSet move_some(Chains& chains, LaneSet wanted, std::size_t& budget) override {
    if ((wanted & ~under_way_) != 0) begin(chains, wanted & ~under_way_);
    for (; growing_ != 0 && (growing_ == under_way_ || steps_ % kStartInterval != 0); --budget) {
      if (budget == 0) return 0;
      grow(chains, nullptr);
    }
    return finish(chains);
  }

  void abandon() override {
    for (Tree& tree : trees_) tree.abandon();
    under_way_ = growing_ = 0;
  }

 private:
  void begin(Chains& chains, LaneSet lanes) {
    refresh_momentum(chains, lanes);
    for (std::size_t group = 0; group < trees_.size(); ++group) {
      const Mask mask = mask_of(lanes, group);
      trees_[group].begin(chains, mask, chains.draw_step_size(group, jitter_, mask));
      integrator()->set_step(group, trees_[group].step(), chains.field_sign[group]);
    }
    under_way_ |= lanes;
    growing_ |= lanes;
    steps_ = 0;
    edge_is_new_ = true;
  }

  MHMC_INLINE void grow(Chains& chains, Observer* observer) {
    integrator()->step(edge_, edge_is_new_, observer);
    ++steps_;
    edge_is_new_ = false;
    growing_ = 0;
    std::size_t group = 0;
    for (Tree& tree : trees_) {
      if (tree.add_leaf(chains)) {
        integrator()->set_step(group, tree.step(), chains.field_sign[group]);
        edge_is_new_ = true;
      }
      growing_ |= set_of(tree.growing(), group++);
    }
  }

  LaneSet finish(Chains& chains) {
    const LaneSet stopped = under_way_ & ~growing_;
    for (const Tree& tree : trees_) tree.finish(chains, stopped);
    under_way_ = growing_;
    // The momentum of the chosen point is not kept.
    chains.has_momentum = false;
    return stopped;
  }

  double jitter_;
  Phase edge_;
  std::vector<Tree> trees_;
  /// The lanes whose transition has begun, and those of them whose tree has not stopped.
  LaneSet under_way_ = 0;
  LaneSet growing_ = 0;
  /// Steps since a tree last began.
  std::size_t steps_ = 0;
  bool edge_is_new_ = true;
};

std::size_t longest_path(const KernelSettings& settings, std::size_t /*dimension*/) {
  return std::size_t{1} << settings.max_depth;
}

}  // namespace

extern const KernelType kNoUTurn{
    "no-u-turn", {.gradient = true, .tree = true}, kLaneCount, longest_path, make_kernel<NoUTurn>};

}  // namespace mhmc
