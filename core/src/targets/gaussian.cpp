// Independent normals: the isotropic, anisotropic and multiscale targets.
#include <cmath>
#include <utility>

#include "mhmc/targets.hpp"
#include "targets/normal.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

class Gaussian final : public LaneTarget<Gaussian> {
 public:
  /// The field couples each of the first `wide` coordinates to all the rest; pairs if that is 0.
  explicit Gaussian(std::vector<double> variances, std::size_t wide = 0)
      : LaneTarget(variances.size()), variances_(std::move(variances)), wide_(wide) {
    for (const double variance : variances_) {
      require_positive("An entry of variances", variance);
      slopes_.push_back(-1 / variance);
    }
  }

  Lanes log_density(const Lanes* x) const {
    Lanes sum = 0;
    for (const double slope : slopes_) {
      sum += slope * square(*x++);
    }
    return 0.5 * sum;
  }

  void gradient(const Lanes* x, Lanes* out) const {
    for (const double slope : slopes_) {
      *out++ = slope * *x++;
    }
  }

  std::vector<Coupling> field_pattern(double g) const override {
    if (wide_ == 0) {
      return Target::field_pattern(g);
    }
    std::vector<Coupling> couplings;
    for (std::size_t i = 0; i < wide_; ++i) {
      for (std::size_t j = wide_; j < dimension(); ++j) {
        couplings.push_back({i, j, g});
      }
    }
    return couplings;
  }

  bool exact_draw(Random& random, std::span<double> point) const override {
    for (std::size_t i = 0; i < dimension(); ++i) {
      point[i] = std::sqrt(variances_[i]) * random.normal();
    }
    return true;
  }

  std::optional<Moments> moments() const override { return centred_moments(variances_); }

  std::optional<double> log_marginal(std::span<const std::size_t> coordinates,
                                     std::span<const double> values) const override {
    double sum = 0;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      sum += log_normal(values[k], variances_[coordinates[k]]);
    }
    return sum;
  }

 private:
  std::vector<double> variances_;
  std::vector<double> slopes_;
  std::size_t wide_;
};

}  // namespace

TargetPointer gaussian(std::size_t dimension) {
  require_count("dimension", dimension, kMaxDimension);
  return anisotropic(std::vector<double>(dimension, 1));
}

TargetPointer anisotropic(std::vector<double> variances) {
  return std::make_shared<Gaussian>(std::move(variances));
}

TargetPointer multiscale_2d() { return anisotropic({1e6, 1}); }

TargetPointer multiscale_10d() {
  return std::make_shared<Gaussian>(std::vector<double>{1e6, 1e6, 1, 1, 1, 1, 1, 1, 1, 1}, 2);
}

}  // namespace mhmc
