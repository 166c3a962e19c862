#include "model/model_scope.hpp"

#include <algorithm>
#include <cmath>

#include "graph/lowering.hpp"
#include "model/statements.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

/// Each operation on columns may check or sum data, at a cost that grows with the whole graph.
constexpr std::size_t kMaxColumnOperations = 5000;

constexpr Domain kNotZero{"y!=0", "other than 0"};

}  // namespace

ModelScope::ModelScope(const Tree& tree, const FormulaSettings& settings, Graph& into)
    : Scope(settings, into), model(tree), alignment(tree, settings.data, into) {
  for (const Datum& datum : settings.data) data_.push_back(&datum);
}

ModelScope::ModelScope(const ModelScope& fitted, const std::vector<Datum>& data)
    : Scope(fitted),
      model(fitted.model.tree),
      alignment(fitted.alignment),
      values_(fitted.values_),
      fitted_(&fitted) {
  for (const Datum& datum : data) data_.push_back(&datum);
  data_.insert(data_.end(), fitted.data_.begin(), fitted.data_.end());
  for (const Name& name : names()) {
    if (name.role == Role::kPart) values_.erase(name.statement);
  }
}

bool ModelScope::has_meaning(std::string_view name) {
  return Scope::has_meaning(name) || find_datum(name) != nullptr;
}

const Datum* ModelScope::find_datum(std::string_view name) const {
  for (const Datum* datum : data_) {
    if (datum->name == name) return datum;
  }
  return nullptr;
}

const Datum* ModelScope::datum_named(std::string_view name) {
  // A column answers only to its exact name, so it comes before another spelling of a name.
  const Name* known = find(name);
  const bool is_declared = known != nullptr && known->role != Role::kBuiltIn;
  return is_declared && known->spelling == name ? nullptr : find_datum(name);
}

bool ModelScope::is_new(const Datum& datum) const {
  return fitted_->find_datum(datum.name) != &datum;
}

bool ModelScope::is_new(const Value& value) const {
  return !value.sources.empty() && std::all_of(value.sources.begin(), value.sources.end(),
                                               [&](const Datum* datum) { return is_new(*datum); });
}

void ModelScope::remake_parameters(std::function<Value(const Name&, const Value&)> remake) {
  remake_ = std::move(remake);
  values_.clear();
}

std::vector<const Datum*> ModelScope::used_data() const {
  std::vector<const Datum*> used(columns_.size());
  for (std::size_t k = 0; k < used.size(); ++k) used[k] = columns_[k].first;
  return used;
}

std::string_view ModelScope::similar_datum(std::string_view name) const {
  Suggestion suggestion(name);
  const std::string letters = letters_of(name);
  for (const Datum* datum : data_) {
    // "height" for "Height (cm)".
    const std::string whole = letters_of(datum->name);
    if (whole.starts_with(letters) && !is_letter(whole[letters.size()]) &&
        !is_digit(whole[letters.size()]))
      return datum->name;
    if (datum->name.find(' ') == std::string::npos) suggestion.consider(datum->name);
  }
  return suggestion.best();
}

const Value& ModelScope::lower(Lowered& text, SyntaxId first, SyntaxId last) {
  for (SyntaxId id = first; id <= last; ++id) {
    if (text.is_given[id]) continue;
    text.values[id] = lower_node(text, id);
    text.nodes[id] = text.values[id].node;
  }
  return text.values[last];
}

Value ModelScope::value_of(const Name& name, const Place& place) {
  if (name.role != Role::kPart && name.role != Role::kCoordinate) return {name.node};
  const auto [entry, is_new] = values_.try_emplace(name.statement);
  std::optional<Value>& value = entry->second;
  if (value) return *value;
  if (name.role == Role::kCoordinate && remake_ && is_new) {
    return *(value = remake_(name, *fitted_->values_.at(name.statement)));
  }
  if (name.role == Role::kCoordinate) {
    fail_at(place.text, place.span,
            remake_ ? "a new group cannot draw its effect, since the prior of \"%1\" depends on "
                      "\"%1\" itself. Give only groups that the fit saw."
                    : "\"%1\" is a parameter, so it cannot give a vector its size.");
  }
  if (!is_new) {
    fail_at(place.text, place.span, "\"%1\" depends on itself. Give the new value a new name.");
  }
  require_depth(model.tree.text, ++depth_);
  value = lower(model, first_node_of(model.tree, name.statement), name.statement - 1);
  --depth_;
  return *value;
}

/// A vector that was made again for new groups is no longer in the order of the fitted columns.
void ModelScope::require_same_order(const Value& vector, const Value& other,
                                    const Place& place) const {
  if (!vector.groups || other.groups || vector.groups->order == Grouping::Order::kFitted) return;
  if (vector.groups->order == Grouping::Order::kNewData && is_new(other)) return;
  const std::string index = excerpt_of(vector.groups->index);
  place.fail(
      "this matches the groups of %s to other values by position, and the new data have other "
      "groups. Give new data for every column here, with one value for each group, and list "
      "each group once in the column of %s.",
      index.c_str(), index.c_str());
}

