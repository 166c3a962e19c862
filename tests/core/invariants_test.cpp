// What every integrator must satisfy, for random fields and preconditioners.
#include "dynamics/leapfrog.hpp"
#include "support/allocations.hpp"
#include "support/problems.hpp"

namespace mhmc::test {
namespace {

TEST_CASE("a trajectory retraces itself only if the field flips with the momentum",
          "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Vector turned = turned_back(problem.flow(problem.start, 0.15, 20));
    CHECK(mismatch(turned_back(problem.flow(turned, 0.15, 20, -1)), problem.start) <
          problem.scheme.noise);
    const Scheme& scheme = problem.scheme;
    if (scheme.has_e_block || scheme.varies() || !problem.dynamics.field.planes().empty()) {
      CHECK(mismatch(turned_back(problem.flow(turned, 0.15, 20, 1)), problem.start) > 1e-3);
    }
  });
}

TEST_CASE("a negative step is the inverse", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    for (const double sign : {1, -1}) {
      const Vector end = problem.flow(problem.start, 0.15, 20, sign);
      CHECK(mismatch(end, problem.start) > 1e-2);
      CHECK(mismatch(problem.flow(end, -0.15, 20, sign), problem.start) < problem.scheme.noise);
    }
  });
}

TEST_CASE("the map keeps volume, and is symplectic with respect to a constant A", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Matrix j = problem.jacobian(0.25, 6);
    const double noise = problem.scheme.jacobian_noise;
    CHECK(std::abs(determinant(j) - 1) < noise);
    if (problem.scheme.varies()) return;
    const Matrix a = problem.structure(problem.start);
    CHECK(mismatch(product(j, product(a, transposed(j))).values, a.values) < noise);
  });
}

TEST_CASE("the local error is one order above the global", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const auto error = [&](double step) {
      return distance(problem.flow(problem.start, step, 1), problem.exact_flow(step, 16));
    };
    const double order = std::log2(error(0.02) / error(0.01));
    CAPTURE(order);
    CHECK(std::abs(order - (problem.scheme.order + 1)) < 0.15);
  });
}

TEST_CASE("the map converges on the Runge-Kutta solution at the stated order", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Vector exact = problem.exact_flow(0.5, 100);
    const double order = std::log2(distance(problem.flow(problem.start, 0.05, 10), exact) /
                                   distance(problem.flow(problem.start, 0.025, 20), exact));
    CAPTURE(order);
    CHECK(std::abs(order - problem.scheme.order) < 0.1);
    CHECK(mismatch(problem.flow(problem.start, 0.001, 500), exact) < 1e-4);
  });
}

TEST_CASE("each fast path of the leapfrog agrees with the plain one", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    if (problem.scheme.name != "leapfrog") return;
    const Dynamics& dynamics = problem.dynamics;
    Leapfrog plain(problem.target, dynamics.preconditioner, dynamics.field.planes(), 1);
    plain.set_step(0, 0.15, -1);
    Phase phase = problem.phase_at(problem.start);
    plain.advance(phase, 9);
    CHECK(mismatch(problem.flow(problem.start, 0.15, 9, -1), read_state(phase, 0)) < 1e-13);
  });
}

TEST_CASE("the fast path for a triangular F has the plain one's bits", "[invariants]") {
  const TargetPointer target = anisotropic({1, 4, 0.5});
  const Preconditioner f = Preconditioner::dense({3, {1, 0, 0, 0.4, 2, 0, -0.3, 0.2, 0.7}});
  Leapfrog plain(*target, f, {}, 1);
  const auto fast = make_leapfrog(*target, {.preconditioner = f}, 1);
  Phase start(3, 1);
  start.position.write(0, Vector{1, -2, 0.5}.data());
  start.momentum.write(0, Vector{0.3, 0.1, -1}.data());
  start.evaluate(*target);
  Phase end = start;
  plain.set_step(0, 0.15, 1);
  plain.advance(end, 9);
  fast->set_step(0, 0.15, 1);
  for (int step = 0; step < 9; ++step) fast->step(start, step == 0, nullptr);
  CHECK(read_state(start, 0) == read_state(end, 0));
}

TEST_CASE("the bits do not depend on how a run is cut, nor on an observer", "[invariants]") {
  struct Counter final : Observer {
    void visit(const Phase& /*phase*/, const LaneValues& /*steps*/) override { ++visits; }
    std::size_t visits = 0;
  };
  for_each_problem([](const Problem& problem) {
    const auto integrator = problem.integrator(0.15);
    Phase phase = problem.phase_at(problem.start);
    for (const std::size_t steps : {1, 0, 2, 7}) integrator->advance(phase, steps);
    Counter counter;
    integrator->advance(phase, 5, &counter);
    const Vector end = problem.flow(problem.start, 0.15, 15);
    CHECK(read_state(phase, 0) == end);
    CHECK(counter.visits == 5);
    CHECK(phase.energy(0)[0] == problem.phase_at(end).energy(0)[0]);
  });
}

TEST_CASE("each lane follows its own step, sign and F, as it would alone", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    constexpr std::size_t kGroups = 2;
    const std::size_t dimension = problem.target.dimension();
    const auto integrator = make_integrator(problem.target, problem.dynamics, kGroups);
    Random random(3);
    Phase phase(dimension, kGroups);
    LaneValues steps(kGroups);
    LaneValues signs(kGroups);
    std::vector<Vector> expected;
    for (std::size_t lane = 0; lane < kGroups * kLaneCount; ++lane) {
      Problem alone = problem;
      alone.dynamics.preconditioner = random_scaling(problem.scaling, dimension, random);
      const Vector start = random_vector(2 * dimension, random);
      steps.at(lane) = 0.4 * (random.uniform() - 0.5);
      signs.at(lane) = lane % 3 == 0 ? -1 : 1;
      expected.push_back(alone.flow(start, steps.at(lane), 9, signs.at(lane)));
      integrator->set_preconditioner(lane, alone.dynamics.preconditioner);
      write_state(phase, lane, start);
    }
    for (std::size_t group = 0; group < kGroups; ++group) {
      // An earlier setting must leave no trace.
      integrator->set_step(group, 0.3, -1);
      integrator->set_step(group, steps[group], signs[group]);
    }
    phase.evaluate(problem.target);
    integrator->advance(phase, 9);
    for (std::size_t lane = 0; lane < expected.size(); ++lane) {
      CHECK(read_state(phase, lane) == expected[lane]);
    }
  });
}

TEST_CASE("the curve within a step joins its two ends", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const std::size_t dimension = problem.target.dimension();
    const auto integrator = problem.integrator(0.2, -1);
    const Vector end = problem.flow(problem.start, 0.2, 1, -1);
    for (const double fraction : {1, 0}) {
      Phase phase = problem.phase_at(problem.start);
      integrator->move_within_step(phase, fraction);
      CHECK(mismatch(row_of(read_state(phase, 0), 0, dimension),
                     row_of(fraction == 0 ? problem.start : end, 0, dimension)) < 1e-13);
    }
    Phase phase = problem.phase_at(problem.start);
    integrator->advance(phase, 1);
    CHECK(read_state(phase, 0) == end);
  });
}

TEST_CASE("steps allocate nothing", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const auto integrator = problem.integrator(0.1);
    Phase phase = problem.phase_at(problem.start);
    const std::size_t allocations = allocations_in([&] {
      integrator->set_step(0, 0.2, -1);
      integrator->advance(phase, 5);
    });
    CHECK(allocations == 0);
  });
}

}  // namespace
}  // namespace mhmc::test
