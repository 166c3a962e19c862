// Multinomial No-U-Turn sampling (Hoffman and Gelman 2014; Betancourt 2017) under a field.
//
// Going backward is the inverse of a step, under the same G. The tree is then a stretch of one
// orbit of a volume-preserving map, and every point of it would have built the same tree. That is
// all the proof needs, so the field never has to flip. Adaptive steps keep that true.
#include <vector>

#include "kernels/adaptive_step.hpp"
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
        always_adapts_(settings.adaptive_steps == true),
        adapts_if_needed_(warmup_chooses_adaptive_steps(settings)),
        edge_(target.dimension(), chains.groups()),
        anchor_(edge_) {
    // A tree points into its own store, so it must never be copied.
    trees_.reserve(chains.groups());
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      trees_.emplace_back(edge_, group, settings.max_depth);
      adaptive_steps_.emplace_back(edge_, anchor_, group);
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

  LaneSet adaptive_lanes(const Chains& chains) const override {
    if (always_adapts_) return chains.all();
    LaneSet lanes = adapts_if_needed_ ? chains.needs_halving : 0;
    // No step is small enough for a frozen chain, whose draws should cost little.
    for (std::size_t group = 0; lanes != 0 && group < chains.groups(); ++group) {
      lanes &= ~set_of(chains.frozen[group] > 0, group);
    }
    return lanes;
  }

 private:
  void begin(Chains& chains, LaneSet lanes) {
    refresh_momentum(chains, lanes);
    adaptive_ = adaptive_lanes(chains);
    for (std::size_t group = 0; group < trees_.size(); ++group) {
      const Mask mask = mask_of(lanes, group);
      trees_[group].begin(chains, mask, chains.draw_step_size(group, jitter_, mask));
      Lanes step = trees_[group].step();
      if (adaptive_ != 0) {
        adaptive_steps_[group].begin_tree(mask, mask_of(adaptive_, group));
        adaptive_steps_[group].begin(mask, trees_[group].edge_energy());
        step *= adaptive_steps_[group].scale();
      }
      integrator()->set_step(group, step, chains.field_sign[group]);
    }
    under_way_ |= lanes;
    growing_ |= lanes;
    steps_ = 0;
    edge_is_new_ = true;
  }

  MHMC_INLINE void grow(Chains& chains, Observer* observer) {
    integrator()->step(edge_, edge_is_new_, adaptive_ == 0 ? observer : nullptr);
    ++steps_;
    edge_is_new_ = false;
    growing_ = 0;
    std::size_t group = 0;
    for (Tree& tree : trees_) {
      if (adaptive_ != 0) {
        adapt(chains, group, observer);
      } else if (tree.add_leaf(chains, tree.growing())) {
        integrator()->set_step(group, tree.step(), chains.field_sign[group]);
        edge_is_new_ = true;
      }
      growing_ |= set_of(tree.growing(), group++);
    }
  }

  /// After a leapfrog step, which ends a step of the tree in only some lanes.
  void adapt(Chains& chains, std::size_t group, Observer* observer) {
    Tree& tree = trees_[group];
    AdaptiveStep& step = adaptive_steps_[group];
    auto [arrived, irreversible, diverged, changed] =
        step.judge(tree.growing(), tree.step(), observer);
    if (any(irreversible | diverged)) {
      tree.cut(irreversible, StopReason::kIrreversible);
      tree.cut(diverged, StopReason::kDivergence);
    }
    if (any(arrived)) {
      changed = tree.add_leaf(chains, arrived) || changed;
      step.begin(arrived, tree.edge_energy());
    }
    if (!changed) return;
    integrator()->set_step(group, tree.step() * step.scale(), chains.field_sign[group]);
    edge_is_new_ = true;
  }

  LaneSet finish(Chains& chains) {
    const LaneSet stopped = under_way_ & ~growing_;
    for (const Tree& tree : trees_) tree.finish(chains, stopped);
    for (const std::size_t lane : each_lane(stopped & adaptive_)) {
      adaptive_steps_[lane / kLaneCount].report(lane % kLaneCount, chains.info[lane]);
    }
    under_way_ = growing_;
    // The momentum of the chosen point is not kept.
    chains.has_momentum = false;
    return stopped;
  }

  double jitter_;
  bool always_adapts_;
  bool adapts_if_needed_;
  Phase edge_;
  Phase anchor_;
  std::vector<Tree> trees_;
  std::vector<AdaptiveStep> adaptive_steps_;
  /// The lanes that may halve their steps. If there are none, `adaptive_steps_` is passed by.
  LaneSet adaptive_ = 0;
  /// The lanes whose transition has begun, and those of them whose tree has not stopped.
  LaneSet under_way_ = 0;
  LaneSet growing_ = 0;
  /// Steps since a tree last began.
  std::size_t steps_ = 0;
  bool edge_is_new_ = true;
};

std::size_t points_of_deepest_tree(const KernelSettings& settings, std::size_t /*dimension*/) {
  return std::size_t{1} << settings.max_depth;
}

}  // namespace

extern const KernelType kNoUTurn{"no-u-turn",
                                 {.gradient = true, .tree = true},
                                 kLaneCount,
                                 points_of_deepest_tree,
                                 make_kernel<NoUTurn>};

}  // namespace mhmc