Value ModelScope::broadcast_operands(Lowered& text, SyntaxId id,
                                     std::span<const SyntaxId> operands) {
  const Place place = text.place_of(id);
  Value result;
  std::uint32_t length = 0;
  for (const SyntaxId operand : operands) {
    const Value& value = text.values[operand];
    require_numbers(value, text.place_of(operand));
    const std::uint32_t own = graph[value.node].length;
    if (own == 0) {
      result.depend_on(value);
      continue;
    }
    if (length != 0) {
      require_same_order(result, value, place);
      require_same_order(value, result, place);
    }
    if (length != 0 && own != length && has_new_data()) {
      result.depend_on(value);
      std::string kept;
      for (const Datum* source : result.sources) {
        if (is_new(*source)) continue;
        kept = " \"" + excerpt_of(source->name) + "\" still has its fitted rows.";
      }
      place.fail(
          "the lengths differ: %u and %u.%s Give new data for every column that this depends on.",
          length, own, kept.c_str());
    }
    if (length != 0) alignment.check_operands(result, value, place);
    length = own;
    result.node = value.node;
    if (value.groups) result.groups = value.groups;
    result.depend_on(value);
  }
  if (length > 0) {
    require_count("The number of operations on columns", ++column_operations_,
                  kMaxColumnOperations);
  }
  return result;
}

std::vector<NodeId> ModelScope::checked_operands(Lowered& text, SyntaxId id) {
  const Syntax& node = text.tree.nodes[id];
  std::vector<NodeId> nodes = node.operands;
  for (std::size_t k = 0; k < nodes.size(); ++k) {
    const Value& value = text.values[nodes[k]];
    nodes[k] = value.node;
    const Domain* domain = k == 0 ? &kReal : node.distribution->arguments[k - 1].domain;
    const Place place{text.tree.text, node.spans[k]};
    require_within(*domain, value, {&nodes[k], 1}, graph, place);
    // No parameter can make s*x positive in a row where x is 0.
    const Node product = graph[value.node];
    if (domain != &kPositive || product.operation != Operation::kMultiply) continue;
    for (const NodeId factor : {product.a, product.b}) {
      require_within(kNotZero, value, {&factor, 1}, graph, place);
    }
  }
  return nodes;
}

Value ModelScope::lower_node(Lowered& text, SyntaxId id) {
  const Syntax& node = text.tree.nodes[id];
  const Place place = text.place_of(id);
  const auto is_numbers = [&](SyntaxId operand) {
    return text.values[operand].kind == Value::Kind::kNumbers;
  };
  switch (node.form) {
    case Form::kName:
    case Form::kNameBeforeBracket:
      return lookup(text, id);
    case Form::kText:
      return {.kind = Value::Kind::kText, .text = node.place};
    case Form::kIndex:
      return indexed(text, id);
    case Form::kRange:
      return range(text, id);
    case Form::kReduction:
      return reduction(text, id);
    case Form::kCall:
      if (has_word("_== _!=", node.function->names) &&
          !(is_numbers(node.operands[0]) && is_numbers(node.operands[1]))) {
        return comparison(text, id);
      }
      // A column may well be called inv, and stand before a bracket as a factor.
      if ((find(node.place) != nullptr || (node.place == "inv" && has_meaning("inv"))) &&
          !is_reserved(key_of(node.place))) {
        fail_at(place.text, place.span,
                "\"%1\" is a value here, and also a function. For a product, write %1*(...).");
      }
      break;
    default:
      break;
  }
  Value result = broadcast_operands(text, id, node.operands);
  if (node.form == Form::kDensity) checked_operands(text, id);
  result.node = lower_operation(text.tree, node, text.nodes, graph);
  if (node.form == Form::kDivide && !graph[result.node].is_data && graph[result.node].length > 0) {
    const SyntaxId divisor = node.operands[1];
    require_within(kNotZero, text.values[divisor], {&text.nodes[divisor], 1}, graph,
                   text.place_of(divisor));
  }
  return result;
}

Value ModelScope::lookup(Lowered& text, SyntaxId id) {
  const Place place = text.place_of(id);
  const std::vector<Syntax>& nodes = text.tree.nodes;
  if (const Datum* datum = datum_named(place.span)) {
    for (const auto& [known, value] : columns_) {
      if (known == datum) return value;
    }
    return columns_.emplace_back(datum, formula::value_of(*datum, graph, place)).second;
  }
  const Name* name = find(place.span);
  const bool is_declared = name != nullptr && name->role != Role::kBuiltIn;
  // Without an exponent, an e is more likely an error term that lacks its prior than 2.718.
  if (is_declared || !is_e(place.span) || nodes[id].has_exponent) {
    if (const Name* used = use(place.span)) return value_of(*used, place);
  }
  // A label needs no quotes as an index, so that a[Aitkin] can be written as the draws name it.
  if (is_index(text.tree, id)) {
    const auto& groups = text.values[nodes[id + 1].operands[0]].groups;
    if (groups && std::count(groups->labels.begin(), groups->labels.end(), place.span) > 0) {
      return {.kind = Value::Kind::kText, .text = place.span};
    }
    if (has_word("i j n", place.span)) {
      fail_on_name(
          place.text, place.span,
          "\"%1\" is not defined. Each statement works on all rows, so leave out [%1]. For a "
          "vector, write b[1:4] or a[group].");
    }
  }
  fail_on_unknown(text, id);
}

