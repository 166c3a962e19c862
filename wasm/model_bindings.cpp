// Targets, and what can be asked of one.
#include <emscripten/bind.h>

#include <memory>
#include <string>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

TargetPointer read_fitzhugh_nagumo(const val& spec) {
  FitzHughNagumoData data = fitzhugh_nagumo_data();
  if (has(spec, "t")) {
    data = {numbers(spec, "t"), numbers(spec, "V"), numbers(spec, "R")};
  }
  const auto observe = property(spec, "observe").as<std::string>();
  if (observe != "both") {
    (observe == "V" ? data.recovery : data.voltage).clear();
  }
  return fitzhugh_nagumo(data, number(spec, "noise"));
}

TargetPointer read_target(const val& spec) {
  const auto name = property(spec, "name").as<std::string>();
  if (name == "gaussian") {
    return gaussian(count(spec, "dimension"));
  }
  if (name == "anisotropic") {
    return anisotropic(numbers(spec, "variances"));
  }
  if (name == "multiscale-2d") {
    return multiscale_2d();
  }
  if (name == "multiscale-10d") {
    return multiscale_10d();
  }
  if (name == "mixture") {
    return mixture(numbers(spec, "mean"));
  }
  if (name == "banana") {
    return banana(number(spec, "variance"), number(spec, "curvature"));
  }
  return name == "funnel" ? funnel() : read_fitzhugh_nagumo(spec);
}

std::unique_ptr<Model> open_model(const val& spec) {
  return std::make_unique<Model>(Model{read_target(spec)});
}

val names(const Model& model) {
  val result = val::array();
  for (const std::string& name : model.target->names()) {
    result.call<void>("push", val(name));
  }
  return result;
}

val evaluate_at(const Model& model, const val& position) {
  const Evaluation at = evaluate(*model.target, numbers(position));
  return Record().add("logDensity", at.log_density).add("gradient", at.gradient).done();
}

val evaluate_rows(const Model& model, const val& positions) {
  return copy(log_densities(*model.target, numbers(positions)));
}

val marginal(const Model& model, const val& request) {
  const std::vector<double> indices = numbers(request, "coordinates");
  const std::vector<std::size_t> coordinates(indices.begin(), indices.end());
  const std::vector<double> points = numbers(request, "points");
  std::vector<double> result;
  for (std::size_t at = 0; at < points.size(); at += coordinates.size()) {
    const auto value = model.target->log_marginal(coordinates, {&points[at], coordinates.size()});
    if (!value) {
      return val::undefined();
    }
    result.push_back(*value);
  }
  return copy(result);
}

val exact_draws(const Model& model, const val& request) {
  const std::size_t dimension = model.target->dimension();
  std::vector<double> rows(count(request, "count") * dimension);
  Random random(seed(request));
  for (std::size_t at = 0; at < rows.size(); at += dimension) {
    if (!model.target->exact_draw(random, {&rows[at], dimension})) {
      return val::undefined();
    }
  }
  return copy(rows);
}

val moments(const Model& model) {
  const auto exact = model.target->moments();
  if (!exact) {
    return val::undefined();
  }
  return Record().add("mean", exact->mean).add("covariance", exact->covariance.values).done();
}

val start(const Model& model, const val& request) {
  Random random(seed(request));
  return copy(find_start(*model.target, random));
}

val field_matrix(const Model& model, const val& field) {
  return copy(read_field(*model.target, field).matrix().values);
}

val trace(const Model& model, const val& spec) {
  const TrajectorySettings settings{read_dynamics(*model.target, spec), number(spec, "stepSize"),
                                    count(spec, "steps"), count(spec, "subdivisions")};
  return write_path(
      trajectory(*model.target, settings, numbers(spec, "position"), numbers(spec, "momentum")));
}

}  // namespace

EMSCRIPTEN_BINDINGS(model) {
  emscripten::class_<Model>("Model")
      .function("names", kGuarded<names>)
      .function("evaluate", kGuarded<evaluate_at>)
      .function("logDensities", kGuarded<evaluate_rows>)
      .function("marginal", kGuarded<marginal>)
      .function("exactDraws", kGuarded<exact_draws>)
      .function("moments", kGuarded<moments>)
      .function("start", kGuarded<start>)
      .function("fieldMatrix", kGuarded<field_matrix>)
      .function("trajectory", kGuarded<trace>);
  emscripten::function("openModel", kGuarded<open_model>);
}

}  // namespace mhmc::bindings
