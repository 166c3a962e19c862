#include "model/prediction.hpp"

#include "syntax/distributions.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"

namespace mhmc::formula {
namespace {

/// The rule, with the text of each argument in place of its letter.
std::string substitute(const char* rule, const Observation& observation) {
  if (rule == nullptr) return {};
  const std::vector<Token> tokens = tokenize({rule}).tokens;
  std::string text;
  for (const Token* token = tokens.data(); token->kind != Kind::kEnd; ++token) {
    if (!has_word("a b c", token->text)) {
      text += token->text;
      continue;
    }
    const std::string& argument = observation.texts[1 + token->text[0] - 'a'];
    text += token->text == rule ? argument : '(' + argument + ')';
  }
  return text;
}

}  // namespace

Prediction prediction_of(const Observation& observation) {
  const Distribution& distribution = *find_distribution(observation.distribution);
  const auto& [rule, meaning, sd] = distribution.centre;
  return {.centre = substitute(rule, observation),
          .meaning = meaning,
          .sd = substitute(sd, observation),
          .trials = substitute(distribution.support == &kSuccesses ? "a" : nullptr, observation),
          .is_discrete = distribution.support->is_discrete};
}

}  // namespace mhmc::formula
