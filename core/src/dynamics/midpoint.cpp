#include "dynamics/midpoint.hpp"

#include <limits>

#include "dynamics/rotation.hpp"
#include "math/algebra.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

constexpr std::size_t kMaxIterations = 60;
/// Above the noise of a gradient by finite differences.
constexpr double kSolveTolerance = 1e-10;
constexpr double kReverseTolerance = 1e-6;
constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();

void require_regular(const Dynamics& dynamics, std::size_t d) {
  require_count("With eBlock, the dimension", d, kMaxDenseDimension / 2);
  Matrix a = Matrix::zero(2 * d);
  const auto set = [&](std::size_t row, std::size_t column, double value) {
    a(row, column) = value;
    a(column, row) = -value;
  };
  for (const auto& [row, column, strength] : dynamics.e_block.couplings()) {
    set(row, column, strength);
  }
  for (const auto& [row, column, strength] : dynamics.field.couplings()) {
    set(d + row, d + column, strength);
  }
  for (std::size_t k = 0; k < d * d; ++k) {
    set(k / d, d + k % d, dynamics.preconditioner(k / d, k % d));
  }
  if (!inverse(a)) {
    refuse("eBlock",
           "and field make the structure matrix A singular, so the particle could not reach "
           "all of the space. Change either; in the plane with unit mass, avoid e g = 1.");
  }
}

Mask finite_lanes(const Points& points, std::size_t group) {
  Lanes overflow = 0;
  for (std::size_t i = 0; i < points.dimension(); ++i) {
    overflow += 0 * points[group][i];
  }
  return is_finite(overflow);
}

void reflect(const Points& middle, std::size_t group, Points& points) {
  for (std::size_t i = 0; i < points.dimension(); ++i) {
    points[group][i] = 2 * middle[group][i] - points[group][i];
  }
}

void blank(Points& points, std::size_t group, Mask lanes) {
  for (std::size_t i = 0; i < points.dimension(); ++i) {
    points[group][i] = select(lanes, kNaN, points[group][i]);
  }
}

}  // namespace

Midpoint::Midpoint(const Target& target, const Dynamics& dynamics, std::size_t groups)
    : Integrator(groups),
      target_(target),
      g_planes_(dynamics.field.planes()),
      e_planes_(dynamics.e_block.planes()),
      f_(dynamics.preconditioner, target.dimension(), groups),
      forward_(target.dimension(), groups),
      backward_(forward_),
      unsettled_(forward_.position),
      new_gradient_(forward_.position),
      guess_(target.dimension()),
      tally_{LaneValues(groups), LaneValues(groups)} {
  require_regular(dynamics, target.dimension());
}

void Midpoint::improve(const Phase& from, std::size_t group, Lanes half_step, Phase& middle) {
  const Lanes* gradient = middle.gradient[group];
  Lanes* p = middle.momentum[group];
  const Lanes signed_half = sign_of(group) * half_step;

  // p = p0 + (step / 2) (F' gradient + G p). This is solved exactly, so no G is too strong.
  f_.transposed_product(group, gradient, p);
  for (std::size_t i = 0; i < guess_.size(); ++i) {
    p[i] = from.momentum[group][i] + half_step * p[i];
    guess_[i] = 0;
  }
  for (const Plane& plane : g_planes_) {
    const Lanes k = plane.rate * signed_half;
    const Lanes across = k / (1 + k * k);
    add_in_plane(plane, -k * across, across, p, p);
  }

  // theta = theta0 + (step / 2) (F p - E gradient)
  f_.add_product(group, p, guess_.data());
  for (const Plane& plane : e_planes_) {
    add_in_plane(plane, 0, -plane.rate * sign_of(group), gradient, guess_.data());
  }
  for (std::size_t i = 0; i < guess_.size(); ++i) {
    guess_[i] = from.position[group][i] + half_step * guess_[i];
  }
}

Mask Midpoint::agree(std::size_t group, const Lanes* a, const Lanes* b, double tolerance) const {
  const std::size_t width = f_.is_dense() ? guess_.size() : 1;
  const Lanes* f = f_.is_dense() ? f_.entries(group) : f_.diagonal(group);
  Mask close = ~Mask();
  for (std::size_t i = 0; i < guess_.size(); ++i) {
    Lanes scale = 0;
    for (std::size_t j = 0; j < width; ++j) {
      scale += abs(*f++);
    }
    // The second term allows for rounding far from the origin.
    const Lanes allowed = tolerance * (abs(step_of(group)) * scale + 1e-5 * abs(a[i]));
    close = close & (abs(a[i] - b[i]) <= allowed);
  }
  return close;
}

void Midpoint::solve(const Phase& from, double scale, Phase& middle) {
  middle.copy(from);
  unsettled_.copy(from.position);
  for (std::size_t iteration = 0;; ++iteration) {
    bool settled = true;
    for (std::size_t group = 0; group < from.groups(); ++group) {
      // A lane that has settled keeps its gradient, so it never feels how long the others take.
      improve(from, group, 0.5 * scale * step_of(group), middle);
      const Mask close = agree(group, guess_.data(), middle.position[group], kSolveTolerance);
      for (std::size_t i = 0; i < guess_.size(); ++i) {
        middle.position[group][i] = unsettled_[group][i] = guess_[i];
      }
      const Mask open = ~close & finite_lanes(middle.position, group);
      blank(unsettled_, group, ~open);
      if (iteration == kMaxIterations) {
        blank(middle.position, group, open);
      } else if (any(open)) {
        tally_.gradients[group] += select(open, 1, 0);
        settled = false;
      }
    }
    if (settled) {
      return;
    }
    target_.evaluate(unsettled_, nullptr, &new_gradient_);
    for (std::size_t group = 0; group < from.groups(); ++group) {
      middle.gradient.take(group, is_finite(unsettled_[group][0]), new_gradient_);
    }
  }
}

void Midpoint::integrate(Phase& phase, std::size_t steps) {
  for (; steps > 0; --steps) {
    solve(phase, 1, forward_);
    for (std::size_t group = 0; group < phase.groups(); ++group) {
      // Every lane that sets out is counted as failed until it has come back.
      tally_.failures[group] += select(finite_lanes(phase.position, group), 1, 0);
      reflect(forward_.position, group, phase.position);
      reflect(forward_.momentum, group, phase.momentum);
    }
    phase.evaluate(target_);
    solve(phase, -1, backward_);
    for (std::size_t group = 0; group < phase.groups(); ++group) {
      const Mask reversed =
          finite_lanes(phase.position, group) &
          agree(group, forward_.position[group], backward_.position[group], kReverseTolerance);
      tally_.failures[group] -= select(reversed, 1, 0);
      blank(phase.position, group, ~reversed);
    }
  }
}

void Midpoint::move_within_step(Phase& phase, double fraction) {
  solve(phase, fraction, forward_);
  for (std::size_t group = 0; group < phase.groups(); ++group) {
    reflect(forward_.position, group, phase.position);
  }
}

}  // namespace mhmc
