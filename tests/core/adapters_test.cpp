// Bounds, finite differences, the gradient check and running moments.
#include "mhmc/adapters.hpp"

#include "mhmc/running_moments.hpp"
#include "support/errors.hpp"
#include "support/sampling.hpp"
#include "support/statistics.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

/// In the coordinates in which particles move.
Evaluation unconstrained(const Target& target, const Vector& u) {
  Points position(2, 1);
  Points gradient(2, 1);
  LaneValues value(1);
  position.write(0, u.data());
  target.evaluate(position, &value, &gradient);
  return {value.at(0), {gradient.at(0, 0), gradient.at(0, 1)}};
}

Vector constrained(const Target& target, Vector u) {
  constrain_rows(target, u);
  return u;
}

/// N(0, I), with the gradient in y multiplied by `factor`.
struct ScaledGradient final : LaneTarget<ScaledGradient> {
  explicit ScaledGradient(double by) : LaneTarget(2), factor(by) {}
  static Lanes log_density(const Lanes* x) { return -0.5 * (square(x[0]) + square(x[1])); }
  void gradient(const Lanes* x, Lanes* out) const {
    out[0] = -x[0];
    out[1] = -factor * x[1];
  }
  double factor;
};

TEST_CASE("bounds add the Jacobian of their map to the density and its gradient", "[adapters]") {
  constexpr double kStep = 1e-5;
  const TargetPointer inner = banana(1, 0.5);
  for (const Vector& ends : {Vector{-1, kInfinity}, Vector{-kInfinity, 2}, Vector{-1, 2}}) {
    const TargetPointer target = bounded(inner, {ends[0], -kInfinity}, {ends[1], kInfinity});
    Vector constants;
    for (const double coordinate : {-4.0, -0.3, 0.0, 0.7, 2.0}) {
      CAPTURE(ends, coordinate);
      const Vector u{coordinate, 0.4};
      const Vector x = constrained(*target, u);
      CHECK((ends[0] < x[0] && x[0] < ends[1] && x[1] == u[1]));
      Vector back = x;
      target->unconstrain("init", back);
      CHECK(mismatch(back, u) < 1e-12);

      const Evaluation at = unconstrained(*target, u);
      Vector slopes;
      for (const Vector& axis : {Vector{1, 0}, Vector{0, 1}}) {
        slopes.push_back(unconstrained(*target, add(u, kStep, axis)).log_density -
                         unconstrained(*target, add(u, -kStep, axis)).log_density);
      }
      CHECK(mismatch(at.gradient, scaled(0.5 / kStep, slopes)) < 1e-7);

      const double jacobian = distance(constrained(*target, add(u, kStep, {1, 0})),
                                       constrained(*target, add(u, -kStep, {1, 0}))) /
                              (2 * kStep);
      constants.push_back(at.log_density - evaluate(*inner, x).log_density - std::log(jacobian));
    }
    CHECK(mismatch(constants, Vector(constants.size(), constants[0])) < 1e-7);
  }
}

TEST_CASE("a bounded density is zero outside, and refuses to start there", "[adapters]") {
  const TargetPointer target = bounded(gaussian(), {0, -kInfinity}, {1, kInfinity});
  CHECK(log_densities(*target, Vector{-0.5, 3, 0.5, 3, 1.5, 3}) ==
        Vector{-kInfinity, evaluate(*gaussian(), Vector{0.5, 3}).log_density, -kInfinity});
  check_invalid("init has x = 1", [&] { draw(target, {.warmup = 10, .init = {1, 0}}, 1); });
  check_invalid("lower[1]", [] { bounded(gaussian(), {0, 2}, {1, 2}); });
  check_invalid("lower[0]", [] { bounded(gaussian(), {kNan, 0}, {1, 1}); });
  check_invalid("upper", [] { bounded(gaussian(), {0, 0}, {1}); });
}

TEST_CASE("draws through bounds have the moments of Gamma(3, 1) and Beta(2, 5)",
          "[adapters][slow]") {
  const TargetPointer target =
      bounded(in_plane("2 * log(x) - x + log(y) + 4 * log(1 - y)"), {0, 0}, {kInfinity, 1});
  const SamplerSettings settings{
      .kernel = {{target->field(0.5)}}, .chains = 64, .warmup = 200, .metric = Metric::kDiagonal};
  check_moments(draw(target, settings, 1000), {{3, 2.0 / 7}, {2, {3, 0, 0, 10.0 / 392}}}, 0.01);
}

