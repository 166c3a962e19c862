#include "formula/formula_scope.hpp"

#include <algorithm>

#include "graph/lowering.hpp"
#include "syntax/distributions.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {

FormulaScope::FormulaScope(const FormulaSettings& settings, Graph& into, Purpose purpose)
    : Scope(settings, into),
      settings_(settings),
      text_(source_of(settings)),
      purpose_(purpose),
      variables_(settings.variables) {
  for (const Name& given : names()) {
    // A model's coordinates have names such as b[1], which a formula writes b_1.
    const std::string_view name = given.spelling;
    const bool is_variable = given.role == Role::kCoordinate;
    if (is_name(name.substr(0, is_variable ? name.find('[') : name.size()))) continue;
    fail_option({is_variable ? "variables" : "constants", std::string(name)},
                " has \"%1\". Give a name: a letter, then letters, digits or _.");
  }
}

NodeId FormulaScope::lower(const Tree& tree) {
  add_parameters(tree.parameters);
  std::vector<NodeId> values;
  for (SyntaxId id = 0; id < tree.nodes.size(); ++id) {
    const Syntax& node = tree.nodes[id];
    if (is_name(node)) {
      values.push_back(value_of(node));
    } else if (node.form == Form::kIncrement) {
      values.push_back(increment_part(node, id, values[node.operands[0]]));
    } else if (node.form == Form::kPart || node.form == Form::kNumberPart) {
      values.push_back(define_part(node, id, values[node.operands[0]]));
    } else {
      values.push_back(lower_operation(tree, node, values, graph));
    }
  }
  return values.empty() ? Graph::kZero : values.back();
}

void FormulaScope::add_parameters(const std::vector<std::string_view>& parameters) {
  for (const std::string_view name : parameters) {
    const Name* known = find(name);
    if (!settings_.variables.empty()) {
      if (known != nullptr) continue;
      fail_at(text_, name, "\"%1\" is not among the coordinates, which begin with \"%2\".",
              variables_.front());
    }
    if (known == nullptr) {
      require_count("dimension", variables_.size() + 1, kMaxDimension);
      add({name, Role::kCoordinate, graph.coordinate(variables_.size())});
      variables_.emplace_back(name);
    } else if (known->role == Role::kCoordinate) {
      fail_at(text_, name, "\"%1\" is already a coordinate. Give each name once.");
    }
  }
}

NodeId FormulaScope::value_of(const Syntax& node) {
  const std::optional<std::size_t> index = default_coordinate(node.place);
  if (index && find(node.place) == nullptr) add_default_coordinate(node.place, *index);
  const Name* name = use(node.place);
  if (name == nullptr) fail_on_unknown(node.place, node.form == Form::kNameBeforeBracket);
  return name->node;
}

NodeId FormulaScope::define_part(const Syntax& node, SyntaxId id, NodeId value) {
  const bool is_number = node.form == Form::kNumberPart;
  Name* known = find(node.place);
  if (known == nullptr)
    return add({node.place, is_number ? Role::kNumberPart : Role::kPart, value, id}).node;
  if (known->role != Role::kGivenConstant) {
    fail_at(text_, node.place, "\"%1\" is already %2. Give this part another name.",
            known->role == Role::kCoordinate ? "a coordinate" : "in use");
  }
  if (!is_number) {
    fail_at(text_, node.place,
            "\"%1\" is computed here and also given in constants. Remove one of the two.");
  }
  // The given constant replaces the number in the text.
  known->role = Role::kNumberPart;
  known->statement = id;
  return known->node;
}

NodeId FormulaScope::increment_part(const Syntax& node, SyntaxId id, NodeId term) {
  Name* known = find(node.place);
  if (known == nullptr ? has_meaning(node.place) : known->statement == 0) {
    fail_at(text_, node.place, "\"%1\" is not a part, so it cannot change. Use another name.");
  }
  if (known == nullptr) return define_part(node, id, term);
  // The sum hides the earlier value, which stays listed among the constants if it is one.
  known->is_used = true;
  return add({node.place, Role::kPart, graph.add(known->node, term), id}).node;
}

void FormulaScope::warn_of_unused_parts(const Tree& tree,
                                        std::vector<FormulaWarning>& warnings) const {
  for (const Name& name : names()) {
    const bool is_result = name.statement == tree.nodes.size() - 1;
    if (name.is_used || name.statement == 0 || is_result) continue;
    warn_at(warnings, "unused-part", text_, tree.nodes[name.statement].place,
            "\"%1\" is set but never used. Only the last statement is the result, so use \"%1\" "
            "there or remove it.");
  }
}

