#include "callback_target.hpp"

#include <emscripten/emscripten.h>

#include <memory>

// A direct import, as a call through embind would cost more than a cheap density does.
// clang-format off
EM_JS(int, evaluate_callback,
      (std::size_t id, std::size_t groups, const void* positions, void* values, void* gradients),
      { return Module["onEvaluate"](id, groups, positions >>> 3, values >>> 3, gradients >>> 3); })
EM_JS(void, release_callback, (std::size_t id), { Module["onRelease"](id); })
// clang-format on

namespace mhmc::bindings {
namespace {

class CallbackTarget final : public Target {
 public:
  template <class Coordinates>
  CallbackTarget(std::size_t id, const Coordinates& coordinates) : Target(coordinates), id_(id) {}
  ~CallbackTarget() override { release_callback(id_); }

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    if (evaluate_callback(id_, positions.groups(), positions[0],
                          log_densities != nullptr ? &(*log_densities)[0] : nullptr,
                          gradients != nullptr ? (*gradients)[0] : nullptr) == 0) {
      throw CallbackFailed();
    }
  }

  /// A function's cost cannot be counted. This guess, a few microseconds, errs toward a short run.
  double operations() const override { return 1e4 + 100 * static_cast<double>(dimension()); }

 private:
  std::size_t id_;
};

}  // namespace

TargetPointer callback_target(std::size_t id, std::size_t dimension,
                              const std::vector<std::string>& names) {
  return names.empty() ? std::make_shared<CallbackTarget>(id, dimension)
                       : std::make_shared<CallbackTarget>(id, names);
}

}  // namespace mhmc::bindings
