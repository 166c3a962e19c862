#include "targets/wide_search.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "mhmc/lane_math.hpp"

namespace mhmc {
namespace {

/// About as many evaluations as a default run takes, in up to 16 coordinates.
constexpr std::size_t kRounds = 4096;

double power_of_ten(double decades) { return exp_of(std::numbers::ln10 * decades); }

/// One round's four guesses, a kind in each lane.
void guess(const Target& target, Random& random, Points& points) {
  const double spread = random.uniform() < 0.75 ? 1.5 : 5;
  const auto decades = [&] { return 1 + spread * random.normal(); };
  const double negative_share = random.uniform() < 0.6 ? 0 : 0.5;
  const double shared = power_of_ten(decades());
  const double gap = power_of_ten(-3 * random.uniform());
  const double trend = random.uniform() < 0.5 ? gap : -gap;
  const double size = static_cast<double>(points.dimension());

  for (std::size_t i = 0; i < points.dimension(); ++i) {
    points[0][i] = 4 * random.normal();
  }
  // Lane 0 lies within the bounds, however narrow they are.
  target.constrain(points);
  double ordered = shared * (random.uniform() < negative_share ? -1 : 1);
  for (std::size_t i = 0; i < points.dimension(); ++i) {
    const double sign = random.uniform() < negative_share ? -1 : 1;
    // Each coordinate on a scale of its own.
    points.at(1, i) = sign * power_of_ten(decades());
    // Close together and in order, as cut points or the means of a mixture must be.
    points.at(2, i) = ordered += trend * shared * random.uniform() / size;
    // Beside a round number, as in a support from 1000 to 1001.
    const double exact = decades();
    const double unit = power_of_ten(std::floor(exact - random.uniform()));
    points.at(3, i) = sign * unit *
                      (std::floor(power_of_ten(exact) / unit + 0.5) +
                       random.normal() * power_of_ten(-5 * random.uniform()));
  }
}

}  // namespace

std::optional<Start> search_widely(const Target& target, Random& random, double floor) {
  const std::size_t dimension = target.dimension();
  const std::size_t rounds = std::clamp<std::size_t>(16 * kRounds / dimension, 16, kRounds);
  Random common(0);
  Points points(dimension, 1);
  Points gradients(dimension, 1);
  LaneValues values(1);
  std::vector<double> point(dimension);
  for (std::size_t round = 0; round < rounds; ++round) {
    guess(target, 2 * round < rounds ? random : common, points);
    target.as_given().evaluate(points, &values, nullptr);
    const Mask found = is_finite(values[0]) & (values[0] > floor);
    if (!any(found)) {
      continue;
    }
    // The gradient is asked for only where the density is positive.
    for (std::size_t i = 0; i < dimension; ++i) {
      points[0][i] = select(found, points[0][i], __builtin_nan(""));
    }
    target.as_given().evaluate(points, &values, &gradients);
    for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
      if (found[lane] && points.is_finite(lane) && gradients.is_finite(lane)) {
        points.read(lane, point.data());
        return require_start("The start that was found", target, point);
      }
    }
  }
  return std::nullopt;
}

}  // namespace mhmc
