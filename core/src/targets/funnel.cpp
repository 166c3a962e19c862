// Neal's funnel: v ~ N(0, 9), and each x ~ N(0, exp(-v)).
#include <cmath>

#include "math/series.hpp"
#include "mhmc/lane_math.hpp"
#include "mhmc/targets.hpp"
#include "targets/normal.hpp"

namespace mhmc {
namespace {

/// The number of x, and so the index of v.
constexpr std::size_t kV = 10;
constexpr double kVarianceOfV = 9;

std::vector<std::string> funnel_names() {
  std::vector<std::string> names;
  for (std::size_t i = 1; i <= kV; ++i) {
    names.push_back('x' + std::to_string(i));
  }
  names.emplace_back("v");
  return names;
}

class Funnel final : public Target {
 public:
  Funnel() : Target(funnel_names()) {}

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    for (std::size_t group = 0; group < positions.groups(); ++group) {
      const Lanes* x = positions[group];
      Lanes* out = gradients != nullptr ? (*gradients)[group] : nullptr;
      const Lanes v = x[kV];
      const Lanes slope = -series::inline_exp(v);
      Lanes squares = 0;
      for (std::size_t i = 0; i < kV; ++i) {
        const Lanes value = x[i];
        squares += square(value);
        if (out != nullptr) out[i] = slope * value;
      }
      if (out != nullptr) out[kV] = 0.5 * (kV + slope * squares) - v * (1 / kVarianceOfV);
      if (log_densities != nullptr) {
        (*log_densities)[group] = 0.5 * (kV * v + slope * squares - v * v / kVarianceOfV);
      }
    }
  }

  std::vector<Coupling> field_pattern(double g) const override {
    std::vector<Coupling> couplings;
    for (std::size_t i = 0; i < kV; ++i) {
      couplings.push_back({kV, i, g});
    }
    return couplings;
  }

  bool exact_draw(Random& random, std::span<double> point) const override {
    point[kV] = std::sqrt(kVarianceOfV) * random.normal();
    const double sd = exp_of(-0.5 * point[kV]);
    for (std::size_t i = 0; i < kV; ++i) {
      point[i] = sd * random.normal();
    }
    return true;
  }

  std::optional<Moments> moments() const override {
    std::vector<double> variances(kV + 1, exp_of(kVarianceOfV / 2));
    variances[kV] = kVarianceOfV;
    return centred_moments(variances);
  }

  std::optional<double> log_marginal(std::span<const std::size_t> coordinates,
                                     std::span<const double> values) const override {
    std::optional<double> given_v;
    double squares = 0;
    double count = 0;
    for (std::size_t k = 0; k < coordinates.size(); ++k) {
      if (coordinates[k] == kV) {
        given_v = values[k];
      } else {
        squares += values[k] * values[k];
        ++count;
      }
    }
    const double constant = count * log_normal(0, 1);
    const auto log_given = [&](Lanes v) {
      return constant + 0.5 * (count * v - (squares == 0 ? 0 : exp(v) * squares));
    };
    if (given_v) {
      return log_normal(*given_v, kVarianceOfV) + log_given(*given_v)[0];
    }
    return log_normal_average(6, [&](Lanes z) { return log_given(std::sqrt(kVarianceOfV) * z); });
  }
};

}  // namespace

TargetPointer funnel() { return std::make_shared<Funnel>(); }

}  // namespace mhmc
