// Targets, and what can be asked of one.
#include <memory>
#include <string>

#include "convert.hpp"
#include "guard.hpp"
#include "model/prediction.hpp"
#include "syntax/lexer.hpp"

namespace mhmc::bindings {
namespace {

std::unique_ptr<OpenTarget> open_target(const val& spec) {
  return std::make_unique<OpenTarget>(read_target(spec));
}

bool is_model(const val& text) { return formula::is_model(formula_text("formula", text)); }

val names(const OpenTarget& opened) { return copy(opened.target->names()); }

bool has_group_effects(const OpenTarget& opened) { return opened.target->hierarchy() != nullptr; }

val structure(const OpenTarget& opened) {
  if (opened.lower.empty()) {
    return val::undefined();
  }
  val observations = val::array();
  for (const auto& [distribution, texts, predictors] : opened.observations) {
    observations.call<void>("push", Record()
                                        .add("distribution", val(distribution))
                                        .add("texts", copy(texts))
                                        .add("predictors", copy(predictors))
                                        .done());
  }
  return Record()
      .add("lower", opened.lower)
      .add("upper", opened.upper)
      .add("observations", observations)
      .done();
}

val data_use(const OpenTarget& opened) {
  return Record()
      .add("used", copy(opened.used_data))
      .add("grouping", copy(opened.grouping_data))
      .done();
}

val predictions(const OpenTarget& opened) {
  val entries = val::array();
  for (const Observation& observation : opened.observations) {
    const formula::Prediction prediction = formula::prediction_of(observation);
    entries.call<void>("push", Record()
                                   .add("centre", val(prediction.centre))
                                   .add("meaning", val(prediction.meaning))
                                   .add("sd", val(prediction.sd))
                                   .add("trials", val(prediction.trials))
                                   .add("isDiscrete", val(prediction.is_discrete))
                                   .done());
  }
  return entries;
}

val constants(const OpenTarget& opened) {
  val entries = val::array();
  for (const auto& [name, value] : opened.constants) {
    entries.call<void>("push", Record().add("name", val(name)).add("value", value).done());
  }
  return entries;
}

val warnings(const OpenTarget& opened) { return copy(opened.warnings); }

void check(const OpenTarget& opened, const val& position) {
  check_gradient(*opened.target, numbers(position));
}

val evaluate_at(const OpenTarget& opened, const val& position) {
  const Evaluation at = evaluate(*opened.target, numbers(position));
  return Record().add("logDensity", at.log_density).add("gradient", at.gradient).done();
}

val evaluate_rows(const OpenTarget& opened, const val& positions) {
  return copy(log_densities(*opened.target, numbers(positions)));
}

val marginal(const OpenTarget& opened, const val& request) {
  const std::vector<double> indices = numbers(request, "coordinates");
  const std::vector<std::size_t> coordinates(indices.begin(), indices.end());
  const std::vector<double> points = numbers(request, "points");
  std::vector<double> result;
  for (std::size_t at = 0; at < points.size(); at += coordinates.size()) {
    const auto value = opened.target->log_marginal(coordinates, {&points[at], coordinates.size()});
    if (!value) {
      return val::undefined();
    }
    result.push_back(*value);
  }
  return copy(result);
}

val exact_draws(const OpenTarget& opened, const val& request) {
  const std::size_t dimension = opened.target->dimension();
  std::vector<double> rows(count(request, "count") * dimension);
  Random random(seed(request));
  for (std::size_t at = 0; at < rows.size(); at += dimension) {
    if (!opened.target->exact_draw(random, {&rows[at], dimension})) {
      return val::undefined();
    }
  }
  return copy(rows);
}

val moments(const OpenTarget& opened) {
  const auto exact = opened.target->moments();
  if (!exact) {
    return val::undefined();
  }
  return Record().add("mean", exact->mean).add("covariance", exact->covariance.values).done();
}

val start(const OpenTarget& opened, const val& request) {
  Random random(seed(request), count(request, "chain"));
  std::vector<double> position = find_start(*opened.target, random).position;
  constrain_rows(*opened.target, position);
  return copy(position);
}

val field_matrix(const OpenTarget& opened, const val& field) {
  return copy(read_field(*opened.target, field).matrix().values);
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

EMSCRIPTEN_BINDINGS(target) {
  emscripten::enum_<Datum::Shape>("Shape")
      .value("column", Datum::Shape::kColumn)
      .value("number", Datum::Shape::kNumber)
      .value("matrix", Datum::Shape::kMatrix);
  emscripten::class_<OpenTarget>("Target")
      .constructor(kGuarded<open_target>)
      .function("names", kGuarded<names>)
      .function("structure", kGuarded<structure>)
      .function("hasGroupEffects", kGuarded<has_group_effects>)
      .function("dataUse", kGuarded<data_use>)
      .function("predictions", kGuarded<predictions>)
      .function("constants", kGuarded<constants>)
      .function("warnings", kGuarded<warnings>)
      .function("checkGradient", kGuarded<check>)
      .function("evaluate", kGuarded<evaluate_at>)
      .function("logDensities", kGuarded<evaluate_rows>)
      .function("marginal", kGuarded<marginal>)
      .function("exactDraws", kGuarded<exact_draws>)
      .function("moments", kGuarded<moments>)
      .function("start", kGuarded<start>)
      .function("fieldMatrix", kGuarded<field_matrix>);
  emscripten::function("isModel", kGuarded<is_model>);
  emscripten::function("defaultReadings", kGuarded<default_readings>);
  emscripten::function("solveFitzHughNagumo", kGuarded<solve>);
}

}  // namespace mhmc::bindings
