// An expression of a model, evaluated at its draws.
#include <algorithm>
#include <utility>

#include "model/memory.hpp"
#include "model/new_data.hpp"
#include "model/posterior.hpp"
#include "model/statements.hpp"
#include "model/summaries.hpp"
#include "validation.hpp"

namespace mhmc {
namespace {

using namespace formula;

std::vector<std::string> names_of(const Value& value, std::size_t length, const Tree& tree) {
  const std::size_t start = tree.text.find_first_not_of(" \t\r\n");
  std::string name(tree.text.substr(start, tree.text.find_last_not_of(" \t\r\n") + 1 - start));
  if (length == 0) return {name};
  if (tree.nodes.size() > 1) name = '(' + name + ')';
  std::vector<std::string> names(length, name);
  for (std::size_t k = 0; k < length; ++k) {
    names[k].append("[").append(value.groups ? value.groups->labels[k] : std::to_string(k + 1)) +=
        ']';
  }
  return names;
}

}  // namespace

Derived derive(const FormulaSettings& model, const std::string& expression,
               const std::vector<Datum>& data) {
  require_formula_length("formula", model.text.size());
  require_formula_length("expression", expression.size());
  Posterior posterior(model);
  ModelScope scope(posterior.scope, data);
  const Tree tree = parse_expression({expression, "expression"});
  Lowered text(tree);
  keep_fitted_summaries(posterior.scope, scope.model);
  keep_fitted_summaries(posterior.scope, text);
  const SyntaxId last = tree.nodes.size() - 1;
  const Value& value = scope.lower(text, 0, last);
  require_numbers(value, text.place_of(last));

  const auto size = static_cast<std::uint32_t>(posterior.names.size());
  const std::vector<std::string> names = names_of(value, posterior.graph[value.node].length, tree);
  const Output output{value.node, size};
  Program program = plan(posterior.graph, {&output, 1}, size + names.size());
  Derived derived{names,
                  [size, count = names.size(), program = std::move(program),
                   columns = std::move(posterior.graph.columns)](
                      std::span<const double> point, std::span<double> values, std::uint64_t) {
                    require_point("The point", point, size);
                    require_dimension("values", values.size(), count);
                    const Memory memory(program);
                    std::copy(point.begin(), point.end(), memory.cells);
                    run(program, columns, memory.cells, first_lanes(1));
                    for (std::size_t k = 0; k < count; ++k)
                      values[k] = 0 + memory.cells[size + k][0];
                  }};
  warn_of_mixed_summaries(posterior.scope, scope, text, derived.warnings);
  account_for_new_data(posterior.scope, {scope.used_data()}, data, posterior.formula, derived);
  return derived;
}

}  // namespace mhmc
