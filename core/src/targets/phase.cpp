#include "mhmc/phase.hpp"

namespace mhmc {

Phase::Phase(std::size_t dimension, std::size_t groups)
    : position(dimension, groups),
      momentum(dimension, groups, 0),
      gradient(dimension, groups, 0),
      log_density(groups) {}

Lanes Phase::energy(std::size_t group) const {
  Lanes squares = 0;
  // 0 x is 0, or NaN if x overflowed: a density can be finite at an infinite position.
  Lanes overflow = 0;
  for (std::size_t i = 0; i < momentum.dimension(); ++i) {
    squares += square(momentum[group][i]);
    overflow += 0 * position[group][i];
  }
  return 0.5 * squares - log_density[group] + overflow;
}

void Phase::copy(const Phase& other) {
  position.copy(other.position);
  momentum.copy(other.momentum);
  gradient.copy(other.gradient);
  for (std::size_t group = 0; group < groups(); ++group) {
    log_density[group] = other.log_density[group];
  }
}

void Phase::take(std::size_t group, Mask when, const Phase& other) {
  position.take(group, when, other.position);
  momentum.take(group, when, other.momentum);
  gradient.take(group, when, other.gradient);
  log_density[group] = select(when, other.log_density[group], log_density[group]);
}

}  // namespace mhmc
