// Vectors meet position by position, which is right only if they run over the same things. These
// checks hold what each value runs over against what it is combined with or indexed by.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "model/value.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

/// The first row of a vector that may differ from the row that `partners` gives for it, if any.
std::optional<std::size_t> differing_row(Graph& graph, NodeId vector, const Index& partners);

/// For each row, the first row that has the same one of `count` groups.
Index first_rows_of(const Index& groups, std::size_t count);

/// The argument of a vector's prior, with one value for each element. In "a[county] ~
/// normal(g*soil, tau)", soil has a row for each house but one value in each county.
Value collapse_to_groups(const Value& argument, const Value& parameter, Graph& graph,
                         const Place& place);

class Alignment {
 public:
  Alignment(const Tree& model, const std::vector<Datum>& data, Graph& graph)
      : model_(model), data_(data), graph_(graph) {}

  /// Notes that the model makes a vector of parameters for these groups.
  void declare(const Grouping& groups) { group_indices_.insert(groups.index); }
  /// For two vectors that meet in an operation.
  void check_operands(const Value& a, const Value& b, const Place& place);
  /// For vector[index]. `name` is what messages call the vector, and `place` is the brackets.
  void check_index(const Value& vector, std::string_view name, const Value& index,
                   const Place& place);
  /// To be called once the whole model is lowered.
  std::vector<FormulaWarning> warnings() const;

 private:
  /// The texts of two indices: the one that a vector was made with, and another.
  using Indices = std::pair<std::string_view, std::string_view>;

  void check_index_of_rows(const Value& vector, std::string_view name, const Value& index,
                           const Place& place);
  void check_order(const Value& column, const Grouping& groups, const Place& place);
  bool is_predictor(const Datum& datum) const;

  const Tree& model_;
  const std::vector<Datum>& data_;
  Graph& graph_;
  /// The indices that are known to name groups, and so cannot be the numbers of their own rows.
  std::set<std::string_view> group_indices_;
  /// Those for which the order of a column with a value for each group has been checked.
  std::set<std::string_view> ordered_;
  /// How the vectors over groups are indexed.
  std::set<Indices> picks_;
  /// Where two groupings of one table met, in an index and in an operation.
  std::map<Indices, Place> crossed_;
  std::map<Indices, Place> mixed_;
  std::vector<FormulaWarning> warnings_;
};

}  // namespace mhmc::formula
