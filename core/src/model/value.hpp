// What an expression of a model stands for, and the operations that look at more than its numbers.
#pragma once

#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "mhmc/data.hpp"
#include "syntax/distributions.hpp"

namespace mhmc::formula {

using Labels = std::vector<std::string>;

inline constexpr const char* kSuspectStatement = "suspect-statement";

/// The distinct values of a column, and the one that each row has.
struct Grouping {
  /// The data whose columns list the groups in this order, if they have a value for each.
  enum class Order : char { kFitted, kNewData, kNone };

  Labels labels;
  Index rows;
  /// The index that made it, as it was written: "[county]".
  std::string_view index{};
  bool is_numeric = false;
  Order order = Order::kFitted;

  bool repeats() const { return labels.size() < rows.size(); }
};

struct Value {
  enum class Kind : char { kNumbers, kLabels, kText, kMatrix, kRange };
  /// What a vector's elements stand for: the numbers from 1, the rows of a table, or groups.
  enum class Axis : char { kPositions, kRows, kGroups };

  NodeId node = Graph::kZero;
  Kind kind = Kind::kNumbers;
  /// The first few columns that it depends on, for errors to name. Labels and matrices have no
  /// node, and are read from the first of these.
  std::vector<const Datum*> sources{};
  /// The names of a vector's elements, if they are groups.
  std::shared_ptr<const Grouping> groups{};
  std::string_view text{};

  Axis axis() const {
    if (groups) return Axis::kGroups;
    return sources.empty() ? Axis::kPositions : Axis::kRows;
  }
  void depend_on(const Value& other);
};

/// A place in a text, for errors.
struct Place {
  Source text;
  std::string_view span;

  [[noreturn]] void fail(const char* format, ...) const __attribute__((format(printf, 2, 3)));
};

/// Fails if a value is missing, or the datum cannot be used.
Value value_of(const Datum& datum, Graph& graph, const Place& place);

/// Where an error is: ` in row 5 of "height"`, or nothing for a number.
std::string in_row(const Value& value, std::size_t row, std::size_t rows);
/// A sentence that names the row's line, if the `rows` elements of the value are those of a file.
std::string line_of(const Value& value, std::size_t row, std::size_t rows);
/// A column's distinct labels, or the spellings of its codes. Empty for plain numbers.
inline const Labels& spelt_values_of(const Datum& datum) {
  return datum.labels.empty() ? datum.spellings : datum.labels;
}

/// Fails unless `value` is numbers.
void require_numbers(const Value& value, const Place& place);
/// Where `values[0]` depends on data alone, fails unless each row is finite and in the domain. The
/// domain may speak of the other values.
void require_within(const Domain& domain, const Value& value, std::span<const NodeId> values,
                    Graph& graph, const Place& place);

/// A whole number keeps all its digits, as an identifier must, and 0.1 + 0.2 is 0.3.
std::string label_of(double number);
/// Groups that are numbers are sorted, and labels come in order of appearance. Values that never
/// repeat keep their order too.
Grouping group_by(const Value& column, Graph& graph, const Place& place);

/// For each of `labels`, its position in `known`, or the size of `known` if it is not there.
Index places_among(const Labels& known, const Labels& labels);
/// The same for the labels of an `index`, in which the number 1 finds the group 01.
Index places_of(const Labels& labels, const Value& index, const Labels& known, Graph& graph,
                const Place& place);

/// The numbers of an index, counted from 0. Fails unless each is from 1 to `length`.
Index positions_of(const Value& index, std::size_t length, Graph& graph, const Place& place);
/// vector[index]
Value subscript(const Value& vector, const Value& index, Graph& graph, const Place& place);
/// 1 in the rows where two values, of which one is no number, have the same label.
NodeId same_labels(const Value& a, const Value& b, Graph& graph, const Place& place);
NodeId dot(const Value& matrix, const Value& vector, Graph& graph, const Place& place);

}  // namespace mhmc::formula