std::vector<std::string> FormulaScope::coordinate_names() {
  if (!variables_.empty()) return variables_;
  if (default_dimension_ == 0) {
    fail_at(text_, text_,
            "there is no coordinate. Use x, y, z or x1, x2, ..., or name others in variables.");
  }
  std::vector<std::string> defaults;
  for (std::size_t i = 0; i < default_dimension_; ++i) {
    defaults.push_back(is_numbered_ ? 'x' + std::to_string(i + 1) : std::string(1, "xyz"[i]));
    const Name* known = find(defaults.back());
    if (known != nullptr && known->role != Role::kCoordinate) {
      fail_option({settings_.option, defaults.back()},
                  " has a coordinate \"%1\" and a value of that name. Set variables.");
    }
  }
  return defaults;
}

/// The index of a name such as y or x2. One past the limit stands for all larger ones.
std::optional<std::size_t> FormulaScope::default_coordinate(std::string_view name) const {
  const std::string key = key_of(name);
  if (!variables_.empty()) return std::nullopt;
  if (has_word("x y z", key)) return key[0] - 'x';
  if (key[0] != 'x' || key[1] == '0') return std::nullopt;
  std::size_t number = 0;
  for (std::size_t i = 1; i < key.size(); ++i) {
    if (key[i] < '0' || key[i] > '9') return std::nullopt;
    number = std::min(10 * number + (key[i] - '0'), kMaxDimension + 1);
  }
  return number - 1;
}

void FormulaScope::add_default_coordinate(std::string_view name, std::size_t index) {
  const bool is_numbered = key_of(name).size() > 1;
  if (default_dimension_ > 0 && is_numbered != is_numbered_) {
    fail_at(text_, name,
            "\"%1\" mixes two ways to name coordinates. Use x, y, z or x1, x2, ..., and write a "
            "power as x^2.");
  }
  if (index >= kMaxDimension) {
    refuse_excess(settings_.option.c_str(), "has too many coordinates: the limit is %zu.",
                  kMaxDimension);
  }
  is_numbered_ = is_numbered;
  default_dimension_ = std::max(default_dimension_, index + 1);
  add({name, Role::kCoordinate, graph.coordinate(index)});
}

bool FormulaScope::has_meaning(std::string_view name) {
  return Scope::has_meaning(name) || default_coordinate(name).has_value();
}

void FormulaScope::fail_on_unknown(std::string_view name, bool is_called) {
  const std::string key = key_of(name);
  // Greek letters are more often values that were never set.
  const Function* named = find_function(key);
  if (named != nullptr && named->is_public() && !is_called &&
      !has_word("beta gamma Gamma Phi", key)) {
    fail_at(text_, name, "\"%1\" is a function. Put its argument in brackets, as in %1(x).");
  }
  if (name == "x0" && variables_.empty()) {
    fail_at(text_, name, "coordinates are counted from 1. Begin with x1, or set variables.");
  }
  if (has_word("import from def function return end if else for while", key)) {
    fail_at(text_, name,
            "\"%1\" is program code. Keep only the named parts and the result, as in "
            "\"r = x^2; -r\".");
  }
  if (is_called) refuse_density(text_, name);
  if (is_called && key == "sqr") {
    fail_on_name(text_, name,
                 "\"%1\" is not defined. Did you mean \"sqrt\"? For a square, write x^2.", "sqrt");
  }
  const std::string meant = likely_meaning(name, is_called, variables_.empty() ? "x y z" : "");
  if (!meant.empty())
    fail_on_name(text_, name, "\"%1\" is not defined. Did you mean \"%2\"?", meant);
  if (is_called) {
    fail_at(text_, name,
            "\"%1\" is not a known function. Write it with exp, log, sqrt and the like.");
  }
  if (purpose_ == Purpose::kField) {
    fail_on_name(text_, name,
                 "\"%1\" is not defined. Set it first, as in \"%1 = 1;\", or use the target's "
                 "coordinates, such as \"%2\".",
                 {}, variables_.front());
  }
  fail_on_name(text_, name,
               "\"%1\" is not defined. Set it first, as in \"%1 = 1;\", or add it to variables or "
               "constants.");
}

}  // namespace mhmc::formula
