// Every integrator on random fields and preconditioners, and the equations that it should solve.
#pragma once

#include <functional>
#include <string>

#include "mhmc/integrator.hpp"
#include "support/algebra.hpp"
#include "support/catch2.hpp"
#include "support/targets.hpp"

namespace mhmc::test {

struct Scheme {
  std::string name;
  /// The order of the global error.
  int order = 2;
  /// How far rounding, or an implicit solve, may move the end of a trajectory.
  double noise = 1e-11;
  /// The same for an entry of a Jacobian by finite differences.
  double jacobian_noise = 1e-7;
  bool has_e_block = false;
  /// The field's formulas, in x, y and z: the first three coordinates.
  std::vector<std::string> formulas{};
  /// What the formulas make of the constant G at a position, written without them.
  std::function<Matrix(const Vector&, const Matrix&)> field_at = [](const Vector& /*x*/,
                                                                    const Matrix& g) { return g; };

  bool varies() const { return !formulas.empty(); }
};

/// A new integrator is one more entry.
inline std::vector<Scheme> schemes() {
  return {
      {.name = "leapfrog"},
      {.name = "midpoint", .noise = 1e-8, .jacobian_noise = 1e-5, .has_e_block = true},
      {.name = "varying strength",
       .formulas = {"0.7 + 0.5*x - sin(x*y)"},
       .field_at =
           [](const Vector& x, const Matrix& g) {
             return Matrix{g.size, scaled(0.7 + 0.5 * x[0] - std::sin(x[0] * x[1]), g.values)};
           }},
      {.name = "varying vector",
       .formulas = {"-x*z", "cos(y) + x", "1 + z^2/2"},
       .field_at =
           [](const Vector& x, const Matrix& /*g*/) {
             const Vector b{-x[0] * x[2], std::cos(x[1]) + x[0], 1 + x[2] * x[2] / 2};
             // G p = p x B
             return Matrix{3, {0, b[2], -b[1], -b[2], 0, b[0], b[1], -b[0], 0}};
           }},
  };
}

enum class FieldKind { kZero, kPairs, kRankTwo, kDense };
enum class ScalingKind { kIdentity, kDiagonal, kDense };

inline Field random_field(FieldKind kind, const Target& target, Random& random) {
  if (kind == FieldKind::kZero) return {};
  if (kind == FieldKind::kPairs) return target.field(0.5 + random.uniform());
  const auto draw = kind == FieldKind::kDense ? random_antisymmetric : random_rank_two;
  return Field::from_matrix(draw(target.dimension(), random));
}

inline Preconditioner random_scaling(ScalingKind kind, std::size_t size, Random& random) {
  if (kind == ScalingKind::kIdentity) return {};
  if (kind == ScalingKind::kDiagonal) {
    return Preconditioner::diagonal(add(Vector(size, 1), 0.25, random_vector(size, random)));
  }
  return Preconditioner::dense(
      {size, add(identity(size).values, 0.25, random_matrix(size, random).values)});
}

inline Matrix matrix_of(const Field& field, std::size_t size) {
  return field.dimension() == 0 ? Matrix::zero(size) : field.matrix();
}

// A state is one vector: the position, then the momentum.

inline void write_state(Phase& phase, std::size_t lane, const Vector& state) {
  phase.position.write(lane, state.data());
  phase.momentum.write(lane, &state[state.size() / 2]);
}

inline Vector read_state(const Phase& phase, std::size_t lane) {
  Vector state(2 * phase.position.dimension());
  phase.position.read(lane, state.data());
  phase.momentum.read(lane, &state[state.size() / 2]);
  return state;
}

inline Vector turned_back(Vector state) {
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
    auto result = make_integrator(target, dynamics, 1);
    result->set_step(0, step, sign);
    return result;
  }

  Vector flow(const Vector& state, double step, std::size_t steps, double sign = 1) const {
    Phase phase = phase_at(state);
    integrator(step, sign)->advance(phase, steps);
    return read_state(phase, 0);
  }

  /// A = [[E, F], [-F', G]] at the position of `state`.
  Matrix structure(const Vector& state) const {
    const std::size_t d = target.dimension();
    const Matrix e = matrix_of(dynamics.e_block, d);
    const Matrix g = scheme.field_at(state, matrix_of(dynamics.field, d));
    return tabulate(2 * d, [&](std::size_t i, std::size_t j) {
      if (i < d) return j < d ? e(i, j) : dynamics.preconditioner(i, j - d);
      return j < d ? -dynamics.preconditioner(j, i - d) : g(i - d, j - d);
    });
  }

  /// Solves d(state)/dt = A grad H by classical Runge-Kutta, in steps small enough to be exact.
  Vector exact_flow(double time, int steps) const {
    const std::size_t d = target.dimension();
    Matrix a = structure(start);
    const auto rate = [&](Vector state) {
      if (scheme.varies()) a = structure(state);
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

inline bool fits(const Scheme& scheme, std::size_t dimension, FieldKind field) {
  const bool is_zero = field == FieldKind::kZero;
  if (scheme.formulas.size() == 3) return dimension == 3 && is_zero;
  if (scheme.varies()) return dimension > 1 && !is_zero;
  return dimension > 1 || (is_zero && !scheme.has_e_block);
}

inline Dynamics random_dynamics(const Scheme& scheme, const Target& target, FieldKind field,
                                ScalingKind scaling, Random& random) {
  const std::size_t d = target.dimension();
  Dynamics dynamics{random_field(field, target, random), random_scaling(scaling, d, random)};
  if (scheme.has_e_block) {
    dynamics.e_block = Field::from_matrix({d, scaled(0.2, random_antisymmetric(d, random).values)});
  }
  std::vector<std::string> names{"x", "y", "z", "s", "t", "u", "v"};
  names.resize(d);
  dynamics.varying_field = VaryingField::from_formulas(Flat(names), scheme.formulas);
  return dynamics;
}

inline void for_each_problem(const std::function<void(const Problem&)>& check) {
  for (const Scheme& scheme : schemes()) {
    Random random(2017);
    for (const std::size_t dimension : {1, 2, 3, 4, 7}) {
      const CoupledWells target(dimension);
      for (const auto field :
           {FieldKind::kZero, FieldKind::kPairs, FieldKind::kRankTwo, FieldKind::kDense}) {
        if (!fits(scheme, dimension, field)) continue;
        for (const auto scaling :
             {ScalingKind::kIdentity, ScalingKind::kDiagonal, ScalingKind::kDense}) {
          CAPTURE(scheme.name, dimension, field, scaling);
          check({scheme, target, scaling, random_dynamics(scheme, target, field, scaling, random),
                 random_vector(2 * dimension, random)});
        }
      }
    }
  }
}

}  // namespace mhmc::test
