#include "warmup/climb/ridge.hpp"

#include <algorithm>
#include <cmath>

#include "math/algebra.hpp"

namespace mhmc {
namespace {

constexpr int kMaxNewtonSteps = 20;
/// Warm-up's windows cope with a ridge that is less than this many times as long as it is wide.
constexpr double kNarrow = 30;
/// Beyond this, what looks like the ridge's end is only rounding error.
constexpr double kEndless = 1e12;
/// The most that one iteration stretches F.
constexpr double kMaxStretch = 1e3;
/// The differences span this many sds to each side.
constexpr double kReach = 0.25;

}  // namespace

RidgeClimb::RidgeClimb(const Target& target, const Summit& summit)
    : target_(target), centre_(summit.centre), factor_(Matrix::zero(centre_.size())) {
  for (std::size_t i = 0; i < factor_.size; ++i) factor_(i, i) = summit.scales[i];
}

bool RidgeClimb::step() {
  const Matrix hessian = curvature();
  const auto is_finite = [](double x) { return std::isfinite(x); };
  if (!std::all_of(hessian.values.begin(), hessian.values.end(), is_finite)) return true;
  // Away from the top, a curvature may be negative. Its size still gives a scale.
  auto [values, root] = symmetric_spectrum(hessian);
  const bool fits = values.front() < 2 && values.back() > 0.5;
  double stretch = 0;
  for (std::size_t j = 0; j < root.size; ++j) {
    const double sd = std::min(1 / std::sqrt(std::abs(values[j])), kMaxStretch);
    for (std::size_t i = 0; i < root.size; ++i) root(i, j) *= sd;
    stretch = std::max(stretch, sd);
  }
  stretch_ *= stretch;
  if (stretch_ < kNarrow || stretch_ > kEndless) return true;
  const std::optional<Matrix> correction = cholesky(product(root, transposed(root)));
  if (!correction) return true;
  factor_ = product(factor_, *correction);
  const double gain = take_newton_step();
  rise_ += gain;
  has_found_top_ = fits && gain < 0.5;
  return has_found_top_ || ++iterations_ == kMaxNewtonSteps;
}

std::vector<double> RidgeClimb::whitened(const Points& gradients, std::size_t lane) const {
  std::vector<double> result(factor_.size);
  for (std::size_t j = 0; j < result.size(); ++j) {
    for (std::size_t i = j; i < result.size(); ++i)
      result[j] += factor_(i, j) * gradients.at(lane, i);
  }
  return result;
}

Matrix RidgeClimb::curvature() const {
  const std::size_t size = factor_.size;
  Points points(size, groups_for(2 * size));
  for (std::size_t lane = 0; lane < 2 * size; ++lane) {
    for (std::size_t i = 0; i < size; ++i) {
      points.at(lane, i) = centre_[i] + (lane < size ? -kReach : kReach) * factor_(i, lane % size);
    }
  }
  Points gradients = points;
  target_.evaluate(points, nullptr, &gradients);
  Matrix hessian = Matrix::zero(size);
  for (std::size_t lane = 0; lane < 2 * size; ++lane) {
    const std::vector<double> slope = whitened(gradients, lane);
    for (std::size_t i = 0; i < size; ++i) {
      const double term = slope[i] / (lane < size ? 4 * kReach : -4 * kReach);
      hessian(i, lane % size) += term;
      hessian(lane % size, i) += term;
    }
  }
  return hessian;
}

double RidgeClimb::take_newton_step() {
  Phase phase(centre_.size(), 1);
  phase.position.write(0, centre_.data());
  phase.evaluate(target_);
  const double before = phase.log_density.at(0);
  const std::vector<double> slope = whitened(phase.gradient, 0);
  const Lanes lengths(detail::Pack{1, 0.5}, detail::Pack{0.15, 0.02});
  for (std::size_t i = 0; i < centre_.size(); ++i) {
    double move = 0;
    for (std::size_t j = 0; j <= i; ++j) move += factor_(i, j) * slope[j];
    phase.position[0][i] = centre_[i] + lengths * move;
  }
  target_.evaluate(phase.position, &phase.log_density, nullptr);
  double gain = 0;
  for (std::size_t lane = 0; lane < kLaneCount; ++lane) {
    if (!(phase.log_density.at(lane) - before > gain)) continue;
    gain = phase.log_density.at(lane) - before;
    phase.position.read(lane, centre_.data());
  }
  return gain;
}

}  // namespace mhmc
