#include "mhmc/starting_point.hpp"

#include <algorithm>
#include <cmath>

#include "validation.hpp"

namespace mhmc {
namespace {

bool is_finite(const Evaluation& at) {
  return std::isfinite(at.log_density) &&
         std::all_of(at.gradient.begin(), at.gradient.end(),
                     [](double slope) { return std::isfinite(slope); });
}

/// Tries a box about the origin, then its positive and its negative corner: in many dimensions the
/// whole box would almost never hit a density that needs every coordinate positive.
bool search_box(const Target& target, double radius, Random& random, std::vector<double>& point) {
  for (const double corner : {0, 0, 0, 0, 1, 1, -1}) {
    for (double& x : point) {
      x = radius * (corner == 0 ? 2 * random.uniform() - 1 : corner * random.uniform());
    }
    if (std::isfinite(log_densities(target, point)[0]) && is_finite(evaluate(target, point))) {
      return true;
    }
  }
  return false;
}

}  // namespace

std::vector<double> find_start(const Target& target, Random& random) {
  std::vector<double> point(target.dimension());
  if (target.start(random, point)) {
    require_start("The default start", target, point);
    return point;
  }
  // From Stan's (-2, 2), outward and inward by factors of two.
  for (int power = 0; power <= 40; ++power) {
    if (search_box(target, std::ldexp(2, power), random, point) ||
        search_box(target, std::ldexp(2, -power), random, point)) {
      return point;
    }
  }
  fail(ErrorCode::kNoFinitePoint,
       "target has no finite log density and gradient at any point tried, at distances from 1e-12 "
       "to 1e12. Check the density, or give init or bounds.");
}

Evaluation require_start(const char* option, const Target& target,
                         std::span<const double> position) {
  require_point(option, position, target.dimension());
  Evaluation at = evaluate(target, position);
  if (!is_finite(at)) {
    fail(ErrorCode::kNoFinitePoint,
         "%s is at %s = %g%s, where the log density or its gradient is not finite. Give a point "
         "where the density is positive and smooth.",
         option, target.names()[0].c_str(), position[0], position.size() > 1 ? ", ..." : "");
  }
  return at;
}

}  // namespace mhmc
