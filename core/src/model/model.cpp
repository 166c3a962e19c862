// From a posterior to a target, and to what is derived from its draws.
#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "graph/derivative.hpp"
#include "mhmc/adapters.hpp"
#include "model/posterior.hpp"
#include "model/statements.hpp"
#include "runtime/program.hpp"
#include "syntax/lexer.hpp"
#include "syntax/text.hpp"
#include "targets/scratch.hpp"
#include "validation.hpp"

namespace mhmc {
namespace formula {
namespace {

/// A program's memory, all zeros, with its workspace after it.
struct Memory : Scratch {
  explicit Memory(const Program& program) : Scratch(program.memory + program.workspace, 1) {
    // Adding to -0 changes nothing, and unlike 0 it is not left to a memset that goes byte by byte.
    for (std::size_t k = 0; k < program.memory; ++k) cells[k] = -0.0;
  }

  Lanes* cells = points[0];
};

/// Memory holds the point, then its gradient, then the log density.
class ModelTarget final : public Target {
 public:
  explicit ModelTarget(Posterior& posterior) : Target(posterior.names) {
    Graph& graph = posterior.graph;
    const auto size = static_cast<std::uint32_t>(dimension());
    std::vector<Output> outputs{{posterior.log_density, 2 * size}};
    value_ = plan(graph, outputs, 2 * size + 1);
    const std::vector<NodeId> adjoints = adjoints_of(graph, posterior.log_density);
    for (NodeId id = 0; id < adjoints.size(); ++id) {
      const Node node = graph[id];
      if (node.operation != Operation::kCoordinate || adjoints[id] == Graph::kZero) continue;
      outputs.push_back(
          {node.length > 0 ? graph.broadcast(adjoints[id], node.length) : adjoints[id],
           size + node.a});
    }
    both_ = plan(graph, outputs, 2 * size + 1);
    gradient_ = plan(graph, std::span(outputs).subspan(1), 2 * size + 1);
    columns_ = std::move(graph.columns);
  }

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    const Program& program = gradients == nullptr       ? value_
                             : log_densities == nullptr ? gradient_
                                                        : both_;
    const std::size_t size = dimension();
    for (std::size_t group = 0; group < positions.groups(); ++group) {
      const Memory memory(program);
      // 0 x is 0, or NaN for a point that is not finite, which the loops over rows skip.
      Lanes fault = 0;
      for (std::size_t i = 0; i < size; ++i) fault += 0 * (memory.cells[i] = positions[group][i]);
      run(program, columns_, memory.cells, set_of(equal(fault, 0), 0));
      for (std::size_t i = 0; gradients != nullptr && i < size; ++i) {
        (*gradients)[group][i] = memory.cells[size + i] + fault;
      }
      if (log_densities != nullptr) (*log_densities)[group] = memory.cells[2 * size] + fault;
    }
  }

 private:
  Program value_;
  Program gradient_;
  Program both_;
  Columns columns_;
};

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

Formula compile_model(const FormulaSettings& settings) {
  Posterior posterior(settings);
  Formula formula = std::move(posterior.formula);
  formula.target = std::make_shared<ModelTarget>(posterior);
  const auto is_bound = [](double x) { return std::isfinite(x); };
  if (std::any_of(formula.lower.begin(), formula.lower.end(), is_bound)) {
    formula.target = bounded(formula.target, formula.lower, formula.upper);
  }
  return formula;
}

}  // namespace formula

Derived derive(const FormulaSettings& model, const std::string& expression,
               const std::vector<Datum>& data) {
  using namespace formula;
  require_formula_length("formula", model.text.size());
  require_formula_length("expression", expression.size());
  Posterior posterior(model);
  ModelScope scope(posterior.scope, data);
  const Tree tree = parse_expression({expression, "expression"});
  Lowered text(tree);
  const SyntaxId last = tree.nodes.size() - 1;
  const Value& value = scope.lower(text, 0, last);
  require_numbers(value, text.place_of(last));

  const auto size = static_cast<std::uint32_t>(posterior.names.size());
  const std::vector<std::string> names = names_of(value, posterior.graph[value.node].length, tree);
  const Output output{value.node, size};
  Program program = plan(posterior.graph, {&output, 1}, size + names.size());
  return {names, [size, count = names.size(), program = std::move(program),
                  columns = std::move(posterior.graph.columns)](std::span<const double> point,
                                                                std::span<double> values) {
            require_point("The point", point, size);
            require_dimension("values", values.size(), count);
            const Memory memory(program);
            std::copy(point.begin(), point.end(), memory.cells);
            run(program, columns, memory.cells, first_lanes(1));
            for (std::size_t k = 0; k < count; ++k) values[k] = 0 + memory.cells[size + k][0];
          }};
}

}  // namespace mhmc
