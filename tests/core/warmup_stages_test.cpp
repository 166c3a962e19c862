// Warm-up's schedule, and each of its stages alone.
#include "mhmc/formula.hpp"
#include "support/errors.hpp"
#include "support/targets.hpp"
#include "targets/hints.hpp"
#include "warmup/warmup.hpp"

namespace mhmc::test {
namespace {

constexpr std::size_t kNoLimit = 1'000'000'000;

/// Four chains at one point.
Chains chains_at(const Target& target, const std::vector<double>& point) {
  Chains chains(point.size(), 1, 0, 4);
  for (std::size_t lane = 0; lane < 4; ++lane) chains.phase.position.write(lane, point.data());
  chains.phase.evaluate(target);
  return chains;
}

std::vector<std::size_t> windows_of(const WarmupTasks& tasks) {
  std::vector<std::size_t> lengths;
  for (const Stage stage : warmup_schedule(tasks)) {
    if (stage.kind == StageKind::kWindow) lengths.push_back(stage.length);
  }
  return lengths;
}

TEST_CASE("the default schedule has short windows, then doubling ones, then a tenth", "[warmup]") {
  std::vector<std::size_t> expected(15, 10);
  expected.insert(expected.end(), {25, 50, 100, 575, 100});
  CHECK(windows_of({.transitions = 1000, .tunes_metric = true}) == expected);
}

TEST_CASE("a schedule holds only the stages that the tasks need", "[warmup]") {
  using enum StageKind;
  CHECK(warmup_schedule({}).empty());
  CHECK(warmup_schedule({.transitions = 30}) == std::vector<Stage>{{kWindow, 30}});
  const WarmupTasks all{
      .transitions = 20, .climbs = true, .tunes_step_size = true, .tunes_metric = true};
  CHECK(warmup_schedule(all) == std::vector<Stage>{{kClimb},
                                                   {kFindStepSize},
                                                   {kWindow, 10},
                                                   {kUpdateMetric},
                                                   {kFindStepSize},
                                                   {kWindow, 10},
                                                   {kStressTest, 2}});
}

TEST_CASE("a schedule's windows are never empty, and add up to the warm-up", "[warmup]") {
  for (const bool gradient : {true, false}) {
    for (std::size_t length = 0; length < 1200; ++length) {
      const auto windows =
          windows_of({.transitions = length, .tunes_metric = true, .has_gradient = gradient});
      CAPTURE(gradient, length);
      REQUIRE(std::accumulate(windows.begin(), windows.end(), std::size_t{0}) == length);
      REQUIRE(std::count(windows.begin(), windows.end(), 0) == 0);
    }
  }
}

TEST_CASE("the climb stage brings every chain to a far normal, and finds its sds", "[warmup]") {
  const TargetPointer target = in_plane("-((x - 1e6) / 50)^2 / 2 - (y / 1e-3)^2 / 2");
  Chains chains = chains_at(*target, {0, 1});
  BlockClimb climb(*target, 1, 0, std::make_shared<Survey>(*target, 1));
  for (std::size_t budget = 3; !climb.resume(chains, false, budget);) budget = 3;
  for (std::size_t lane = 0; lane < 4; ++lane) {
    CHECK(chains.phase.log_density.at(lane) > -5);
    CHECK(std::abs(climb.scales(lane)[0] / 50 - 1) < 1e-6);
    CHECK(std::abs(climb.scales(lane)[1] / 1e-3 - 1) < 1e-6);
  }
}

std::vector<Summit> summits_of(const Target& target, std::size_t slice = kNoLimit) {
  Survey survey(target, 1);
  for (std::size_t budget = slice; !survey.resume(budget);) budget = slice;
  return survey.summits();
}

TEST_CASE("the survey weighs summits by their mass, and not by their height", "[warmup]") {
  // The mode at 0 is the higher by e^3, and holds e^-10.8 of the other's mass.
  const TargetPointer target = in_plane("logsumexp(3 - (x/1e-3)^2/2, -((x - 5)/1e3)^2/2) - y^2/2");
  const std::vector<Summit> summits = summits_of(*target);
  REQUIRE(summits.size() == 1);
  CHECK(std::abs(summits[0].scales[0] / 1e3 - 1) < 0.1);
  CHECK(summits_of(*target, 3)[0].centre == summits[0].centre);
}

TEST_CASE("chains take turns at summits of like mass, and keep off a slight one", "[warmup]") {
  // Either mu is near the data, or it is near its prior and a huge s explains them.
  const auto chains_near_data = [](std::size_t rows) {
    FormulaSettings settings{"y ~ normal(mu, s); mu ~ normal(0, 10); s ~ half_cauchy(5)"};
    std::vector<double> y(rows);
    for (std::size_t i = 0; i < rows; ++i) y[i] = 300 + std::sin(static_cast<double>(i + 1));
    settings.data = {{"y", y}};
    const TargetPointer target = compile_formula(settings).target;
    Chains chains = chains_at(*target, {0, 5});
    BlockClimb climb(*target, 1, 0, std::make_shared<Survey>(*target, 1));
    std::size_t budget = kNoLimit;
    REQUIRE(climb.resume(chains, false, budget));
    int count = 0;
    for (std::size_t lane = 0; lane < 4; ++lane) {
      count += chains.phase.position.at(lane, 0) > 299 ? 1 : 0;
    }
    return count;
  };
  CHECK(chains_near_data(50) == 0);
  CHECK(chains_near_data(75) == 2);
  CHECK(chains_near_data(100) == 4);
}

TEST_CASE("a model's hints give its priors' centres and its data's scales", "[warmup]") {
  const auto hints_of = [](const std::string& priors) {
    FormulaSettings settings{"y ~ normal(a*exp(-k*t), s); a ~ normal(7, 2); s ~ exponential(4); " +
                             priors};
    settings.data = {{"t", {1e6, 2e6, 3e6, 4e6}}, {"y", {800, 400, 200, 100}}};
    return *compile_formula(settings).target->as_given().hints();
  };
  const Hints hints = hints_of("k ~ lognormal(a - 7, 1)");
  const std::vector<double> centres{7, 0.25, 1};
  const std::vector<double> sizes{375, 268, 1 / 2.5e6};
  for (std::size_t i = 0; i < 3; ++i) {
    CHECK(std::abs(hints.parameters[i].prior_centre - centres[i]) < 1e-12);
    CHECK(std::abs(hints.parameters[i].from_data / sizes[i] - 1) < 0.2);
  }
  CHECK(hints.has_proper_priors);
  CHECK_FALSE(hints_of("k ~ half_flat()").has_proper_priors);
}

TEST_CASE("the ridge climb finds the top and the covariance of a straight ridge only", "[warmup]") {
  const auto climbed = [](const TargetPointer& target) {
    RidgeClimb ridge(*target, {{0, 0}, {1e-7, 1e-7}, {0, 0}});
    while (!ridge.step()) {
    }
    return ridge;
  };
  const TargetPointer straight = in_plane("-((x - y)/1e-7)^2/2 - (x - 30)^2/2");
  const RidgeClimb ridge = climbed(straight);
  REQUIRE(ridge.has_found_top());
  CHECK(std::abs(ridge.centre()[1] - 30) < 1e-3);
  CHECK(std::abs(ridge.factor()(1, 0) - 1) < 1e-3);
  CHECK(std::abs(ridge.factor()(1, 1) / 1e-7 - 1) < 1e-3);
  CHECK_FALSE(climbed(in_plane("-((x - y)/1e-7)^2/2")).has_found_top());
}

TEST_CASE("the step size search follows the target's scale", "[warmup]") {
  for (const double sd : {1e-9, 1.0, 1e9}) {
    const TargetPointer target = anisotropic({sd * sd, sd * sd});
    Chains chains = chains_at(*target, {sd, -sd});
    std::size_t budget = kNoLimit;
    REQUIRE(StepSizeSearch(chains).resume(chains, *make_integrator(*target, {}, 1), budget));
    for (std::size_t lane = 0; lane < 4; ++lane) {
      CHECK(std::abs(std::log2(chains.step_size.at(lane) / sd)) <= 2.5);
    }
  }
}

TEST_CASE("dual averaging finds the step size whose acceptance is the goal", "[warmup]") {
  Chains chains(1, 1, 0, 1);
  DualAveraging averaging(1, 0.8);
  averaging.restart(chains);
  for (std::size_t count = 1; count <= 2000; ++count) {
    chains.info[0].acceptance = std::exp(-chains.step_size.at(0));
    averaging.update(chains, 0, chains.all());
  }
  averaging.settle(chains);
  CHECK(std::abs(chains.step_size.at(0) / -std::log(0.8) - 1) < 0.02);
}

TEST_CASE("adaptive steps are turned on where one step is stable and a shorter is not",
          "[warmup]") {
  Chains chains(1, 1, 0, 4);
  chains.step_size = LaneValues(1, 0.2);
  CurvatureCheck check(chains, chains.all(), 0.8);
  const auto observe = [&](Lanes steps, double error, std::size_t times) {
    for (std::size_t lane = 0; lane < 4; ++lane) {
      TransitionInfo& info = chains.info[lane];
      info.step_size = steps[lane];
      info.largest_finite_error = error;
      info.acceptance = std::exp(-error);
      info.tree_depth = lane == 3 ? 1 : 4;
    }
    for (std::size_t k = 0; k < times; ++k) check.observe(chains, 0, chains.all());
  };
  observe(0.2, 0.1, 100);
  // Lane 0 soars at a long step, as on a normal, and lane 1 below its tuned step. Lanes 2 and 3
  // soar at half of a step that went well, but lane 3's trees are too short to show that.
  observe({detail::Pack{0.3, 0.15}, detail::Pack{0.3, 0.3}}, 50, 1);
  observe({detail::Pack{0.3, 0.2}, detail::Pack{0.6, 0.6}}, 0.1, 1);
  check.end_window(chains, true);
  CHECK(chains.needs_halving == (only_lane(1) | only_lane(2)));
}

TEST_CASE("the stress test lowers a step only where the tails need it", "[warmup]") {
  const auto stressed = [](const TargetPointer& target) {
    Chains chains = chains_at(*target, {0.1, 0.1});
    chains.step_size = LaneValues(1, 0.6);
    std::size_t budget = kNoLimit;
    REQUIRE(StressTest(chains).resume(100, chains.all(), chains, *make_integrator(*target, {}, 1),
                                      budget));
    CHECK(chains.phase.position.at(0, 0) == 0.1);
    return chains.step_size.at(0);
  };
  CHECK(stressed(gaussian()) == 0.6);
  CHECK(stressed(in_plane("-x^4 - y^4")) < 0.45);
}

TEST_CASE("a far move is refused only where the density never falls off", "[warmup]") {
  const auto move_far = [](const char* formula) {
    const TargetPointer target = in_plane(formula);
    ImproperCheck(*target, chains_at(*target, {0, 0})).check(chains_at(*target, {100, 0}), 0);
  };
  CHECK_NOTHROW(move_far("-log(1 + x^2) - y^2"));
  check_error(ErrorCode::kImproperDensity, "x", [&] { move_far("-log(1 + x^2) / 2 - y^2"); });
}

TEST_CASE("a chain fails warm-up if it keeps rising or a coordinate is stuck", "[warmup]") {
  Chains chains = chains_at(*gaussian(), {0, 0});
  ConvergenceCheck check({.transitions = 200, .tunes_step_size = true}, chains);
  for (std::size_t count = 1; count <= 200; ++count) {
    for (std::size_t lane = 0; lane < 3; ++lane) {
      const auto time = static_cast<double>(count);
      chains.phase.position.at(lane, 0) = time;
      chains.phase.position.at(lane, 1) = lane == 2 ? 0 : time;
      chains.phase.log_density.at(lane) = lane == 1 ? time : std::sin(time);
      check.observe(chains, lane, count);
    }
  }
  check.end_window(chains, 200);
  CHECK_FALSE(check.has_failed(chains, 0));
  CHECK(check.has_failed(chains, 1));
  CHECK(check.has_failed(chains, 2));
}

}  // namespace
}  // namespace mhmc::test
