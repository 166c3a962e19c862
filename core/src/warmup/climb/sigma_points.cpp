#include "warmup/climb/sigma_points.hpp"

#include <algorithm>
#include <cmath>

namespace mhmc {
namespace {

double mean_of(Lanes x) { return (x[0] / 4 + x[1] / 4) + (x[2] / 4 + x[3] / 4); }

}  // namespace

SigmaPoints::SigmaPoints(const Target& target, std::span<const double> start, double log_density,
                         Random& random)
    : centre(start.begin(), start.end()),
      scale(start.size(), 1),
      target_(&target),
      signs_(start.size(), 1),
      phase_(start.size(), 1) {
  double turn = 1;
  for (std::size_t i = 0; i < dimension(); ++i) {
    const double sign = random.uniform() < 0.5 ? -1 : 1;
    // The two vectors are orthogonal in each pair of coordinates.
    turn = i % 2 == 1 || random.uniform() < 0.5 ? -turn : turn;
    signs_[0][i] = sign * Lanes(detail::Pack{1, -1}, detail::Pack{turn, -turn});
    phase_.position[0][i] = start[i];
  }
  phase_.log_density[0] = log_density;
}

bool SigmaPoints::evaluate(const SigmaPoints& from) {
  for (std::size_t i = 0; i < dimension(); ++i) {
    phase_.position[0][i] = centre[i] + scale[i] * signs_[0][i];
  }
  phase_.evaluate(*target_);
  const Lanes before = from.phase_.log_density[0];
  const Lanes drop = before - phase_.log_density[0];
  // A concave function falls by at most its new gradient times the distance.
  Lanes explained = 1000 + 1e-9 * abs(before);
  for (std::size_t i = 0; i < dimension(); ++i) {
    const Lanes move = phase_.position[0][i] - from.phase_.position[0][i];
    explained += 10 * abs(phase_.gradient[0][i] * move);
  }
  return !any(~(is_finite(drop) & is_finite(explained) & (drop < explained)));
}

double SigmaPoints::log_density() const { return mean_of(phase_.log_density[0]); }

double SigmaPoints::gradient(std::size_t i) const { return mean_of(phase_.gradient[0][i]); }

double SigmaPoints::mean_absolute_gradient(std::size_t i) const {
  return mean_of(abs(phase_.gradient[0][i]));
}

double SigmaPoints::fitted_scale(std::size_t i) const {
  const double bend = mean_of(abs(phase_.gradient[0][i] - gradient(i)));
  return bend > 0 ? std::min(std::sqrt(scale[i] / bend), 1e3 * scale[i]) : scale[i];
}

double SigmaPoints::log_mass() const {
  double sum = log_density();
  for (const double each : scale) {
    sum += log_of(each);
  }
  return sum;
}

}  // namespace mhmc
