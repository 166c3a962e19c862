#include "mhmc/starting_point.hpp"

#include <cmath>
#include <limits>

#include "mhmc/phase.hpp"
#include "targets/wide_search.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// Fills in `start.evaluation`, and tells whether it is finite.
bool settle(const Target& target, Start& start) {
  Phase phase(target.dimension(), 1);
  phase.position.write(0, start.position.data());
  // The gradient is asked for only where the density is positive.
  target.evaluate(phase.position, &phase.log_density, nullptr);
  if (!std::isfinite(phase.log_density.at(0))) {
    return false;
  }
  phase.evaluate(target);
  start.evaluation = {phase.log_density.at(0), std::vector<double>(target.dimension())};
  phase.gradient.read(0, start.evaluation.gradient.data());
  return phase.gradient.is_finite(0);
}

/// Tries a box about the origin, then its positive and its negative corner: in many dimensions the
/// whole box would almost never hit a density that needs every coordinate positive.
bool search_box(const Target& target, double radius, Random& random, Start& start) {
  for (const double corner : {0, 0, 0, 0, 1, 1, -1}) {
    for (double& x : start.position) {
      x = radius * (corner == 0 ? 2 * random.uniform() - 1 : corner * random.uniform());
    }
    if (settle(target, start)) {
      return true;
    }
  }
  return false;
}

}  // namespace

Start find_start(const Target& target, Random& random) {
  Start start{std::vector<double>(target.dimension()), {}};
  if (target.start(random, start.position)) {
    return require_start("The default start", target, start.position);
  }
  // From Stan's (-2, 2), outward and inward by factors of two.
  for (int power = 0; power <= 40; ++power) {
    if (search_box(target, std::ldexp(2, power), random, start) ||
        search_box(target, std::ldexp(2, -power), random, start)) {
      return start;
    }
  }
  if (const auto found = search_widely(target, random, -std::numeric_limits<double>::infinity())) {
    return *found;
  }
  fail(ErrorCode::kNoFinitePoint,
       "target has no finite log density and gradient at any point tried, at distances from 1e-12 "
       "to 1e12. Check that it gives numbers and not NaN (a callback gets one array of all the "
       "coordinates), or give init or bounds.");
}

Start require_start(const char* option, const Target& target, std::span<const double> position) {
  require_point(option, position, target.dimension());
  Start start{{position.begin(), position.end()}, {}};
  target.unconstrain(option, start.position);
  if (!settle(target, start)) {
    fail(ErrorCode::kNoFinitePoint,
         "%s is at %s = %g%s, where the log density or its gradient is not finite. Give a point "
         "where the density is positive and smooth.",
         option, target.names()[0].c_str(), position[0], position.size() > 1 ? ", ..." : "");
  }
  return start;
}

}  // namespace mhmc
