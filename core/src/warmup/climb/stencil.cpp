#include "warmup/climb/stencil.hpp"

#include <algorithm>
#include <cmath>

namespace mhmc {
namespace {

double mean_of(Lanes x) { return (x[0] / 4 + x[1] / 4) + (x[2] / 4 + x[3] / 4); }

}  // namespace

Stencil::Stencil(const Target& target, std::span<const double> start, double height, Random& random)
    : centre(start.begin(), start.end()),
      scale(start.size(), 1),
      target_(&target),
      signs_(start.size(), 1),
      points_(start.size(), 1) {
  double turn = 1;
  for (std::size_t i = 0; i < dimension(); ++i) {
    const double sign = random.uniform() < 0.5 ? -1 : 1;
    // The two vectors are orthogonal in each pair of coordinates.
    turn = i % 2 == 1 || random.uniform() < 0.5 ? -turn : turn;
    signs_[0][i] = sign * Lanes(detail::Pack{1, -1}, detail::Pack{turn, -turn});
    points_.position[0][i] = start[i];
  }
  points_.log_density[0] = height;
}

bool Stencil::evaluate(const Stencil& from) {
  for (std::size_t i = 0; i < dimension(); ++i) {
    points_.position[0][i] = centre[i] + scale[i] * signs_[0][i];
  }
  points_.evaluate(*target_);
  const Lanes before = from.points_.log_density[0];
  const Lanes drop = before - points_.log_density[0];
  // A concave function falls by at most its new slope times the distance.
  Lanes explained = 1000 + 1e-9 * abs(before);
  for (std::size_t i = 0; i < dimension(); ++i) {
    const Lanes move = points_.position[0][i] - from.points_.position[0][i];
    explained += 10 * abs(points_.gradient[0][i] * move);
  }
  return !any(~(is_finite(drop) & is_finite(explained) & (drop < explained)));
}

double Stencil::height() const { return mean_of(points_.log_density[0]); }

double Stencil::slope(std::size_t i) const { return mean_of(points_.gradient[0][i]); }

double Stencil::steepness(std::size_t i) const { return mean_of(abs(points_.gradient[0][i])); }

double Stencil::fitted_scale(std::size_t i) const {
  const double bend = mean_of(abs(points_.gradient[0][i] - slope(i)));
  return bend > 0 ? std::min(std::sqrt(scale[i] / bend), 1e3 * scale[i]) : scale[i];
}

double Stencil::log_mass() const {
  double sum = height();
  for (const double each : scale) {
    sum += log_of(each);
  }
  return sum;
}

}  // namespace mhmc
