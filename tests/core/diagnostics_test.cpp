// Diagnostics against R's posterior package, the theory of AR(1) and sums done the slow way.
#include "mhmc/diagnostics.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>
#include <numbers>
#include <vector>

#include "diagnostics/ranks.hpp"
#include "mhmc/random.hpp"
#include "support/catch2.hpp"
#include "support/errors.hpp"
#include "support/statistics.hpp"

namespace mhmc::test {
namespace {

using Series = std::vector<double>;

/// Stationary chains with variance 1 and autocorrelation phi^lag, end to end.
Series autoregression(double phi, std::size_t chains, std::size_t length, std::uint64_t seed = 1) {
  Random random(seed);
  Series draws(chains * length);
  double* x = draws.data();
  const double noise = std::sqrt(1 - phi * phi);
  for (std::size_t n = 0; n < chains * length; ++n) {
    x[n] = n % length == 0 ? random.normal() : phi * x[n - 1] + noise * random.normal();
  }
  return draws;
}

void check_relative(double actual, double expected, double tolerance) {
  CAPTURE(actual, expected);
  CHECK(std::abs(actual - expected) <= tolerance * std::abs(expected));
}

void check_undiagnosed(const Diagnostics& found) {
  for (const double value :
       {found.mcse_mean, found.ess_bulk, found.ess_tail, found.ess_raw, found.rhat}) {
    CHECK(std::isnan(value));
  }
}

/// The sum of (x[n] - mean)(x[n + lag] - mean).
double lag_product(std::span<const double> chain, std::size_t lag) {
  const double* x = chain.data();
  const std::size_t length = chain.size();
  double mean = 0;
  for (std::size_t n = 0; n < length; ++n) mean += x[n] / static_cast<double>(length);
  double sum = 0;
  for (std::size_t n = 0; n + lag < length; ++n) sum += (x[n] - mean) * (x[n + lag] - mean);
  return sum;
}

TEST_CASE("diagnostics match R's posterior package") {
  const auto cases = nlohmann::json::parse(std::ifstream(MHMC_FIXTURES "/diagnostics.json"));
  REQUIRE(cases.size() == 10);
  for (const nlohmann::json& expected : cases) {
    INFO(expected["note"].get<std::string>());
    Series draws;
    for (const nlohmann::json& chain : expected["chains"]) {
      for (const nlohmann::json& draw : chain) draws.push_back(draw.get<double>());
    }
    const Diagnostics found = diagnose(draws, expected["chains"].size());
    if (expected["rhat"].is_null()) {
      check_undiagnosed(found);
      continue;
    }
    check_relative(found.rhat, expected["rhat"].get<double>(), 1e-6);
    check_relative(found.ess_bulk, expected["essBulk"].get<double>(), 1e-6);
    check_relative(found.ess_tail, expected["essTail"].get<double>(), 1e-6);
    check_relative(found.mcse_mean, expected["mcseMean"].get<double>(), 1e-6);
  }
}

TEST_CASE("the mean, sd and quantiles of a few draws are those worked by hand") {
  const Diagnostics found = diagnose(Series{4, -2, 0, 10, -7}, 1);
  check_relative(found.mean, 1, 1e-15);
  check_relative(found.sd, std::sqrt(41.0), 1e-15);
  check_relative(found.q5, -6, 1e-15);
  CHECK(found.q50 == 0);
  check_relative(found.q95, 8.8, 1e-15);
}

TEST_CASE("the normal quantile inverts erfc, out to the far tails") {
  for (const double p : {1e-9, 1e-5, 0.024, 0.025, 0.2, 0.499, 0.7, 0.975, 0.976, 0.999999}) {
    const double z = diagnostics::normal_quantile(p);
    const double density = std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
    CAPTURE(p);
    CHECK(std::abs(normal_cdf(z) - p) / density < 1.2e-9 * std::abs(z));
  }
}

TEST_CASE("an AR(1) series has an ESS of N (1 - phi) / (1 + phi)") {
  for (const double phi : {-0.5, 0.0, 0.9, 0.98}) {
    CAPTURE(phi);
    const Diagnostics found = diagnose(autoregression(phi, 4, 50'000), 4);
    const double ess = 200'000 * (1 - phi) / (1 + phi);
    const double tolerance = phi > 0.95 ? 0.2 : 0.1;
    check_relative(found.ess_raw, ess, tolerance);
    check_relative(found.ess_bulk, ess, tolerance);
    check_relative(found.mcse_mean, 1 / std::sqrt(ess), tolerance);
    CHECK(found.rhat < 1.01);
  }
}

TEST_CASE("the raw ESS is Geyer's, however many lags it takes") {
  // A slow wave stays correlated for a quarter of its period: 10, 300 and 2,500 lags.
  for (const double period : {40.0, 1200.0, 10'000.0}) {
    Series draws = autoregression(0, 1, 12'000);
    for (std::size_t n = 0; n < draws.size(); ++n) {
      draws[n] += 5 * std::sin(2 * std::numbers::pi * static_cast<double>(n) / period);
    }
    const Series rho = autocorrelation(draws, 1, 5000);
    double tau = -1;
    double ceiling = 2;
    for (std::size_t lag = 0; rho.at(lag) + rho.at(lag + 1) > 0; lag += 2) {
      ceiling = std::min(ceiling, rho[lag] + rho[lag + 1]);
      tau += 2 * ceiling;
    }
    CAPTURE(period);
    check_relative(diagnose(draws, 1).ess_raw, 12'000 / tau, period < 100 ? 0.01 : 0.001);
  }
}

TEST_CASE("diagnostics do not depend on the units or the origin") {
  const Series draws = autoregression(0.7, 3, 501);
  const Diagnostics plain = diagnose(draws, 3);
  using Units = std::array<double, 2>;
  for (const auto& [scale, origin] : {Units{1e-9, 0}, Units{1e9, 0}, Units{1e-200, 0},
                                      Units{1e300, 0}, Units{1, 1e9}, Units{1e-9, -1}}) {
    Series moved = draws;
    for (double& draw : moved) draw = origin + scale * draw;
    INFO(scale << " about " << origin);
    const Diagnostics found = diagnose(moved, 3);
    check_relative(found.mean - origin, scale * plain.mean, 1e-4);
    check_relative(found.sd, scale * plain.sd, 1e-6);
    check_relative(found.mcse_mean, scale * plain.mcse_mean, 1e-6);
    // Rounding makes a few ties among the ranks.
    check_relative(found.ess_bulk, plain.ess_bulk, 1e-5);
    check_relative(found.ess_tail, plain.ess_tail, 1e-6);
    check_relative(found.ess_raw, plain.ess_raw, 1e-6);
    check_relative(found.rhat, plain.rhat, 1e-6);
  }
}

TEST_CASE("a chain that never moves leaves ESS and R-hat undefined") {
  Series draws = autoregression(0, 4, 100);
  SECTION("one among chains that move") { std::fill_n(draws.begin(), 100, 0.0); }
  SECTION("each at its own point") {
    for (std::size_t n = 0; n < 400; ++n) draws[n] = draws[n - n % 100];
  }
  SECTION("each at its own whole number") {
    for (std::size_t n = 0; n < 400; ++n) draws[n] = std::floor(static_cast<double>(n) / 100);
  }
  SECTION("one among values so large that all are whole") {
    for (double& draw : draws) draw *= 1e30;
    std::fill_n(draws.begin(), 100, 0.0);
  }
  const Diagnostics found = diagnose(draws, 4);
  check_undiagnosed(found);
  CHECK(found.sd > 0);
  CHECK(std::isnan(autocorrelation(draws, 4, 1)[1]));
}

TEST_CASE("a rare event that one chain never sees is still diagnosed") {
  Series events = autoregression(0, 4, 200);
  for (double& event : events) event = event > 2.2 ? 1 : 0;
  std::fill_n(events.begin(), 200, 0.0);
  const Diagnostics found = diagnose(events, 4);
  check_relative(found.ess_bulk, 800, 0.3);
  check_relative(found.rhat, 1, 0.02);
}

TEST_CASE("too few draws, or one that is not finite, give NaN") {
  check_undiagnosed(diagnose(Series{1.5, 2.5, 0.5}, 1));
  const Diagnostics single = diagnose(Series{1.5}, 1);
  CHECK(single.mean == 1.5);
  CHECK(single.q95 == 1.5);
  CHECK(std::isnan(single.sd));

  Series draws = autoregression(0, 2, 50);
  draws[7] = std::numeric_limits<double>::infinity();
  check_undiagnosed(diagnose(draws, 2));
  CHECK(std::isnan(diagnose(draws, 2).mean));
}

TEST_CASE("autocorrelation by FFT is the mean of each chain's direct sums") {
  constexpr std::size_t kLength = 157;
  for (const std::size_t chains : {1, 2, 3}) {
    Series draws = autoregression(0.8, chains, kLength);
    for (std::size_t n = 0; n < kLength; ++n) draws[n] = 50 + 1000 * draws[n];
    for (const std::size_t max_lag : {0, 3, 16, 156}) {
      const Series found = autocorrelation(draws, chains, max_lag);
      REQUIRE(found.size() == max_lag + 1);
      for (std::size_t lag = 0; lag <= max_lag; ++lag) {
        double sum = 0;
        for (std::size_t chain = 0; chain < chains; ++chain) {
          const auto values = std::span(draws).subspan(chain * kLength, kLength);
          sum += lag_product(values, lag) / lag_product(values, 0);
        }
        CAPTURE(chains, max_lag, lag);
        CHECK(std::abs(found[lag] - sum / static_cast<double>(chains)) < 1e-13);
      }
    }
  }
}

TEST_CASE("lags beyond the widest transform join up with those before", "[slow]") {
  constexpr std::size_t kWindow = std::size_t{1} << 20U;
  const Series draws = autoregression(0.99999, 1, 1'200'000);
  const Series found = autocorrelation(draws, 1, 1'199'999);
  const double squares = lag_product(draws, 0);
  for (const std::size_t lag : {std::size_t{9}, kWindow - 1, kWindow, kWindow + 100'001}) {
    CAPTURE(lag);
    CHECK(std::abs(found[lag] - lag_product(draws, lag) / squares) < 1e-10);
  }
}

/// The mean of (1 + x'y)^2 over all pairs of points in three dimensions, held in columns.
double mean_kernel(const Series& x, const Series& y) {
  const std::size_t n = x.size() / 3;
  const std::size_t m = y.size() / 3;
  double sum = 0;
  for (std::size_t i = 0; i < n; ++i) {
    for (std::size_t j = 0; j < m; ++j) {
      double inner = 1;
      for (std::size_t k = 0; k < 3; ++k) inner += x[k * n + i] * y[k * m + j];
      sum += inner * inner;
    }
  }
  return sum / static_cast<double>(n * m);
}

TEST_CASE("the MMD from moments is the MMD over all pairs") {
  const Series x = autoregression(0.9, 3, 61);
  Series y = autoregression(0.5, 3, 90, 2);
  for (double& value : y) value = 0.7 + 1.3 * value;
  const double expected = std::sqrt(mean_kernel(x, x) + mean_kernel(y, y) - 2 * mean_kernel(x, y));
  check_relative(quadratic_mmd(moments_of(x, 3), moments_of(y, 3)), expected, 1e-12);
  CHECK(quadratic_mmd(moments_of(x, 3), moments_of(x, 3)) == 0);
}

TEST_CASE("the MMD sees a change of spread far from 0") {
  const Moments narrow = moments_of(Series{1e9 - 1, 1e9 + 1}, 1);
  const Moments wide = moments_of(Series{1e9 - 2, 1e9 + 2}, 1);
  CHECK(quadratic_mmd(narrow, wide) == 3);
}

TEST_CASE("diagnostics refuse shapes that do not fit") {
  const Series draws = autoregression(0, 1, 10);
  check_invalid("3 chains", [&] { diagnose(draws, 3); });
  check_invalid("0 chains", [&] { diagnose(draws, 0); });
  check_invalid("0 draws", [] { diagnose({}, 1); });
  check_over_limit([&] { autocorrelation(draws, 2, 5); });
  check_invalid("3 columns", [&] { moments_of(draws, 3); });
  check_over_limit([&] { moments_of(draws, 1'000'000); });
  check_invalid("mean", [&] { quadratic_mmd(moments_of(draws, 1), moments_of(draws, 2)); });
}

}  // namespace
}  // namespace mhmc::test
