#include "targets/density_only.hpp"

#include <utility>

#include "mhmc/adapters.hpp"
#include "targets/bounded.hpp"

namespace mhmc {
namespace {

class DensityOnly final : public Target {
 public:
  explicit DensityOnly(TargetPointer inner)
      : Target(inner->names()),
        inner_(std::move(inner)),
        differenced_(with_finite_differences(inner_)) {}

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    const bool differences = dimension() <= kMaxDifferencedDimension;
    differenced_->evaluate(positions, log_densities, differences ? gradients : nullptr);
    for (std::size_t k = 0; gradients != nullptr && k < positions.groups() * dimension(); ++k) {
      Lanes& slope = (*gradients)[0][k];
      slope = differences ? select(is_finite(slope), slope, 0) : 0;
    }
  }

  double operations() const override { return differenced_->operations(); }

  bool start(Random& random, std::span<double> point) const override {
    return inner_->start(random, point);
  }
  bool is_transformed(std::size_t i) const override { return inner_->is_transformed(i); }
  const Hints* hints() const override { return inner_->hints(); }
  void constrain(Points& points) const override { inner_->constrain(points); }
  void unconstrain(const char* option, std::span<double> point) const override {
    inner_->unconstrain(option, point);
  }

 private:
  TargetPointer inner_;
  TargetPointer differenced_;
};

}  // namespace

TargetPointer density_only(const TargetPointer& target) {
  return within_bounds_of(target, std::make_shared<DensityOnly>(without_bounds(target)));
}

}  // namespace mhmc
