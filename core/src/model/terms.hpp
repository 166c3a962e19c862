// What an expression of a model is made of, and so whether a bare term is prior or likelihood.
#pragma once

#include <vector>

#include "model/model_scope.hpp"

namespace mhmc::formula {

/// The data that a node of the model names, itself or through parts. Summaries that keep their
/// fitted values name none.
std::vector<const Datum*> data_under(ModelScope& scope, SyntaxId id);

enum class TermKind : char { kPrior, kLikelihood, kUnclear };

/// For a statement that is a bare term, once it has been lowered.
TermKind kind_of_term(ModelScope& scope, SyntaxId statement);

}  // namespace mhmc::formula
