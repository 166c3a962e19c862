// Targets, and what can be asked of one.
#include <memory>
#include <string>

#include "convert.hpp"
#include "guard.hpp"

namespace mhmc::bindings {
namespace {

std::unique_ptr<Model> open_model(const val& spec) {
  return std::make_unique<Model>(read_model(spec));
}

val names(const Model& model) { return copy(model.target->names()); }

val structure(const Model& model) {
  if (model.lower.empty()) {
    return val::undefined();
  }
  val observations = val::array();
  for (const auto& [distribution, texts, predictors] : model.observations) {
    observations.call<void>("push", Record()
                                        .add("distribution", val(distribution))
                                        .add("texts", copy(texts))
                                        .add("predictors", copy(predictors))
                                        .done());
  }
  return Record()
      .add("lower", model.lower)
      .add("upper", model.upper)
      .add("observations", observations)
      .done();
}

val constants(const Model& model) {
  val entries = val::array();
  for (const auto& [name, value] : model.constants) {
    entries.call<void>("push", Record().add("name", val(name)).add("value", value).done());
  }
  return entries;
}

val warnings(const Model& model) {
  val entries = val::array();
  for (const auto& [code, message] : model.warnings) {
    entries.call<void>("push", Record().add("code", val(code)).add("message", val(message)).done());
  }
  return entries;
}

void check(const Model& model, const val& position) {
  check_gradient(*model.target, numbers(position));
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
  Random random(seed(request), count(request, "chain"));
  std::vector<double> position = find_start(*model.target, random).position;
  constrain_rows(*model.target, position);
  return copy(position);
}

val field_matrix(const Model& model, const val& field) {
  return copy(read_field(*model.target, field).matrix().values);
}

val trace(const Model& model, const val& spec) {
  const TrajectorySettings settings{read_dynamics(*model.target, spec),
                                    number(spec, "stepSize"),
                                    count(spec, "steps"),
                                    count(spec, "subdivisions"),
                                    static_cast<int>(number(spec, "sign")),
                                    number(spec, "tempering")};
  return write_path(
      trajectory(*model.target, settings, numbers(spec, "position"), numbers(spec, "momentum")));
}

val write_readings(const FitzHughNagumoData& data) {
  return Record().add("t", data.times).add("V", data.voltage).add("R", data.recovery).done();
}

val default_readings() { return write_readings(fitzhugh_nagumo_data()); }

val solve(const val& request) {
  const std::vector<double> at = numbers(request, "position");
  return write_readings(solve_fitzhugh_nagumo(at[0], at[1], at[2], numbers(request, "t")));
}

}  // namespace

EMSCRIPTEN_BINDINGS(model) {
  bind<names>("Model.names");
  bind<structure>("Model.structure");
  bind<constants>("Model.constants");
  bind<warnings>("Model.warnings");
  bind<check>("Model.checkGradient");
  bind<evaluate_at>("Model.evaluate");
  bind<evaluate_rows>("Model.logDensities");
  bind<marginal>("Model.marginal");
  bind<exact_draws>("Model.exactDraws");
  bind<moments>("Model.moments");
  bind<start>("Model.start");
  bind<field_matrix>("Model.fieldMatrix");
  bind<trace>("Model.trajectory");
  bind<destroy<Model>>("Model.delete");
  bind<default_readings>("defaultReadings");
  bind<solve>("solveFitzHughNagumo");
  bind<open_model>("openModel");
}

}  // namespace mhmc::bindings