TEST_CASE("finite differences find the gradient at any scale", "[adapters]") {
  for (const auto& [formula, scale] :
       {std::pair{"s = 1e-9", 1e-9}, {"s = 1", 1}, {"s = 1e9", 1e9}}) {
    INFO(formula);
    const TargetPointer exact = in_plane(std::string(formula) + "; -(x/s)^4 - (y/s - x/s)^2");
    const Vector x{0.7 * scale, -1.3 * scale};
    const Evaluation expected = evaluate(*exact, x);
    const Evaluation actual = evaluate(*with_finite_differences(exact), x);
    CHECK(actual.log_density == expected.log_density);
    CHECK(mismatch(scaled(scale, actual.gradient), scaled(scale, expected.gradient)) < 1e-3);
    CHECK_NOTHROW(check_gradient(*exact, x));
  }
}

TEST_CASE("finite differences ignore the given gradient and stay off a wall", "[adapters]") {
  const auto gradient_of = [](TargetPointer target, const Vector& x) {
    return evaluate(*with_finite_differences(std::move(target)), x).gradient;
  };
  CHECK(mismatch(gradient_of(std::make_shared<ScaledGradient>(kNan), {1, -2}), {-1, 2}) < 1e-9);
  CHECK(mismatch(gradient_of(std::make_shared<HalfPlane>(), {1e-7, 1}), {1e7 - 1, -1}) < 1e-2);
}

TEST_CASE("the gradient check names a wrong coordinate, and passes a kink", "[adapters]") {
  const Vector x{1, -2};
  for (const double factor : {0.0, 1.01, kNan}) {
    check_error(ErrorCode::kWrongGradient, "wrong for y (index 1)",
                [&] { check_gradient(ScaledGradient(factor), x); });
  }
  check_error(ErrorCode::kWrongGradient, "Flip its sign",
              [&] { check_gradient(ScaledGradient(-1), x); });
  CHECK_NOTHROW(check_gradient(ScaledGradient(1), x));
  CHECK_NOTHROW(check_gradient(*in_plane("-abs(x - 1) - abs(y)"), x));
  CHECK_NOTHROW(check_gradient(*bounded(banana(), {0, -3}, {1 + 1e-9, 0}), x));
}

TEST_CASE("running moments match two passes over the draws, however they are batched",
          "[adapters]") {
  // A sum of squares about 0 would lose every digit of this variance.
  const TargetPointer target = in_plane("-x^2 / 2 - (y - 1e9)^2 / 2");
  const SamplerSettings settings{.kernel = {{}, 0.3, 3}, .chains = 3, .init = {0, 1e9}};
  constexpr std::size_t kDraws = 10 * kSegments;
  const Draws all = draw(target, settings, kDraws);
  RunningMoments whole(3, 2, kDraws);
  whole.add(all);
  RunningMoments batched(3, 2, kDraws);
  Sampler sampler(target, settings);
  for (const std::size_t count : {1, 9, 0, 143, 167}) batched.add(sampler.run(count));
  check_invalid("does not fit", [&] { batched.add(sampler.run(1)); });

  for (std::size_t i = 0; i < 2; ++i) {
    const auto summary = [&](const RunningMoments& moments) {
      const auto [mean, sd, mcse, ess, rhat] = summarise_segments(
          std::span(moments.segments()).subspan(i * 3 * kSegments, 3 * kSegments));
      return Vector{mean, sd, mcse, ess, rhat};
    };
    const Vector values =
        add(row_of(all.positions, i, 3 * kDraws), -settings.init[i], Vector(3 * kDraws, 1));
    // The mean variance within runs of `length` draws, and the standard error from their means.
    const auto in_runs = [&](std::size_t length) {
      Vector means;
      Vector variances;
      for (std::size_t run = 0; run < values.size() / length; ++run) {
        const auto [mean, error] = estimate(row_of(values, run, length));
        means.push_back(mean);
        variances.push_back(error * error * static_cast<double>(length));
      }
      return std::pair{estimate(variances).mean, estimate(means).standard_error};
    };
    const auto [mean, error] = estimate(values);
    const double sd = error * std::sqrt(3 * kDraws);
    const double mcse = in_runs(10).second;
    const auto [within, between] = in_runs(kDraws / 2);
    const double rhat = std::sqrt(1 - 2.0 / kDraws + 6 * between * between / within);
    CHECK(mismatch(summary(whole),
                   {settings.init[i] + mean, sd, mcse, std::pow(sd / mcse, 2), rhat}) < 1e-12);
    CHECK(summary(batched) == summary(whole));
  }
}

}  // namespace
}  // namespace mhmc::test
