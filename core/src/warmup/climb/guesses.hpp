// Points from which to climb, in the coordinates in which particles move.
#pragma once

#include <vector>

#include "targets/hints.hpp"

namespace mhmc {

struct Guess {
  std::vector<double> position;
  /// A short way in each coordinate, in that coordinate's own units.
  std::vector<double> scales;
};

Guess guess_from_data(const Target& target, const Hints& hints);
Guess guess_from_priors(const Target& target, const Hints& hints);
/// The highest of a few points, each of whose coordinates is drawn about its prior's centre or
/// about the data's scale.
Guess best_random_guess(const Target& target, const Hints& hints, Random& random);

/// A move of between a half and the whole of `distance` scales in each coordinate, to a random
/// side. The same random numbers and the opposite distance give the opposite move.
std::vector<double> far_jump(const Target& target, std::vector<double> scales, double distance,
                             Random& random);

}  // namespace mhmc
