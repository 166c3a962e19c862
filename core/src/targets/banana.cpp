// A normal bent into a parabola: x ~ N(0, s), and y + b (x^2 - s) ~ N(0, 1).
#include <algorithm>
#include <cmath>

#include "mhmc/targets.hpp"
#include "targets/normal.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

class Banana final : public PlanarTarget<Banana> {
 public:
  Banana(double variance, double curvature)
      : variance_(variance), precision_(1 / variance), curvature_(curvature) {
    require_positive("variance", variance);
    require_finite("curvature", {&curvature, 1});
  }

  Lanes log_density(const Lanes* x) const {
    return -0.5 * (precision_ * square(x[0]) + square(ridge(x[0]) - x[1]));
  }

  MHMC_INLINE void gradient(const Lanes* x, Lanes* out) const {
    const Lanes across = x[0];
    const Lanes pull = ridge(across) - x[1];
    out[0] = curvature_ * (across + across) * pull - precision_ * across;
    out[1] = pull;
  }

  bool exact_draw(Random& random, std::span<double> point) const override {
    point[0] = std::sqrt(variance_) * random.normal();
    point[1] = ridge(point[0]) + random.normal();
    return true;
  }

  std::optional<Moments> moments() const override {
    const double bend = curvature_ * variance_;
    return centred_moments({variance_, 1 + 2 * bend * bend});
  }

  std::optional<double> log_marginal(std::span<const std::size_t> coordinates,
                                     std::span<const double> values) const override {
    if (coordinates.size() == 2) {
      const double x = values[coordinates[0]];
      return log_normal(x, variance_) + log_normal(values[coordinates[1]] - ridge(x), 1);
    }
    if (coordinates[0] == 0) {
      return log_normal(values[0], variance_);
    }
    // Eight sds out, the ridge falls by one unit of y in 1 / (16 b s) sds of x.
    const double resolution = std::min(8 + 16 * std::abs(curvature_) * variance_, 4000.0);
    return log_normal(0, 1) + log_normal_average(static_cast<int>(resolution), [&](Lanes z) {
             return -0.5 * square(values[0] - ridge(std::sqrt(variance_) * z));
           });
  }

 private:
  /// The mean of y at x.
  template <class Number>
  MHMC_INLINE Number ridge(Number x) const {
    return curvature_ * (variance_ - x * x);
  }

  double variance_;
  double precision_;
  double curvature_;
};

}  // namespace

TargetPointer banana(double variance, double curvature) {
  return std::make_shared<Banana>(variance, curvature);
}

}  // namespace mhmc
