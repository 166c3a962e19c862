// What every integrator must satisfy, for random fields and preconditioners.
#include <functional>

#include "mhmc/integrator.hpp"
#include "support/algebra.hpp"
#include "support/allocations.hpp"
#include "support/catch2.hpp"
#include "support/targets.hpp"

namespace mhmc::test {
namespace {

struct Scheme {
  std::string name;
  /// The order of the global error.
  int order;
  std::function<std::unique_ptr<Integrator>(const Target&, const Dynamics&, std::size_t groups)>
      make;
};

/// A new integrator is one more entry.
std::vector<Scheme> schemes() {
  return {
      {"leapfrog", 2,
       [](const Target& target, const Dynamics& dynamics, std::size_t groups) {
         return make_integrator(target, dynamics, groups);
       }},
  };
}

enum class FieldKind { kZero, kPairs, kRankTwo, kDense };
enum class ScalingKind { kIdentity, kDiagonal, kDense };

Field random_field(FieldKind kind, const Target& target, Random& random) {
  if (kind == FieldKind::kZero) return {};
  if (kind == FieldKind::kPairs) return target.field(0.5 + random.uniform());
  const auto draw = kind == FieldKind::kDense ? random_antisymmetric : random_rank_two;
  return Field::from_matrix(draw(target.dimension(), random));
}

Preconditioner random_scaling(ScalingKind kind, std::size_t size, Random& random) {
  if (kind == ScalingKind::kIdentity) return {};
  if (kind == ScalingKind::kDiagonal) {
    return Preconditioner::diagonal(add(Vector(size, 1), 0.25, random_vector(size, random)));
  }
  return Preconditioner::dense(
      {size, add(identity(size).values, 0.25, random_matrix(size, random).values)});
}

// A state is one vector: the position, then the momentum.

void write_state(Phase& phase, std::size_t lane, const Vector& state) {
  phase.position.write(lane, state.data());
  phase.momentum.write(lane, &state[state.size() / 2]);
}

Vector read_state(const Phase& phase, std::size_t lane) {
  Vector state(2 * phase.position.dimension());
  phase.position.read(lane, state.data());
  phase.momentum.read(lane, &state[state.size() / 2]);
  return state;
}

Vector turned_back(Vector state) {
  for (std::size_t i = state.size() / 2; i < state.size(); ++i) state[i] = -state[i];
  return state;
}

struct Problem {
  const Scheme& scheme;
  const Target& target;
  ScalingKind scaling;
  Dynamics dynamics;
  Vector start;

  Phase phase_at(const Vector& state) const {
    Phase phase(target.dimension(), 1);
    write_state(phase, 0, state);
    phase.evaluate(target);
    return phase;
  }

  std::unique_ptr<Integrator> integrator(double step, double sign = 1) const {
    auto result = scheme.make(target, dynamics, 1);
    result->set_step(0, step, sign);
    return result;
  }

  Vector flow(const Vector& state, double step, std::size_t steps, double sign = 1) const {
    Phase phase = phase_at(state);
    integrator(step, sign)->advance(phase, steps);
    return read_state(phase, 0);
  }

  /// A = [[0, F], [-F', G]]
  Matrix structure() const {
    const std::size_t d = target.dimension();
    const Matrix g = dynamics.field.dimension() == 0 ? Matrix::zero(d) : dynamics.field.matrix();
    return tabulate(2 * d, [&](std::size_t i, std::size_t j) {
      if (i < d) return j < d ? 0 : dynamics.preconditioner(i, j - d);
      return j < d ? -dynamics.preconditioner(j, i - d) : g(i - d, j - d);
    });
  }

