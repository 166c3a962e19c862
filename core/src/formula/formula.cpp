// From text to a target: parse, differentiate, record.
#include "mhmc/formula.hpp"

#include <memory>
#include <utility>

#include "formula/derivative.hpp"
#include "formula/parser.hpp"
#include "formula/tape.hpp"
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
}  // namespace formula

Formula compile_formula(const FormulaSettings& settings) {
  if (settings.text.size() > kMaxFormulaBytes) {
    fail(ErrorCode::kLimitExceeded, "formula is %zu bytes long, and the limit is %zu.",
         settings.text.size(), kMaxFormulaBytes);
  }
  formula::Graph graph;
  formula::Scope scope(settings, graph);
  const formula::NodeId value = formula::parse(settings.text, graph, scope);
  return {std::make_shared<formula::FormulaTarget>(scope.coordinate_names(), graph, value),
          scope.constants()};
}

}  // namespace mhmc
