// From text to a target: tokenize, parse, lower, differentiate, record.
#include "mhmc/formula.hpp"

#include <array>
#include <memory>
#include <utility>

#include "formula/compile.hpp"
#include "formula/parser.hpp"
#include "graph/comments.hpp"
#include "graph/derivative.hpp"
#include "model/model.hpp"
#include "runtime/tape.hpp"
#include "validation.hpp"

namespace mhmc {
namespace formula {
namespace {

constexpr std::uint32_t kStepSize = sizeof(PlanarStep) / sizeof(Lanes);

/// Records a whole leapfrog step in two dimensions: the gradient, and then the operations of
/// PlanarStep::kick_and_drift<2> in the same order, so that both give the same bits.
Tape record_leap(Graph& graph, std::span<const NodeId> gradient) {
  std::array<NodeId, 4 + kStepSize> in{};
  for (std::uint32_t k = 0; k < in.size(); ++k) in[k] = graph.coordinate(k);
  const auto [x, y, p, q, half_x, half_y, m0, m1, m2, m3, cos, sin] = in;
  const auto kick = [&](NodeId momentum, NodeId half_step, NodeId force) {
    const NodeId impulse = graph.multiply(half_step, force);
    return graph.add(graph.add(momentum, impulse), impulse);
  };
  const NodeId kicked_p = kick(p, half_x, gradient[0]);
  const NodeId kicked_q = kick(q, half_y, gradient[1]);
  const auto combined = [&](NodeId of_p, NodeId of_q) {
    return graph.add(graph.multiply(of_p, kicked_p), graph.multiply(of_q, kicked_q));
  };
  const NodeId turned_q =
      graph.add(graph.multiply(cos, kicked_q), graph.negate(graph.multiply(sin, kicked_p)));
  const auto results = std::to_array<Result>({
      {graph.add(x, combined(m0, m1)), {Bank::kPositions, 0}},
      {graph.add(y, combined(m2, m3)), {Bank::kPositions, 1}},
      {combined(cos, sin), {Bank::kValues, 0}},
      {turned_q, {Bank::kValues, 1}},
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

  double operations() const override { return both_.operations(); }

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
  if (settings.prior) {
    refuse("prior",
           "is true, but formula is no model: it has no \"~\", and so no prior. Remove it.");
  }
  Graph graph(text.option);
  FormulaScope scope(settings, graph, purpose);
  const Tokens read = tokenize(text);
  Tree tree{text};
  try {
    parse(read.tokens, settings, tree);
  } catch (const Error&) {
    // An unknown name further left is the likelier cause, as in gauss(x, y).
    scope.lower(tree);
    throw;
  }
  const NodeId value = scope.lower(tree);
  Formula formula{std::make_shared<FormulaTarget>(scope.coordinate_names(), graph, value),
                  scope.constants()};
  scope.warn_of_unused_parts(tree, formula.warnings);
  warn_of_comments(text, read, false, scope, formula.warnings);
  return formula;
}

}  // namespace formula

Formula compile_formula(const FormulaSettings& settings) {
  return formula::compile(settings, formula::Purpose::kTarget);
}

}  // namespace mhmc
