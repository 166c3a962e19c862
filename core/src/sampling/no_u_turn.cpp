#include "sampling/no_u_turn.hpp"

#include <algorithm>

namespace mhmc {

NoUTurnKernel::NoUTurnKernel(const Chains& chains, std::size_t max_depth, double jitter)
    : jitter_(jitter), points_(chains.phase) {
  for (std::size_t group = 0; group < chains.groups(); ++group) {
    trees_.emplace_back(points_, group, max_depth);
  }
}

bool NoUTurnKernel::is_growing() const {
  return std::any_of(trees_.begin(), trees_.end(), [](const Tree& t) { return t.is_growing(); });
}

void NoUTurnKernel::begin(Chains& chains) {
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    chains.draw_momentum(group);
  }
  for (Phase* point : {&points_.edge, &points_.far_edge, &points_.tree_choice}) {
    point->copy(chains.phase);
  }
  for (std::size_t group = 0; group < trees_.size(); ++group) {
    trees_[group].begin(chains, chains.draw_step_size(group, jitter_));
  }
  level_ = leaves_ = 0;
}

bool NoUTurnKernel::transition(Chains& chains, Integrator& integrator, std::size_t& budget,
                               Observer* observer) {
  if (!is_growing()) {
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
      integrator.set_step(group, trees_[group].begin_subtree(chains), chains.field_sign[group]);
    }
    integrator.advance(points_.edge, 1, observer);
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
  chains.phase.copy(points_.tree_choice);
  for (const Tree& tree : trees_) {
    tree.report(chains);
  }
  return true;
}

}  // namespace mhmc
