// From text to a target: tokenize, parse, lower, differentiate, record.
#include "mhmc/formula.hpp"

#include <memory>
#include <utility>

#include "formula/comments.hpp"
#include "formula/compile.hpp"
#include "formula/derivative.hpp"
#include "formula/lowering.hpp"
#include "formula/parser.hpp"
#include "formula/tape.hpp"
#include "model/model.hpp"
#include "validation.hpp"

namespace mhmc {
namespace formula {
namespace {

class FormulaTarget final : public Target {
 public:
  FormulaTarget(std::vector<std::string> names, Graph& graph, NodeId value)
      : Target(std::move(names)) {
    const std::vector<NodeId> gradient = differentiate(graph, value, dimension());
    value_ = record(graph, {&value, 1}, {});
    gradient_ = record(graph, {}, gradient);
    both_ = record(graph, {&value, 1}, gradient);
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
};

}  // namespace

Formula compile(const FormulaSettings& settings, Purpose purpose) {
  require_formula_length("formula", settings.text.size());
  if (purpose == Purpose::kTarget && is_model(settings.text)) return compile_model(settings);
  if (!settings.data.empty()) {
    fail(ErrorCode::kInvalidOption,
         "data is given, but formula is no model: it has no \"~\". Write statements such as "
         "\"y ~ normal(mu, 1); mu ~ flat()\".");
  }
  Graph graph;
  Scope scope(settings, graph, purpose);
  const Tokens read = tokenize(settings.text);
  Tree tree{settings.text};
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
  warn_of_comments(settings.text, read, scope, formula.warnings);
  return formula;
}

}  // namespace formula

void require_formula_length(const char* option, std::size_t bytes) {
  if (bytes > kMaxFormulaBytes) {
    fail(ErrorCode::kLimitExceeded, "%s is %zu bytes long, and the limit is %zu.", option, bytes,
         kMaxFormulaBytes);
  }
}

Formula compile_formula(const FormulaSettings& settings) {
  return formula::compile(settings, formula::Purpose::kTarget);
}

}  // namespace mhmc