Value ModelScope::indexed(Lowered& text, SyntaxId id) {
  const std::vector<SyntaxId>& operands = text.tree.nodes[id].operands;
  const Value& vector = text.values[operands[0]];
  const Value& index = text.values[operands[1]];
  // New data may have as many rows as there are groups, which would pass for one table.
  if (!has_new_data()) {
    const Syntax& name = text.tree.nodes[operands[0]];
    alignment.check_index(vector, is_name(name) ? name.place : "(...)", index, text.place_of(id));
  }
  return subscript(vector, index, graph, text.place_of(id));
}

Value ModelScope::range(Lowered& text, SyntaxId id) {
  const Syntax& node = text.tree.nodes[id];
  const auto is_column = [&](SyntaxId end) {
    return text.values[end].axis() == Value::Axis::kRows;
  };
  if (is_column(node.operands[0]) && is_column(node.operands[1])) {
    text.place_of(id).fail(
        "a colon makes a range, as in b[1:4], and does not combine columns. For nested or crossed "
        "groups, give the data a column that joins both labels, such as \"A/1\", and index by it.");
  }
  broadcast_operands(text, id, node.operands);
  const Node from = graph[text.nodes[node.operands[0]]];
  const Node to = graph[text.nodes[node.operands[1]]];
  const bool is_whole = from.value == std::floor(from.value) && to.value == std::floor(to.value);
  if (from.operation != Operation::kConstant || to.operation != Operation::kConstant || !is_whole ||
      from.value < 1 || to.value < from.value || to.value > kMaxDataRows) {
    text.place_of(id).fail(
        "a range goes upward over whole numbers from 1 to at most %zu, as in b[1:4].",
        kMaxDataRows);
  }
  std::vector<double> values(static_cast<std::size_t>(to.value - from.value) + 1);
  for (std::size_t k = 0; k < values.size(); ++k) values[k] = from.value + static_cast<double>(k);
  return {graph.column(values), Value::Kind::kRange};
}

Value ModelScope::comparison(Lowered& text, SyntaxId id) {
  const Syntax& node = text.tree.nodes[id];
  const Value& a = text.values[node.operands[0]];
  const Value& b = text.values[node.operands[1]];
  Value result{same_labels(a, b, graph, text.place_of(id))};
  // A label that no row has is a misspelling, unless the fitted data had it.
  const Value& label = a.kind == Value::Kind::kText ? a : b;
  const Value& column = a.kind == Value::Kind::kText ? b : a;
  if (label.kind == Value::Kind::kText && column.kind != Value::Kind::kText &&
      graph[graph.sum(result.node, 1)].value == 0) {
    const Datum& datum = *column.sources[0];
    const Datum* fitted = fitted_ == nullptr ? nullptr : fitted_->find_datum(datum.name);
    const Labels& known = spelt_values_of(fitted == nullptr ? datum : *fitted);
    if (std::count(known.begin(), known.end(), label.text) == 0) {
      fail_at(text.tree.text, label.text, "no row has the label \"%1\". One has \"%2\".",
              spelt_values_of(datum)[0]);
    }
  }
  if (node.function->is("_!=")) result.node = graph.add(Graph::kOne, graph.negate(result.node));
  result.depend_on(a);
  result.depend_on(b);
  return result;
}

Value ModelScope::reduction(Lowered& text, SyntaxId id) {
  const Syntax& node = text.tree.nodes[id];
  const Value& operand = text.values[node.operands[0]];
  if (operand.kind == Value::Kind::kMatrix && node.operands.size() == 2) {
    require_same_order(text.values[node.operands[1]], {}, text.place_of(id));
    return {
        dot(operand, text.values[node.operands[1]], graph, text.place_of(id)), {}, operand.sources};
  }
  broadcast_operands(text, id, node.operands);
  NodeId x = operand.node;
  if (node.place == "dot") {
    const NodeId other = text.nodes[node.operands[1]];
    if (graph[x].length != graph[other].length) {
      text.place_of(id).fail("dot takes two vectors, and one of these is a number. Use *.");
    }
    x = graph.multiply(x, other);
  }
  const std::uint32_t length = std::max(graph[x].length, 1U);
  const NodeId total = graph.sum(x, length);
  if (has_word("sum dot", node.place)) return {total};
  const NodeId mean = graph.divide(total, graph.constant(length));
  if (node.place == "mean") return {mean};
  if (length < 2) text.place_of(id).fail("sd needs two or more values.");
  const NodeId gap = graph.add(x, graph.negate(mean));
  const NodeId variance =
      graph.divide(graph.sum(graph.multiply(gap, gap), length), graph.constant(length - 1));
  return {graph.power(variance, graph.constant(0.5))};
}

}  // namespace mhmc::formula