  /// Solves d(state)/dt = A grad H by classical Runge-Kutta, in steps small enough to be exact.
  Vector exact_flow(double time, int steps) const {
    const std::size_t d = target.dimension();
    const Matrix a = structure();
    const auto rate = [&](Vector state) {
      const Vector force = evaluate(target, {state.data(), d}).gradient;
      for (std::size_t i = 0; i < d; ++i) state[i] = -force[i];
      Vector result(2 * d);
      for (std::size_t i = 0; i < 2 * d; ++i) result[i] = dot(row_of(a.values, i, 2 * d), state);
      return result;
    };
    const double h = time / steps;
    Vector y = start;
    for (int step = 0; step < steps; ++step) {
      const Vector k1 = rate(y);
      const Vector k2 = rate(add(y, h / 2, k1));
      const Vector k3 = rate(add(y, h / 2, k2));
      const Vector k4 = rate(add(y, h, k3));
      y = add(y, h / 6, add(add(k1, 1, k4), 2, add(k2, 1, k3)));
    }
    return y;
  }

  Matrix jacobian(double step, std::size_t steps) const {
    constexpr double kNudge = 1e-5;
    const std::size_t size = start.size();
    Matrix result = Matrix::zero(size);
    for (std::size_t j = 0; j < size; ++j) {
      Vector unit(size);
      unit[j] = 1;
      const Vector above = flow(add(start, kNudge, unit), step, steps);
      const Vector below = flow(add(start, -kNudge, unit), step, steps);
      for (std::size_t i = 0; i < size; ++i) result(i, j) = (above[i] - below[i]) / (2 * kNudge);
    }
    return result;
  }
};

void for_each_problem(const std::function<void(const Problem&)>& check) {
  for (const Scheme& scheme : schemes()) {
    Random random(2017);
    for (const std::size_t dimension : {1, 2, 3, 4, 7}) {
      const CoupledWells target(dimension);
      for (const auto field :
           {FieldKind::kZero, FieldKind::kPairs, FieldKind::kRankTwo, FieldKind::kDense}) {
        if (dimension == 1 && field != FieldKind::kZero) continue;
        for (const auto scaling :
             {ScalingKind::kIdentity, ScalingKind::kDiagonal, ScalingKind::kDense}) {
          CAPTURE(scheme.name, dimension, field, scaling);
          check({scheme,
                 target,
                 scaling,
                 {random_field(field, target, random), random_scaling(scaling, dimension, random)},
                 random_vector(2 * dimension, random)});
        }
      }
    }
  }
}

TEST_CASE("a trajectory retraces itself only if the field flips with the momentum",
          "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Vector turned = turned_back(problem.flow(problem.start, 0.15, 20));
    CHECK(mismatch(turned_back(problem.flow(turned, 0.15, 20, -1)), problem.start) < 1e-11);
    if (!problem.dynamics.field.planes().empty()) {
      CHECK(mismatch(turned_back(problem.flow(turned, 0.15, 20, 1)), problem.start) > 1e-3);
    }
  });
}

TEST_CASE("a negative step is the inverse", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    for (const double sign : {1, -1}) {
      const Vector end = problem.flow(problem.start, 0.15, 20, sign);
      CHECK(mismatch(end, problem.start) > 1e-2);
      CHECK(mismatch(problem.flow(end, -0.15, 20, sign), problem.start) < 1e-11);
    }
  });
}

TEST_CASE("the map keeps volume, and is symplectic with respect to A", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Matrix j = problem.jacobian(0.25, 6);
    const Matrix a = problem.structure();
    CHECK(std::abs(determinant(j) - 1) < 1e-7);
    CHECK(mismatch(product(j, product(a, transposed(j))).values, a.values) < 1e-7);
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

TEST_CASE("the global error has the stated order", "[invariants]") {
  for_each_problem([](const Problem& problem) {
    const Vector exact = problem.exact_flow(0.5, 100);
    const double order = std::log2(distance(problem.flow(problem.start, 0.05, 10), exact) /
                                   distance(problem.flow(problem.start, 0.025, 20), exact));
    CAPTURE(order);
    CHECK(std::abs(order - problem.scheme.order) < 0.1);
  });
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
    const auto integrator = problem.scheme.make(problem.target, problem.dynamics, kGroups);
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
