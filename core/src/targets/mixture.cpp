// Two normals at m and -m: log p = -x'x / 2 + log cosh(m'x).
#include <algorithm>
#include <array>
#include <cmath>

#include "math/series.hpp"
#include "mhmc/lane_math.hpp"
#include "mhmc/targets.hpp"
#include "targets/normal.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

class Mixture final : public PlanarTarget<Mixture> {
 public:
  explicit Mixture(const std::vector<double>& mean) {
    require_point("mean", mean, 2);
    mean_ = {mean[0], mean[1]};
  }

  Lanes log_density(const Lanes* x) const {
    // Measured from the nearer mode, so that nothing overflows or cancels far from the origin.
    const Lanes overlap = mean_[0] * x[0] + mean_[1] * x[1];
    const Lanes side = select(overlap < 0, -1, 1);
    const Lanes squares = square(x[0] - side * mean_[0]) + square(x[1] - side * mean_[1]);
    return log(1 + exp(-2 * abs(overlap))) - 0.5 * squares;
  }

  MHMC_INLINE void gradient(const Lanes* x, Lanes* out) const {
    const Lanes overlap = mean_[0] * x[0] + mean_[1] * x[1];
    const Lanes tanh = 1 - 2 / (series::inline_exp(overlap + overlap) + 1);
    out[0] = tanh * mean_[0] - x[0];
    out[1] = tanh * mean_[1] - x[1];
  }

  bool exact_draw(Random& random, std::span<double> point) const override {
    const double side = random.uniform() < 0.5 ? -1 : 1;
    for (std::size_t i = 0; i < 2; ++i) {
      point[i] = side * mean_[i] + random.normal();
    }
    return true;
  }

  std::optional<Moments> moments() const override {
    const double x = mean_[0];
    const double y = mean_[1];
    return Moments{{0, 0}, {2, {1 + x * x, x * y, x * y, 1 + y * y}}};
  }

  std::optional<double> log_marginal(std::span<const std::size_t> coordinates,
                                     std::span<const double> values) const override {
    double plus = 0;
    double minus = 0;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      plus += log_normal(values[k] - mean_[coordinates[k]], 1);
      minus += log_normal(values[k] + mean_[coordinates[k]], 1);
    }
    return std::max(plus, minus) + log_of(0.5 + 0.5 * exp_of(-std::abs(plus - minus)));
  }

 private:
  std::array<double, 2> mean_{};
};

}  // namespace

TargetPointer mixture(const std::vector<double>& mean) { return std::make_shared<Mixture>(mean); }

}  // namespace mhmc
