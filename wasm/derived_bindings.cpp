// What is derived from a model's draws.
#include <memory>
#include <vector>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

std::unique_ptr<Derived> open_derived(const val& target, const val& request) {
  const FormulaSettings model = read_formula_settings(target);
  if (has(request, "expression")) {
    return std::make_unique<Derived>(derive(
        model, formula_text("expression", property(request, "expression")), read_data(request)));
  }
  PredictionSettings settings{read_data(request), seed(request)};
  if (has(request, "observation")) settings.observation = count(request, "observation");
  settings.shares_noise = property(request, "sharesNoise").isTrue();
  return std::make_unique<Derived>(predict(model, settings));
}

val names_of_values(const Derived& derived) { return copy(derived.names); }

val warnings_of_data(const Derived& derived) { return copy(derived.warnings); }

bool misses_data(const Derived& derived) { return derived.misses_data; }

val evaluate_derived(const Derived& derived, const val& request) {
  const std::vector<double> points = numbers(request, "points");
  const std::size_t dimension = count(request, "dimension");
  const std::size_t first = count(request, "first");
  const std::size_t width = derived.names.size();
  std::vector<double> values(points.size() / dimension * width);
  for (std::size_t row = 0; row < points.size() / dimension; ++row) {
    derived.evaluate({&points[row * dimension], dimension}, {&values[row * width], width},
                     first + row);
  }
  return copy(values);
}

}  // namespace

EMSCRIPTEN_BINDINGS(derived) {
  emscripten::class_<Derived>("Derived")
      .constructor(kGuarded<open_derived>)
      .function("names", kGuarded<names_of_values>)
      .function("warnings", kGuarded<warnings_of_data>)
      .function("missesData", &misses_data)
      .function("evaluate", kGuarded<evaluate_derived>);
}

}  // namespace mhmc::bindings
