// What the names of a model mean, and from them the value of any of its expressions. A part is
// lowered when it is first needed, since statements have no order.
#pragma once

#include <cstddef>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "graph/scope.hpp"
#include "model/alignment.hpp"
#include "model/value.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// A tree, with the values of the nodes that have been lowered.
struct Lowered {
  explicit Lowered(const Tree& syntax)
      : tree(syntax),
        values(syntax.nodes.size()),
        nodes(syntax.nodes.size()),
        is_given(syntax.nodes.size()) {}

  Place place_of(SyntaxId id) const { return {tree.text, tree.nodes[id].place}; }

  const Tree& tree;
  std::vector<Value> values;
  /// The graph's node of each value.
  std::vector<NodeId> nodes;
  /// The nodes that lowering leaves as they are.
  std::vector<bool> is_given;
};

class ModelScope final : public Scope {
 public:
  ModelScope(const Tree& tree, const FormulaSettings& settings, Graph& into);
  /// The `fitted` model with other data in front of its own. Parameters stay, and parts are lowered
  /// again.
  ModelScope(const ModelScope& fitted, const std::vector<Datum>& data);

  bool has_meaning(std::string_view name) override;
  const Datum* find_datum(std::string_view name) const;
  /// The datum that a name in an expression stands for, if any.
  const Datum* datum_named(std::string_view name);
  /// Whether it is one of the data that were put in front of the fitted model's.
  bool is_new(const Datum& datum) const;
  /// Whether it runs over rows, and those are the rows of new data alone.
  bool is_new(const Value& value) const;
  /// From now on, `remake` says what each parameter stands for, given its fitted value.
  void remake_parameters(std::function<Value(const Name&, const Value&)> remake);
  const std::vector<const Datum*>& data() const { return data_; }
  /// The data that have been looked up so far.
  std::vector<const Datum*> used_data() const;
  bool uses_data() const { return !columns_.empty(); }
  /// The datum whose name is most like `name`, or nothing.
  std::string_view similar_datum(std::string_view name) const;
  /// Throws if the name is spelt almost as one of the data is.
  void refuse_misspelt_datum(const Place& place) const;

  /// Lowers the nodes from `first` to `last`, and gives the value of that one.
  const Value& lower(Lowered& text, SyntaxId first, SyntaxId last);
  Value value_of(const Name& name, const Place& place);
  void set_value(const Name& parameter, const Value& value) {
    values_[parameter.statement] = value;
  }
  /// Fails unless the operands are numbers of one length. Returns the groups and the sources of an
  /// operation on them, whose node is left for the caller to set.
  Value broadcast_operands(Lowered& text, SyntaxId id, std::span<const SyntaxId> operands);
  /// Checks the arguments of a distribution that are data, and gives the nodes of all operands.
  std::vector<NodeId> checked_operands(Lowered& text, SyntaxId id);

  Lowered model;
  Alignment alignment;

 private:
  Value lower_node(Lowered& text, SyntaxId id);
  void require_same_order(const Value& vector, const Value& other, const Place& place) const;
  Value lookup(Lowered& text, SyntaxId id);
  Value indexed(Lowered& text, SyntaxId id);
  Value range(Lowered& text, SyntaxId id);
  Value comparison(Lowered& text, SyntaxId id);
  Value reduction(Lowered& text, SyntaxId id);
  [[noreturn]] void fail_on_unknown(const Lowered& lowered, SyntaxId id);
  bool has_new_data() const { return fitted_ != nullptr && data_.size() > fitted_->data_.size(); }

  /// Those that come first hide later ones of the same name.
  std::vector<const Datum*> data_;
  /// The values of parts and parameters, by statement. One is empty while it is being lowered.
  std::map<SyntaxId, std::optional<Value>> values_;
  std::vector<std::pair<const Datum*, Value>> columns_;
  const ModelScope* fitted_ = nullptr;
  std::function<Value(const Name&, const Value&)> remake_;
  std::size_t depth_ = 0;
  std::size_t column_operations_ = 0;
};

}  // namespace mhmc::formula
