#include "graph/scope.hpp"

#include <cmath>
#include <numbers>

#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

/// These are one letter away from log and expm1, but they are the names of other functions.
constexpr std::string_view kNotMisspelt = "lg exp1";
constexpr std::size_t kLongestProduct = 40;

bool is_pi(std::string_view name) { return has_word("pi PI Pi", key_of(name)); }

}  // namespace

bool is_e(std::string_view name) { return has_word("e E", key_of(name)); }

Scope::Scope(const FormulaSettings& settings, Graph& into) : graph(into) {
  if (!settings.variables.empty()) {
    require_count("dimension", settings.variables.size(), kMaxDimension);
  }
  for (const std::string& name : settings.variables) {
    add_given("variables", {name, Role::kCoordinate, graph.coordinate(names_.size())});
  }
  for (const auto& [name, value] : settings.constants) {
    if (!std::isfinite(value)) {
      fail_option({"constants", name}, ".%1 is not finite. Give a number.");
    }
    add_given("constants", {name, Role::kGivenConstant, graph.constant(value)});
  }
}

void Scope::add_given(const char* option, const Name& name) {
  if (find(name.spelling) != nullptr) {
    fail_option({option, std::string(name.spelling)},
                " has \"%1\", a name that is already taken. Give each name once.");
  }
  add(name);
}

Name* Scope::find(std::string_view name) {
  const auto found = index_by_key_.find(key_of(name));
  return found == index_by_key_.end() ? nullptr : &names_[found->second];
}

Name& Scope::add(const Name& name) {
  index_by_key_[key_of(name.spelling)] = names_.size();
  return names_.emplace_back(name);
}

Name* Scope::use(std::string_view name) {
  Name* known = find(name);
  if (known == nullptr && (is_pi(name) || is_e(name))) {
    const double value = is_pi(name) ? std::numbers::pi : std::numbers::e;
    known = &add({name, Role::kBuiltIn, graph.constant(value)});
  }
  if (known != nullptr) known->is_used = true;
  return known;
}

// Too many ordinary words begin or end in an e for that letter to count before it has been used.
bool Scope::has_meaning(std::string_view name) { return find(name) != nullptr || is_pi(name); }

std::vector<Constant> Scope::constants() const {
  std::vector<Constant> constants;
  for (const Name& name : names_) {
    if (name.role == Role::kGivenConstant && !name.is_used) {
      Suggestion suggestion(name.spelling);
      for (const Name& other : names_) {
        if (other.role == Role::kNumberPart) suggestion.consider(other.spelling);
      }
      fail_option({"constants", std::string(name.spelling), std::string(suggestion.best())},
                  suggestion.best().empty()
                      ? " has \"%1\", which the formula does not use. Remove it."
                      : " has \"%1\", which the formula does not use. Did you mean \"%2\"?");
    }
    if (name.role == Role::kGivenConstant || name.role == Role::kNumberPart) {
      constants.push_back({std::string(name.spelling), graph[name.node].value});
    }
  }
  return constants;
}

std::string Scope::likely_meaning(std::string_view name, bool is_called,
                                  std::string_view other_words) {
  Suggestion suggestion(name);
  if (is_called && !has_word(kNotMisspelt, key_of(name))) {
    for (const Function& function : functions()) {
      if (function.is_public()) suggestion.consider_functions(function.names);
    }
  }
  for (const Name& known : names_) suggestion.consider(known.spelling);
  suggestion.consider(other_words);
  std::string meant(suggestion.best());

  for (std::size_t cut = 1; cut < name.size() && name.size() <= kLongestProduct; ++cut) {
    const std::string_view left = name.substr(0, cut);
    const std::string_view right = name.substr(cut);
    if (has_meaning(left) && (is_called ? is_reserved(right) : has_meaning(right))) {
      meant.assign(left).append(1, '*').append(right);
    }
  }
  return meant;
}

}  // namespace mhmc::formula
