// Turns a model's statements into its parameters and the log of its posterior density.
#pragma once

#include <string>
#include <vector>

#include "model/model_scope.hpp"
#include "model/terms.hpp"

namespace mhmc::formula {

class Posterior {
 public:
  /// A "~": its distribution, and the nodes of its left side and then of the arguments.
  struct Draw {
    const Distribution* distribution;
    std::vector<NodeId> operands;
  };

  /// A statement that is a bare expression.
  struct Term {
    SyntaxId statement;
    TermKind kind;
    NodeId node;
  };

  /// `settings` must outlive it.
  explicit Posterior(const FormulaSettings& settings);

  /// Whether a term that may be part of the prior depends on this parameter.
  bool has_prior_term(NodeId parameter) const;
  /// Whether the log density leaves out the statement that this node belongs to.
  bool leaves_out(SyntaxId id) const;

  Tree tree;
  Graph graph;
  ModelScope scope;
  std::vector<std::string> names;
  NodeId log_density = Graph::kZero;
  std::vector<Draw> priors;
  /// Those in the log density, which are none if it is the prior's.
  std::vector<Draw> likelihoods;
  /// The statement of each of `formula.observations`.
  std::vector<SyntaxId> observed;
  std::vector<Term> terms;
  /// The result of compiling, but for its target.
  Formula formula;

 private:
  struct Statement {
    SyntaxId first;
    SyntaxId last;
    /// The parameter that a "~" declares. Null if its left side is data.
    Name* parameter = nullptr;
    bool is_left_out = false;
  };

  void name_parts(const FormulaSettings& settings);
  void name_parameter(Statement& statement);
  void size_parameter(const Statement& statement);
  NodeId term_of(Statement& statement);
  NodeId prior(const Statement& statement);
  NodeId likelihood(Statement& statement);
  void require_possible(NodeId rows, SyntaxId id);
  void require_data_in_support();
  void require_proper() const;
  void report_unused(const FormulaSettings& settings);

  bool is_prior_;
  std::vector<Statement> statements_;
};

}  // namespace mhmc::formula
