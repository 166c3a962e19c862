// Rescaled group effects: the change of variables is exact, and it removes the funnel.
#include "support/models.hpp"
#include "support/sampling.hpp"
#include "support/statistics.hpp"
#include "warmup/rescaler.hpp"

namespace mhmc::test {
namespace {

/// 36 rows in 6 groups g, which lie in 2 groups `outer` and are crossed with 4 groups h.
Data survey() {
  Data data{{"g", {}}, {"h", {}}, {"outer", {}}, {"year", {}}, {"t", {}}, {"y", {}}, {"k", {}}};
  for (int row = 0; row < 36; ++row) {
    const int g = row % 6;
    const int h = row / 3 % 4;
    const double y = 5 + 2 * std::sin(g * g) + std::cos(2 * h) + std::sin(row * row);
    const Vector cells{1.0 + g,       1.0 + h, 1.0 + g % 2,      1990.0 + row * 7 % 31,
                       row % 5 - 1.0, y,       std::floor(2 * y)};
    for (std::size_t column = 0; column < 7; ++column) data[column].values.push_back(cells[column]);
  }
  return data;
}

TargetPointer target_of(const std::string& text) {
  const char* priors = "; m ~ normal(0, 900); s ~ exponential(1); tau ~ half_normal(2)";
  return model(text + priors, survey()).target;
}

std::unique_ptr<Rescaler> rescaler_of(const std::string& text) {
  auto rescaler = Rescaler::of(target_of(text));
  REQUIRE(rescaler != nullptr);
  for (std::size_t budget = 7; !rescaler->resume(budget);) budget = 7;
  REQUIRE(rescaler->target()->rescaling().has_value());
  return rescaler;
}

Words normal_models() {
  return {"y ~ normal(a[g], s); a[g] ~ normal(m, tau)",
          "y ~ normal(m + tau*z[g], s); z[g] ~ std_normal()",
          "y ~ normal(a[g], s); a = m + z/sqrt(tau); z[g] ~ normal(0, 1)",
          "y ~ normal(m + u[g] + b*year, s); u[g] ~ normal(0, tau); b ~ normal(0, 1)",
          "y ~ normal(m + u[g] + s*t*v[g], 1); u[g] ~ normal(0, tau); v[g] ~ normal(0, 1)",
          "y ~ normal(m + tau*u[g] + v[h], 1); u[g] ~ normal(0, 1); v[h] ~ normal(0, s)",
          "y ~ normal(a[g], s); a[g] ~ normal(m, tau*exp(w)); w ~ normal(0, 1)",
          "y ~ normal(a[g], 1); a[g] ~ normal(c[outer], tau); c[outer] ~ normal(m, s)",
          "y ~ normal(a[g], s); a[g] ~ normal(m, w*tau); w ~ uniform(0.5, 2)",
          "y ~ normal(m + tau*sqrt(v)*z[g], s); z[g] ~ std_normal(); v ~ beta(1, 1)"};
}

Vector random_point(Random& random, std::size_t dimension) {
  Vector point(dimension);
  for (double& x : point) x = random.normal();
  return point;
}

/// In the coordinates in which chains move.
Evaluation evaluate_inside(const Target& target, const Vector& point) {
  Phase phase(point.size(), 1);
  phase.position.write(0, point.data());
  phase.evaluate(target);
  Evaluation result{phase.log_density.at(0), point};
  phase.gradient.read(0, result.gradient.data());
  return result;
}

Vector plain_point(const Rescaled& target, Vector point) {
  target.to_plain(point);
  return point;
}

double log_determinant(Matrix a) {
  double sum = 0;
  for (std::size_t k = 0; k < a.size; ++k) {
    std::size_t pivot = k;
    for (std::size_t i = k; i < a.size; ++i) {
      if (std::abs(a(i, k)) > std::abs(a(pivot, k))) pivot = i;
    }
    for (std::size_t j = 0; j < a.size; ++j) std::swap(a(k, j), a(pivot, j));
    for (std::size_t i = k + 1; i < a.size; ++i) {
      for (std::size_t j = a.size; j-- > k;) a(i, j) -= a(i, k) / a(k, k) * a(k, j);
    }
    sum += std::log(std::abs(a(k, k)));
  }
  return sum;
}

/// Checks the gradient and the inverse. Returns what the density holds beyond the plain density and
/// the Jacobian, by finite differences, which must be a constant.
double check_at(const Rescaled& target, const Vector& point) {
  constexpr double kStep = 1e-4;
  const Evaluation here = evaluate_inside(target, point);
  Matrix jacobian = Matrix::zero(point.size());
  for (std::size_t j = 0; j < point.size(); ++j) {
    Vector above = point;
    Vector below = point;
    above[j] += kStep;
    below[j] -= kStep;
    const double rise =
        evaluate_inside(target, above).log_density - evaluate_inside(target, below).log_density;
    CHECK(std::abs(rise / (2 * kStep) - here.gradient[j]) <
          1e-4 * (1 + std::abs(here.gradient[j])));
    above = plain_point(target, above);
    below = plain_point(target, below);
    for (std::size_t i = 0; i < point.size(); ++i) jacobian(i, j) = above[i] - below[i];
  }
  Vector plain = plain_point(target, point);
  const double plain_density = evaluate_inside(target.plain(), plain).log_density;
  target.from_plain(plain);
  CHECK(mismatch(plain, point) < 1e-8);
  return here.log_density - plain_density - log_determinant(jacobian);
}

void check_change_of_variables(const Rescaled& target) {
  Random random(1);
  const double constant = check_at(target, random_point(random, target.dimension()));
  CHECK(std::abs(check_at(target, random_point(random, target.dimension())) - constant) < 1e-4);
}

TEST_CASE("a rescaled density is the plain one times the Jacobian", "[rescaling]") {
  Words models = normal_models();
  models.emplace_back(
      "k ~ poisson_log(m + u[g] + s*v[h]); u[g] ~ normal(0, tau); v[h] ~ std_normal()");
  models.emplace_back("y ~ student_t(4, a[g] + m*t, s); a[g] ~ normal(c, tau); c ~ gamma(2, 1)");
  models.emplace_back("y ~ normal(a[g]*exp(-c*t), s); a[g] ~ normal(m, tau); c ~ normal(0, 1)");
  models.emplace_back("y ~ normal(a[g], sqrt(1 - v)); a[g] ~ normal(m, sqrt(v)); v ~ beta(2, 2)");
  std::size_t warps = 0;
  for (const std::string& text : models) {
    CAPTURE(text);
    const auto target = rescaler_of(text)->target();
    check_change_of_variables(*target);
    for (const Scale& scale : target->rescaling()->scales) warps += scale.warp ? 1 : 0;
  }
  CHECK(warps > 3);
}

TEST_CASE("at any scales, a normal model's rescaled latents are standard normal", "[rescaling]") {
  Random random(2);
  for (const std::string& text : normal_models()) {
    CAPTURE(text);
    const auto target = rescaler_of(text)->target();
    const Vector point = random_point(random, target->dimension());
    const Vector gradient = evaluate_inside(*target, point).gradient;
    for (const Rescaling::Latent& z : target->rescaling()->latents) {
      CHECK(std::abs(gradient[z.coordinate] + point[z.coordinate]) < 1e-3);
    }
  }
}

TEST_CASE("a scale too small for rescaling has no density, rather than noise", "[rescaling]") {
  const auto density_at = [](const Rescaled& target, double log_tau) {
    Vector point(target.dimension());
    for (const Scale& scale : target.rescaling()->scales) {
      if (target.names()[scale.coordinate] == "tau")
        point[scale.coordinate] = scale.preimage(log_tau);
    }
    return evaluate_inside(target, point).log_density;
  };
  const auto tied = rescaler_of(normal_models()[0])->target();
  const auto untied = rescaler_of(normal_models()[3])->target();
  CHECK(std::isfinite(density_at(*tied, -6)));
  for (int log_tau = -60; log_tau > -100; --log_tau) {
    CHECK(std::isnan(density_at(*tied, log_tau)));
    CHECK(std::isfinite(density_at(*untied, log_tau)));
  }
}

TEST_CASE("a precision that is too dense loses couplings, and stays exact", "[rescaling]") {
  const TargetPointer plain = target_of(normal_models()[5]);
  const Vector origin(plain->dimension(), 0.1);
  Expander expander(*plain, *plain->hierarchy(), origin, Vector(origin.size(), 1));
  while (!expander.step()) {
  }
  std::size_t most_updates = 1000;
  for (int form = 0; form < 3; ++form) {
    Rescaled target(plain);
    target.set(rescaling_from(expander.result(), *plain->hierarchy(), most_updates).value());
    check_change_of_variables(target);
    const std::size_t updates = target.rescaling()->cholesky.updates();
    CHECK((updates == 0) == (form == 2));
    most_updates = updates - 1;
  }
}

TEST_CASE("only models whose scales can be followed are rescaled", "[rescaling]") {
  for (const char* text :
       {"y ~ normal(m + tau*t, s)", "y ~ normal(m + b[1]*t + b[2]*year, s); b[1:2] ~ normal(0, 1)",
        "y ~ normal(a[g], s); a[g] ~ cauchy(m, tau)",
        "y ~ normal(u[g]*v[h], s); u[g] ~ normal(m, tau); v[h] ~ normal(0, 1)",
        "y ~ normal(m + w*z[g], s); z[g] ~ normal(0, 1); w ~ normal(0, 1)"}) {
    CAPTURE(text);
    Sampler sampler(target_of(text), {.chains = 1, .warmup = 20, .rescale = true});
    sampler.run(1);
    CHECK_FALSE(sampler.is_rescaled());
  }
}

// Rubin's eight schools. Given tau, the effects and their mean integrate out exactly.
TEST_CASE("both forms of the eight schools have the posterior by quadrature", "[rescaling][slow]") {
  const Vector y{28, 8, -3, 7, -1, 1, 18, 12};
  const Vector se{15, 10, 16, 11, 9, 11, 10, 18};
  Vector sums(4);
  for (int node = -2000; node < 800; ++node) {
    const double tau = std::exp(node / 100.0);
    double precision = 1.0 / 25;
    double pull = 0;
    double log_weight = std::log(tau / (25 + tau * tau));
    for (std::size_t j = 0; j < y.size(); ++j) {
      const double variance = se[j] * se[j] + tau * tau;
      precision += 1 / variance;
      pull += y[j] / variance;
      log_weight -= (y[j] * y[j] / variance + std::log(variance)) / 2;
    }
    const double weight = std::exp(log_weight + pull * pull / precision / 2) / std::sqrt(precision);
    const double mu = pull / precision;
    const double first = mu + (y[0] - mu) * tau * tau / (tau * tau + se[0] * se[0]);
    const Vector values{1, mu, std::log(tau), first};
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] += weight * values[k];
  }
  for (const bool is_centred : {true, false}) {
    CAPTURE(is_centred);
    const std::string text = std::string("mu ~ normal(0, 5); tau ~ half_cauchy(5); ") +
                             (is_centred ? "a[1:8] ~ normal(mu, tau); y ~ normal(a, se)"
                                         : "z[1:8] ~ normal(0, 1); y ~ normal(mu + tau*z, se)");
    const Draws draws =
        draw(model(text, {{"y", y}, {"se", se}}).target,
             {.chains = 64, .warmup = 200, .metric = Metric::kDiagonal, .rescale = true}, 500);
    const auto log_tau = [&](std::size_t chain, std::size_t n) {
      return std::log(draws.of(1, chain)[n]);
    };
    const auto first = [&](std::size_t chain, std::size_t n) {
      const double own = draws.of(2, chain)[n];
      return is_centred ? own : draws.of(0, chain)[n] + draws.of(1, chain)[n] * own;
    };
    check_estimate(moment(draws, 0), sums[1] / sums[0], 0.03);
    check_estimate(over_chains(draws, log_tau), sums[2] / sums[0], 0.015);
    check_estimate(over_chains(draws, first), sums[3] / sums[0], 0.05);
  }
}

}  // namespace
}  // namespace mhmc::test
