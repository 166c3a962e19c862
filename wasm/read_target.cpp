// Builds a target from its description.
#include <string>

#include "callback_target.hpp"
#include "convert.hpp"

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

TargetPointer read_built_in(const val& spec) {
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
  if (name == "funnel") {
    return funnel();
  }
  if (name == "fitzhugh-nagumo") {
    return read_fitzhugh_nagumo(spec);
  }
  throw Error(ErrorCode::kInvalidOption, "The engine has no target named " + name + ".");
}

OpenTarget read_callbacks(const val& spec) {
  const TargetPointer target =
      callback_target(count(spec, "callback"), count(spec, "dimension"), strings(spec, "names"));
  return {property(spec, "hasGradient").isTrue() ? target : with_finite_differences(target)};
}

}  // namespace

std::vector<Datum> read_data(const val& spec) {
  const val list = property(spec, "data");
  std::vector<Datum> data(count(list, "length"));
  for (std::size_t k = 0; k < data.size(); ++k) {
    const val datum = list[val(k)];
    data[k] = {property(datum, "name").as<std::string>(),
               numbers(datum, "values"),
               enumerator<Datum::Shape>("Shape", property(datum, "shape")),
               count(datum, "width"),
               strings(datum, "labels"),
               property(datum, "fault").as<std::string>(),
               property(datum, "advice").as<std::string>(),
               strings(datum, "spellings"),
               numbers(datum, "spellingOfRow"),
               numbers(datum, "rowLines")};
  }
  return data;
}

FormulaSettings read_formula_settings(const val& spec) {
  FormulaSettings settings{formula_text("formula", property(spec, "formula")),
                           strings(spec, "names"),
                           {},
                           read_data(spec)};
  if (has(spec, "option")) settings.option = property(spec, "option").as<std::string>();
  settings.prior = property(spec, "prior").isTrue();
  const std::vector<double> values = numbers(spec, "constantValues");
  for (const std::string& name : strings(spec, "constantNames")) {
    settings.constants.push_back({name, values[settings.constants.size()]});
  }
  return settings;
}

OpenTarget read_target(const val& spec) {
  if (has(spec, "name")) {
    return {read_built_in(spec)};
  }
  OpenTarget opened =
      has(spec, "formula") ? compile_formula(read_formula_settings(spec)) : read_callbacks(spec);
  if (has(spec, "lower")) {
    if (!opened.lower.empty()) {
      throw Error(ErrorCode::kInvalidOption,
                  "lower or upper is given, but a model's bounds follow from its distributions. "
                  "Remove them, and use a prior such as half_normal or uniform.",
                  {"lower"});
    }
    opened.target = bounded(opened.target, numbers(spec, "lower"), numbers(spec, "upper"));
  }
  return opened;
}

}  // namespace mhmc::bindings
