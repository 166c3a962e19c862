// Data for models, and their values.
#pragma once

#include <algorithm>
#include <string>
#include <vector>

#include "mhmc/formula.hpp"
#include "support/algebra.hpp"

namespace mhmc::test {

using Data = std::vector<Datum>;
using Words = std::vector<std::string>;

inline Datum number(const std::string& name, double value) {
  return {name, {value}, Datum::Shape::kNumber};
}

inline Datum matrix(const std::string& name, std::size_t width, const Vector& values) {
  return {name, values, Datum::Shape::kMatrix, width};
}

inline Datum labels(const std::string& name, const Words& cells) {
  Datum datum{name, {}};
  for (const std::string& cell : cells) {
    const auto at = std::find(datum.labels.begin(), datum.labels.end(), cell);
    datum.values.push_back(static_cast<double>(at - datum.labels.begin()));
    if (at == datum.labels.end()) datum.labels.push_back(cell);
  }
  return datum;
}

inline Formula model(const std::string& text, const Data& data = {}) {
  return compile_formula({.text = text, .data = data});
}

inline Vector values_at(const Derived& derived, const Vector& point) {
  Vector values(derived.names.size());
  derived.evaluate(point, values);
  return values;
}

/// The log density, and then its gradient.
inline Vector value_and_gradient(const Formula& formula, const Vector& point) {
  Evaluation result = evaluate(*formula.target, point);
  result.gradient.insert(result.gradient.begin(), result.log_density);
  return result.gradient;
}

}  // namespace mhmc::test
