// What a model says of a name that has no meaning: what was probably meant, and how to define it.
#include <algorithm>
#include <string>

#include "model/model_scope.hpp"
#include "model/statements.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

/// A pattern for a prior that suits the place where a name is used.
const char* example_of_prior(const Tree& tree, SyntaxId name) {
  for (const Syntax& user : tree.nodes) {
    const auto at = std::find(user.operands.begin(), user.operands.end(), name);
    if (at == user.operands.end()) continue;
    const std::size_t k = at - user.operands.begin();
    if (user.form == Form::kIndex && k == 0) return "\"%1[group] ~ normal(0, 1)\".";
    if (user.distribution == nullptr || k == 0) break;
    const Domain& domain = *user.distribution->arguments[k - 1].domain;
    if (domain.upper == 1) return "\"%1 ~ beta(1, 1)\".";
    if (domain.lower == 0) return "\"%1 ~ exponential(1)\".";
  }
  return "\"%1 ~ normal(0, 1)\".";
}

}  // namespace

void ModelScope::refuse_misspelt_datum(const Place& place) const {
  const std::string meant(similar_datum(place.span));
  if (meant.empty()) return;
  fail_on_name(place.text, place.span, "\"%1\" is not in the data. Did you mean `%2`?",
               '`' + meant + '`', meant);
}

void ModelScope::fail_on_unknown(const Lowered& lowered, SyntaxId id) {
  const auto [text, name] = lowered.place_of(id);
  const bool is_called = lowered.tree.nodes[id].form == Form::kNameBeforeBracket;
  if (is_called) refuse_density(text, name);
  std::string meant(similar_datum(name));
  if (!meant.empty() && !is_name(meant)) meant = '`' + meant + '`';
  if (meant.empty()) meant = likely_meaning(name, is_called, is_called ? kReductions : "");
  if (is_e(name)) meant = "exp(1)";
  for (const auto& [datum, value] : columns_) {
    if (std::count(datum->labels.begin(), datum->labels.end(), name) == 0) continue;
    fail_at(text, name, "%1 is a label of \"%2\". Put it in quotes.", datum->name);
  }

  std::string advice = "\"%1\" is not defined. ";
  if (!meant.empty()) advice += "Did you mean %2? ";
  if (is_called) {
    advice += "It is no known function.";
  } else if (fitted_ == nullptr && is_index(lowered.tree, id)) {
    advice += "Give the data a column of that name.";
  } else if (fitted_ == nullptr) {
    advice += "Give the data a column of that name, or make it a parameter with a prior, as in ";
    advice += example_of_prior(lowered.tree, id);
  } else {
    advice += "Use the model's parameters, parts and data.";
  }
  fail_on_name(text, name, advice.c_str(), meant);
}

}  // namespace mhmc::formula
