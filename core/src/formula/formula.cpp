// From text to a target: tokenize, parse, lower, differentiate, record.
#include "mhmc/formula.hpp"

#include <array>
#include <memory>
#include <utility>

#include "formula/comments.hpp"
#include "formula/compile.hpp"
#include "formula/parser.hpp"
#include "graph/derivative.hpp"
#include "graph/lowering.hpp"
#include "model/model.hpp"
#include "runtime/tape.hpp"
#include "validation.hpp"

namespace mhmc {
namespace formula {
namespace {

constexpr std::uint32_t kStepSize = sizeof(PlanarStep) / sizeof(Lanes);

/// Returns the value of the last statement.
NodeId lower(const Tree& tree, Graph& graph, Scope& scope) {
  scope.add_parameters(tree.parameters);
  std::vector<NodeId> values;
  for (const Syntax& node : tree.nodes) {
    if (is_name(node)) {
      values.push_back(scope.value_of(node.place, node.form != Form::kName));
    } else if (node.form == Form::kIncrement) {
      values.push_back(scope.increment_part(node.place, values[node.operands[0]]));
    } else if (node.form == Form::kPart || node.form == Form::kNumberPart) {
      values.push_back(
          scope.define_part(node.place, values[node.operands[0]], node.form == Form::kNumberPart));
    } else {
      values.push_back(lower_operation(tree, node, values, graph));
    }
  }
  return values.empty() ? Graph::kZero : values.back();
}

/// The gradient, and then PlanarStep::kick_and_drift<2> operation for operation.
Tape record_leap(Graph& graph, std::span<const NodeId> gradient) {
  std::array<NodeId, 4 + kStepSize> in{};
  for (std::uint32_t k = 0; k < in.size(); ++k) in[k] = graph.coordinate(k);
  const auto [x, y, p, q, half_x, half_y, m0, m1, m2, m3, cos, sin] = in;
  const NodeId a = expand_rule("a+b*c+b*c", graph, {.a = p, .b = half_x, .c = gradient[0]});
  const NodeId b = expand_rule("a+b*c+b*c", graph, {.a = q, .b = half_y, .c = gradient[1]});
  const auto results = std::to_array<Result>({
      {expand_rule("y+(f*a+c*b)", graph, {a, b, m0, m1, x}), {Bank::kPositions, 0}},
      {expand_rule("y+(f*a+c*b)", graph, {a, b, m2, m3, y}), {Bank::kPositions, 1}},
      {expand_rule("a*f+b*c", graph, {a, b, cos, sin}), {Bank::kValues, 0}},
      {expand_rule("b*f-a*c", graph, {a, b, cos, sin}), {Bank::kValues, 1}},
  });
  std::vector<Slot> inputs(graph.size());
  for (std::uint32_t k = 2; k < in.size(); ++k) {
    inputs[in[k]] = k < 4 ? Slot{Bank::kValues, k - 2} : Slot{Bank::kColumns, k - 4};
  }
  return record(graph, results, inputs);
}

class FormulaTarget final : public Target {
 public:
  FormulaTarget(std::vector<std::string> names, Graph& graph, NodeId value)
      : Target(std::move(names)) {
    const std::vector<NodeId> gradient = differentiate(graph, value, dimension());
    value_ = record(graph, {&value, 1}, {});
    gradient_ = record(graph, {}, gradient);
    both_ = record(graph, {&value, 1}, gradient);
    // A formula at the limit of its size has no room for a leap, and no use for one.
    if (dimension() == 2 && graph.size() < kMaxFormulaOperations / 2)
      leap_ = record_leap(graph, gradient);
  }

  bool leap(const PlanarStep* steps, std::size_t count, Points& positions,
            Points& momenta) const override {
    Banks banks;
    banks[Bank::kPositions] = {positions[0], 2};
    banks[Bank::kValues] = {momenta[0], 2};
    banks[Bank::kColumns] = {steps->half_stride.data(), kStepSize};
    return count > 0 && !leap_.instructions.empty() &&
           run_emitted(leap_, banks, positions.groups(), count);
  }

  void evaluate(const Points& positions, LaneValues* log_densities,
                Points* gradients) const override {
    if (gradients != nullptr) {
      run(log_densities != nullptr ? both_ : gradient_, positions, log_densities, gradients);
    } else if (log_densities != nullptr) {
      run(value_, positions, log_densities, nullptr);
    }
  }

 private:
  Tape value_;
  Tape gradient_;
  Tape both_;
  Tape leap_;
};

}  // namespace

Formula compile(const FormulaSettings& settings, Purpose purpose) {
  const Source text = source_of(settings);
  require_formula_length(text.option, text.size());
  if (purpose == Purpose::kTarget && is_model(settings.text)) return compile_model(settings);
  if (!settings.data.empty()) {
    refuse("data",
           "is given, but formula is no model: it has no \"~\". Write statements such as "
           "\"y ~ normal(mu, 1); mu ~ flat()\".");
  }
  Graph graph(text.option);
  Scope scope(settings, graph, purpose);
  const Tokens read = tokenize(text);
  Tree tree{text};
  try {
    parse(read.tokens, settings, tree);
  } catch (const Error&) {
    // An unknown name further left is the likelier cause, as in gauss(x, y).
    lower(tree, graph, scope);
    throw;
  }
  const NodeId value = lower(tree, graph, scope);
  Formula formula{std::make_shared<FormulaTarget>(scope.coordinate_names(), graph, value),
                  scope.constants()};
  scope.warn_of_unused_parts(tree.nodes.back().place, formula.warnings);
  warn_of_comments(text, read, scope, formula.warnings);
  return formula;
}

}  // namespace formula

Formula compile_formula(const FormulaSettings& settings) {
  return formula::compile(settings, formula::Purpose::kTarget);
}

}  // namespace mhmc
