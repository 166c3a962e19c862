// From a posterior to a target.
#include "model/model.hpp"

#include <algorithm>
#include <cmath>
#include <memory>
#include <utility>

#include "graph/derivative.hpp"
#include "mhmc/adapters.hpp"
#include "model/effects.hpp"
#include "model/hints.hpp"
#include "model/memory.hpp"
#include "model/posterior.hpp"

namespace mhmc::formula {
namespace {

/// Memory holds the point, then its gradient, then the log density.
class ModelTarget final : public Target {
 public:
  ModelTarget(Posterior& posterior, const Formula& formula) : Target(posterior.names) {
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
    GroupEffects effects = find_group_effects(posterior);
    if (!effects.vectors.empty()) {
      priors_ = plan(graph, effects.outputs, 4 * size + 1);
      hierarchy_ = {std::move(effects.vectors), [this](auto point) { return priors_at(point); }};
    }
    hints_ = hints_of(posterior, formula);
    columns_ = std::move(graph.columns);
  }

  const Hints* hints() const override { return &hints_; }

  const Hierarchy* hierarchy() const override {
    return hierarchy_.effects.empty() ? nullptr : &hierarchy_;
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

  double operations() const override { return both_.operations(); }

 private:
  PriorValues priors_at(std::span<const double> point) const {
    const Memory memory(priors_);
    std::copy(point.begin(), point.end(), memory.cells);
    run(priors_, columns_, memory.cells, first_lanes(1));
    const auto vector = [&](std::size_t number) {
      std::vector<double> values(dimension());
      for (std::size_t i = 0; i < values.size(); ++i)
        values[i] = memory.cells[number * values.size() + i][0];
      return values;
    };
    return {vector(1), vector(2), vector(3), memory.cells[4 * dimension()][0]};
  }

  Program value_;
  Program gradient_;
  Program both_;
  Program priors_;
  Columns columns_;
  Hints hints_;
  Hierarchy hierarchy_;
};

}  // namespace

Formula compile_model(const FormulaSettings& settings) {
  Posterior posterior(settings);
  Formula formula = std::move(posterior.formula);
  formula.target = std::make_shared<ModelTarget>(posterior, formula);
  const auto is_bound = [](double x) { return std::isfinite(x); };
  if (std::any_of(formula.lower.begin(), formula.lower.end(), is_bound)) {
    formula.target = bounded(formula.target, formula.lower, formula.upper);
  }
  return formula;
}

}  // namespace mhmc::formula
