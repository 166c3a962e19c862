#include "model/summaries.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "syntax/text.hpp"

namespace mhmc::formula {
namespace {

SyntaxId first_node_under(const Tree& tree, SyntaxId id) {
  while (!tree.nodes[id].operands.empty()) id = tree.nodes[id].operands[0];
  return id;
}

bool may_be_summary(const Syntax& node) {
  return node.form == Form::kReduction || node.form == Form::kIndex;
}

/// What two expressions share if they differ only in spaces and brackets.
std::string key_of_expression(const Tree& tree, SyntaxId last) {
  std::string key;
  for (SyntaxId id = first_node_under(tree, last); id <= last; ++id) {
    const Syntax& node = tree.nodes[id];
    key.append(1, static_cast<char>(node.form)).append(node.form == Form::kIndex ? "" : node.place);
  }
  return key;
}

/// Marks the nodes that a vector or a "~" is computed from, directly or through parts.
std::vector<bool> feeds_a_vector(ModelScope& fitted) {
  const Lowered& model = fitted.model;
  std::vector<bool> feeds(model.nodes.size());
  std::vector<SyntaxId> pending;
  for (SyntaxId id = 0; id < feeds.size(); ++id) {
    if (fitted.graph[model.nodes[id]].length > 0 || model.tree.nodes[id].form == Form::kTilde)
      pending.push_back(id);
  }
  while (!pending.empty()) {
    const Syntax& node = model.tree.nodes[pending.back()];
    pending.pop_back();
    const Name* name = is_name(node) ? fitted.find(node.place) : nullptr;
    const bool is_part = name != nullptr && name->role == Role::kPart;
    for (const SyntaxId input : (is_part ? model.tree.nodes[name->statement] : node).operands) {
      if (!feeds[input]) pending.push_back(input);
      feeds[input] = true;
    }
  }
  return feeds;
}

/// A total over the rows that depends on parameters and that no row uses, such as a log likelihood,
/// is left out. Whoever asks for that on new data wants the new rows' total.
std::map<std::string, Value> summaries_of(ModelScope& fitted) {
  const Lowered& model = fitted.model;
  const std::vector<bool> feeds = feeds_a_vector(fitted);
  std::map<std::string, Value> summaries;
  for (SyntaxId id = 0; id < model.nodes.size(); ++id) {
    const Syntax& node = model.tree.nodes[id];
    const Node& result = fitted.graph[model.nodes[id]];
    if (!may_be_summary(node) || result.length > 0 || !(result.is_data || feeds[id])) continue;
    // New groups do not move the mean(a) that centres the fitted ones.
    const Value& vector = model.values[node.operands[0]];
    if (!vector.sources.empty() || (vector.groups && node.form == Form::kReduction)) {
      summaries[key_of_expression(model.tree, id)] = model.values[id];
    }
  }
  return summaries;
}

/// Whether a node names a column of the new data, itself or through parts. It looks into kept
/// summaries too, whose operands were not lowered again.
bool names_new_data(ModelScope& scope, const Tree& tree, SyntaxId top) {
  std::set<SyntaxId> parts;
  for (std::vector<std::pair<const Tree*, SyntaxId>> pending{{&tree, top}}; !pending.empty();) {
    const auto [text, last] = pending.back();
    pending.pop_back();
    for (SyntaxId id = first_node_under(*text, last); id <= last; ++id) {
      if (!is_name(text->nodes[id])) continue;
      const Datum* datum = scope.datum_named(text->nodes[id].place);
      const Name* name = scope.find(text->nodes[id].place);
      if (datum != nullptr && scope.is_new(*datum)) return true;
      if (name != nullptr && name->role == Role::kPart && parts.insert(name->statement).second)
        pending.emplace_back(&scope.model.tree, name->statement - 1);
    }
  }
  return false;
}

}  // namespace

void keep_fitted_summaries(ModelScope& fitted, Lowered& text) {
  const std::map<std::string, Value> summaries = summaries_of(fitted);
  for (SyntaxId id = 0; id < text.nodes.size(); ++id) {
    if (!may_be_summary(text.tree.nodes[id])) continue;
    const auto found = summaries.find(key_of_expression(text.tree, id));
    if (found == summaries.end()) continue;
    text.values[id] = found->second;
    text.nodes[id] = found->second.node;
    // Its operands are skipped too: the new data may not fit them.
    std::fill(text.is_given.begin() + first_node_under(text.tree, id),
              text.is_given.begin() + id + 1, true);
  }
}

void warn_of_mixed_summaries(ModelScope& fitted, ModelScope& scope, const Lowered& expression,
                             std::vector<FormulaWarning>& warnings) {
  std::optional<Place> kept;
  std::optional<Place> fresh;
  std::set<SyntaxId> parts;
  std::vector<std::pair<const Lowered*, SyntaxId>> pending{
      {&expression, expression.nodes.size() - 1}};
  while (!pending.empty()) {
    const auto [text, id] = pending.back();
    pending.pop_back();
    const Syntax& node = text->tree.nodes[id];
    const Name* name = is_name(node) ? scope.find(node.place) : nullptr;
    if (text->is_given[id]) {
      if (names_new_data(scope, text->tree, id)) kept = text->place_of(id);
    } else if (node.form == Form::kReduction && scope.graph[text->nodes[id]].length == 0) {
      if (names_new_data(scope, text->tree, id)) fresh = text->place_of(id);
    } else if (name != nullptr && name->role == Role::kPart) {
      // A part with rows, such as a centred column, is meant to keep its summaries.
      const SyntaxId definition = fitted.model.tree.nodes[name->statement].operands[0];
      if (fitted.graph[fitted.model.nodes[definition]].length == 0 &&
          parts.insert(definition).second)
        pending.emplace_back(&scope.model, definition);
    } else {
      for (const SyntaxId operand : node.operands) pending.emplace_back(text, operand);
    }
  }
  if (!kept || !fresh) return;
  warn_at(warnings, "fitted-summary", kept->text, kept->span,
          "this %1 keeps its fitted value, because the model has it too, but another summary here "
          "is of "
          "the new rows. To take both from the new rows, write the expression out, and give the "
          "column another name there and in the new data.");
}

}  // namespace mhmc::formula
