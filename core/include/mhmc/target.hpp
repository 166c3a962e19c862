// A density to sample, evaluated for a block of chains or particles at once.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "mhmc/field.hpp"
#include "mhmc/matrix.hpp"
#include "mhmc/planar_step.hpp"
#include "mhmc/points.hpp"
#include "mhmc/random.hpp"

namespace mhmc {

inline constexpr std::size_t kMaxDimension = 10'000;

struct Moments {
  std::vector<double> mean;
  Matrix covariance;
};

struct Hierarchy;

struct Hints;

class Target {
 public:
  /// Names the coordinates x, y, z up to three dimensions, and otherwise x1, x2, ...
  explicit Target(std::size_t dimension);
  explicit Target(std::vector<std::string> names);
  Target(const Target&) = delete;
  Target& operator=(const Target&) = delete;
  virtual ~Target();

  std::size_t dimension() const { return names_.size(); }
  const std::vector<std::string>& names() const { return names_; }

  /// The log density, up to a constant, and its gradient. An output that is null is not wanted.
  virtual void evaluate(const Points& positions, LaneValues* log_densities,
                        Points* gradients) const = 0;

  /// Roughly how many additions and multiplications one point's gradient is worth. It bounds how
  /// long a default run may go on, where a clock would make the draws depend on the machine.
  virtual double operations() const;

  /// A short cut for two coordinates: `count` times, the gradient, a whole kick and a drift, with
  /// one of `steps` for each group. False if the target has none.
  virtual bool leap(const PlanarStep* steps, std::size_t count, Points& positions,
                    Points& momenta) const;

  /// With bounds, particles move in other coordinates than the user's, and `evaluate` is in those.
  /// These three cross between the two; without bounds they change nothing.
  virtual const Target& as_given() const { return *this; }
  virtual void constrain(Points& points) const;
  /// Throws, naming `option`, if the point is out of bounds.
  virtual void unconstrain(const char* option, std::span<double> point) const;
  /// Whether a bound makes particles move in another coordinate than the user's.
  virtual bool is_transformed(std::size_t /*coordinate*/) const { return false; }
  /// Null unless it is a model with group effects.
  virtual const Hierarchy* hierarchy() const { return nullptr; }

  /// What a field of the single strength `g` means here. By default, pairs (0, 1), (2, 3), ...
  virtual std::vector<Coupling> field_pattern(double g) const;
  Field field(double g, const char* option = "field") const;

  /// Writes an independent draw, or returns false if the target has no way to make one.
  virtual bool exact_draw(Random& random, std::span<double> point) const;
  /// Writes a good place to start a chain, or returns false to have one searched for.
  virtual bool start(Random& random, std::span<double> point) const;
  /// What the compiler of a model knows of it, for warm-up. Ask the target `as_given`.
  virtual const Hints* hints() const { return nullptr; }
  virtual std::optional<Moments> moments() const;
  /// The normalised log density of one or two distinct coordinates, where it is known.
  virtual std::optional<double> log_marginal(std::span<const std::size_t> coordinates,
                                             std::span<const double> values) const;

 private:
  std::vector<std::string> names_;
};

/// The base of a target that is written like scalar code. `Derived` has
///   Lanes log_density(const Lanes* x) const;
///   void gradient(const Lanes* x, Lanes* out) const;
template <class Derived>
class LaneTarget : public Target {
 public:
  using Target::Target;

  void evaluate(const Points& positions, LaneValues* log_densities, Points* gradients) const final {
    const auto& self = static_cast<const Derived&>(*this);
    const std::size_t groups = positions.groups();
    if (gradients != nullptr) {
      const std::size_t stride = positions.dimension();
      const Lanes* x = positions[0];
      Lanes* out = (*gradients)[0];
      for (std::size_t group = 0; group < groups; ++group, x += stride, out += stride) {
        self.gradient(x, out);
      }
    }
    if (log_densities != nullptr) {
      for (std::size_t group = 0; group < groups; ++group) {
        (*log_densities)[group] = self.log_density(positions[group]);
      }
    }
  }
};

/// A LaneTarget of two coordinates, whose gradient is inlined in the leapfrog loop.
template <class Derived>
class PlanarTarget : public LaneTarget<Derived> {
 public:
  PlanarTarget() : LaneTarget<Derived>(2) {}

  bool leap(const PlanarStep* steps, std::size_t count, Points& positions,
            Points& momenta) const final {
    const auto& self = static_cast<const Derived&>(*this);
    const PlanarStep* const end = steps + positions.groups();
    for (; count > 0; --count) {
      Lanes* theta = positions[0];
      Lanes* p = momenta[0];
      for (const PlanarStep* step = steps; step != end; ++step, theta += 2, p += 2) {
        std::array<Lanes, 2> gradient;
        self.gradient(theta, gradient.data());
        step->kick_and_drift<2>(gradient.data(), theta, p);
      }
    }
    return true;
  }
};

struct Evaluation {
  double log_density;
  std::vector<double> gradient;
};

/// At a point in the user's coordinates, as is `log_densities`.
Evaluation evaluate(const Target& target, std::span<const double> position);

/// The log density of each row of `positions`. Where it is undefined, minus infinity.
std::vector<double> log_densities(const Target& target, std::span<const double> positions);

/// Takes points, row by row, into the user's coordinates.
void constrain_rows(const Target& target, std::span<double> rows);

}  // namespace mhmc
