// Turns a model's statements into its parameters and the log of its posterior density.
#pragma once

#include <string>
#include <vector>

#include "model/model_scope.hpp"

namespace mhmc::formula {

class Posterior {
 public:
  /// A "~": its distribution, and the nodes of its left side and then of the arguments.
  struct Draw {
    const Distribution* distribution;
    std::vector<NodeId> operands;
  };

  /// `settings` must outlive it.
  explicit Posterior(const FormulaSettings& settings);

  Tree tree;
  Graph graph;
  ModelScope scope;
  std::vector<std::string> names;
  NodeId log_density = Graph::kZero;
  std::vector<Draw> priors;
  std::vector<Draw> likelihoods;
  /// The result of compiling, but for its target.
  Formula formula;

 private:
  struct Statement {
    SyntaxId first;
    SyntaxId last;
    /// The parameter that a "~" declares. Null if its left side is data.
    Name* parameter = nullptr;
  };

  void name_parts(const FormulaSettings& settings);
  void name_parameter(Statement& statement);
  void size_parameter(const Statement& statement);
  NodeId term_of(const Statement& statement);
  NodeId prior(const Statement& statement);
  NodeId likelihood(const Statement& statement);
  void require_possible(NodeId rows, SyntaxId id);
  void require_data_in_support();
  void require_proper() const;
  void report_unused(const FormulaSettings& settings);

  std::vector<Statement> statements_;
};

}  // namespace mhmc::formula
