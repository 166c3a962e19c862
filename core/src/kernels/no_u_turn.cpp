// Multinomial No-U-Turn sampling (Hoffman and Gelman 2014; Betancourt 2017) under a field.
//
// Going backward is the inverse of a step, under the same G. The tree is then a stretch of one
// orbit of a volume-preserving map, and every point of it would have built the same tree. That is
// all the proof needs, so the field never has to flip.
#include <algorithm>
#include <vector>

#include "kernels/kernel.hpp"
#include "kernels/momentum.hpp"
#include "kernels/tree.hpp"

namespace mhmc {
namespace {

class NoUTurn final : public HamiltonianKernel {
 public:
  NoUTurn(const Target& target, const KernelSettings& settings, const Chains& chains)
      : HamiltonianKernel(target, settings, chains),
        jitter_(settings.jitter),
        points_(chains.phase) {
    for (std::size_t group = 0; group < chains.groups(); ++group) {
      trees_.emplace_back(points_, group, settings.max_depth);
    }
  }

  bool transition(Chains& chains, std::size_t& budget, Observer* observer) override;
  void abandon() override { under_way_ = false; }

 private:
  void begin(Chains& chains);
  bool is_growing() const {
    return std::any_of(trees_.begin(), trees_.end(), [](const Tree& t) { return t.is_growing(); });
  }

  double jitter_;
  TreePoints points_;
  std::vector<Tree> trees_;
  bool under_way_ = false;
  /// The subtree under way is to have 2^level leaves.
  std::size_t level_ = 0;
  std::size_t leaves_ = 0;
};

void NoUTurn::begin(Chains& chains) {
  for (Phase* point : {&points_.edge, &points_.far_edge, &points_.tree_choice}) {
    point->copy(chains.phase);
  }
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    trees_[group].begin(chains, chains.draw_step_size(group, jitter_));
  }
  level_ = leaves_ = 0;
  under_way_ = true;
}

bool NoUTurn::transition(Chains& chains, std::size_t& budget, Observer* observer) {
  if (!under_way_) {
    refresh_momentum(chains);
    begin(chains);
    if (observer != nullptr) {
      observer->visit(points_.edge, LaneValues(chains.groups()));
    }
  }
  for (; is_growing(); --budget) {
    if (budget == 0) {
      return false;
    }
    for (std::size_t group = 0; leaves_ == 0 && group < trees_.size(); ++group) {
      integrator()->set_step(group, trees_[group].begin_subtree(chains), chains.field_sign[group]);
    }
    integrator()->advance(points_.edge, 1, observer);
    for (Tree& tree : trees_) {
      tree.add_leaf(chains, leaves_);
    }
    if (++leaves_ == std::size_t{1} << level_) {
      for (Tree& tree : trees_) {
        tree.join_subtree(chains, level_);
      }
      leaves_ = 0;
      ++level_;
    }
  }
  under_way_ = false;
  chains.phase.copy(points_.tree_choice);
  for (const Tree& tree : trees_) {
    tree.report(chains);
  }
  return true;
}

std::size_t longest_path(const KernelSettings& settings, std::size_t /*dimension*/) {
  return std::size_t{1} << settings.max_depth;
}

}  // namespace

extern const KernelType kNoUTurn{
    "no-u-turn", {.gradient = true, .tree = true}, kLaneCount, longest_path, make_kernel<NoUTurn>};

}  // namespace mhmc
