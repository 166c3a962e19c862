#include "targets/bounded.hpp"

#include <cmath>
#include <limits>
#include <utility>

#include "mhmc/adapters.hpp"
#include "targets/scratch.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

/// A target that is zero outside its intervals.
class Truncated final : public Target {
 public:
  Truncated(TargetPointer inner, std::vector<Interval> intervals)
      : Target(inner->names()), inner_(std::move(inner)), intervals_(std::move(intervals)) {
    for (std::size_t i = 0; i < intervals_.size(); ++i) {
      if (std::isfinite(intervals_[i].lower()) || std::isfinite(intervals_[i].upper())) {
        limited_.push_back(i);
      }
    }
  }

  const TargetPointer& inner() const { return inner_; }
  const std::vector<Interval>& intervals() const { return intervals_; }
  /// The coordinates that have a bound. In a model with groups they are few.
  const std::vector<std::size_t>& limited() const { return limited_; }
  const Hints* hints() const override { return inner_->hints(); }

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    const Scratch inside(dimension(), positions.groups());
    inside.points.copy(positions);
    for (std::size_t group = 0; group < positions.groups(); ++group) inside.values[group] = 0;
    evaluate_in_place(inside, log_densities, gradients);
  }

  /// Evaluates `inside.points`, which it overwrites, and adds `inside.values` to the log densities.
  void evaluate_in_place(const Scratch& inside, LaneValues* log_densities,
                         Points* gradients) const {
    // NaN keeps the inner target from being asked about a point that the user ruled out.
    constexpr double kNaN = std::numeric_limits<double>::quiet_NaN();
    const std::size_t groups = inside.points.groups();
    for (std::size_t group = 0; group < groups; ++group) {
      for (const std::size_t i : limited_) {
        Lanes& x = inside.points[group][i];
        const Mask within = (x > intervals_[i].lower()) & (x < intervals_[i].upper());
        x = select(within, x, kNaN);
        inside.values[group] += select(within, 0, kNaN);
      }
    }
    inner_->evaluate(inside.points, log_densities, gradients);
    for (std::size_t group = 0; log_densities != nullptr && group < groups; ++group) {
      (*log_densities)[group] += inside.values[group];
    }
  }

 private:
  TargetPointer inner_;
  std::vector<Interval> intervals_;
  std::vector<std::size_t> limited_;
};

class Bounded final : public Target {
 public:
  Bounded(const TargetPointer& inner, std::vector<Interval> intervals)
      : Target(inner->names()), truncated_(inner, std::move(intervals)) {}

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    const std::size_t size = dimension();
    const Scratch images(size, positions.groups());
    const Scratch slopes(2 * size, positions.groups());
    images.points.copy(positions);
    for (std::size_t group = 0; group < positions.groups(); ++group) {
      images.values[group] = 0;
      for (const std::size_t i : truncated_.limited()) {
        const Interval::Image image = truncated_.intervals()[i].image(positions[group][i]);
        images.points[group][i] = image.x;
        images.values[group] += image.log_jacobian;
        slopes.points[group][i] = image.slope;
        slopes.points[group][size + i] = image.log_jacobian_slope;
      }
    }
    truncated_.evaluate_in_place(images, log_densities, gradients);
    for (std::size_t group = 0; gradients != nullptr && group < positions.groups(); ++group) {
      for (const std::size_t i : truncated_.limited()) {
        Lanes& gradient = (*gradients)[group][i];
        gradient = gradient * slopes.points[group][i] + slopes.points[group][size + i];
      }
    }
  }

  double operations() const override {
    constexpr double kPerTransform = 60;
    return truncated_.inner()->operations() +
           kPerTransform * static_cast<double>(truncated_.limited().size());
  }

  const Truncated& as_given() const override { return truncated_; }

  bool is_transformed(std::size_t coordinate) const override {
    return !truncated_.intervals()[coordinate].is_identity();
  }
  const Hierarchy* hierarchy() const override { return truncated_.inner()->hierarchy(); }

  void constrain(Points& points) const override {
    for (std::size_t group = 0; group < points.groups(); ++group) {
      for (const std::size_t i : truncated_.limited()) {
        points[group][i] = truncated_.intervals()[i].image(points[group][i]).x;
      }
    }
  }

  void unconstrain(const char* option, std::span<double> point) const override {
    for (std::size_t i = 0; i < dimension(); ++i) {
      const Interval& interval = truncated_.intervals()[i];
      if (!(point[i] > interval.lower() && point[i] < interval.upper())) {
        refuse(option, "has %s = %g. Give a value strictly between %g and %g.", names()[i].c_str(),
               point[i], interval.lower(), interval.upper());
      }
      point[i] = interval.preimage(point[i]);
    }
  }

 private:
  Truncated truncated_;
};

}  // namespace

TargetPointer bounded(const TargetPointer& target, const std::vector<double>& lower,
                      const std::vector<double>& upper) {
  require_dimension("lower", lower.size(), target->dimension());
  require_dimension("upper", upper.size(), target->dimension());
  std::vector<Interval> intervals;
  for (std::size_t i = 0; i < lower.size(); ++i) {
    if (!(lower[i] < upper[i])) {
      fail(ErrorCode::kInvalidOption, "lower[%zu] is %g and upper[%zu] is %g. Make lower the less.",
           i, lower[i], i, upper[i]);
    }
    intervals.emplace_back(lower[i], upper[i], false);
  }
  return std::make_shared<Bounded>(target, std::move(intervals));
}

TargetPointer with_precise_bounds(const TargetPointer& target) {
  const auto* given = dynamic_cast<const Bounded*>(target.get());
  if (given == nullptr) {
    return target;
  }
  std::vector<Interval> intervals = given->as_given().intervals();
  for (Interval& interval : intervals) {
    interval = Interval(interval.lower(), interval.upper(), true);
  }
  return std::make_shared<Bounded>(given->as_given().inner(), std::move(intervals));
}

std::optional<Interval> interval_of(const Target& target, std::size_t coordinate) {
  const auto* given = dynamic_cast<const Bounded*>(&target);
  if (given == nullptr) return std::nullopt;
  return given->as_given().intervals()[coordinate];
}

TargetPointer without_bounds(const TargetPointer& target) {
  const auto* given = dynamic_cast<const Bounded*>(target.get());
  return given == nullptr ? target : given->as_given().inner();
}

TargetPointer within_bounds_of(const TargetPointer& target, const TargetPointer& inner) {
  const auto* given = dynamic_cast<const Bounded*>(target.get());
  return given == nullptr ? inner : std::make_shared<Bounded>(inner, given->as_given().intervals());
}

}  // namespace mhmc
