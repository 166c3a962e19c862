#include "model/value.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdarg>
#include <cstdio>
#include <limits>
#include <map>

#include "graph/lowering.hpp"
#include "math/decimal.hpp"
#include "mhmc/target.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

constexpr std::size_t kMostSources = 8;
/// Numbers that differ by no more than this share of their size are one number, rounded in two
/// ways.
constexpr double kRounding = 2 * std::numeric_limits<double>::epsilon();

/// A sentence that names a row's line, if the datum came from a file.
std::string line_of_row(const Datum& datum, std::size_t row) {
  std::size_t line = 0;
  for (std::size_t at = 0; at + 1 < datum.row_lines.size(); at += 2) {
    const auto start = static_cast<std::size_t>(datum.row_lines[at]);
    if (start <= row) line = static_cast<std::size_t>(datum.row_lines[at + 1]) + row - start;
  }
  return line == 0 ? "" : " That row is line " + std::to_string(line) + " of the file.";
}

/// Whether `column` is just a column of numbers that are spelt as codes.
bool is_codes(const Value& column, Graph& graph) {
  if (column.sources.size() != 1 || column.sources[0]->spellings.empty()) return false;
  return graph[column.node].is_data && values_of(graph, column.node) == column.sources[0]->values;
}

/// Labels, codes or a text, as a grouping with any number of labels.
Grouping labels_of(const Value& value) {
  if (value.kind == Value::Kind::kText) return {{std::string(value.text)}, {0}};
  const Datum& datum = *value.sources[0];
  if (datum.labels.empty()) {
    return {datum.spellings, {datum.spelling_of_row.begin(), datum.spelling_of_row.end()}};
  }
  return {datum.labels, {datum.values.begin(), datum.values.end()}};
}

bool is_scalar(const Value& value, const Graph& graph) {
  if (value.kind == Value::Kind::kLabels) return value.sources[0]->shape == Datum::Shape::kNumber;
  return value.kind != Value::Kind::kRange && graph[value.node].length == 0;
}

/// Finds the group 01 for the number 1. A number that is written out has lost its spelling, so it
/// must not choose between two, such as 1.1 and 1.10.
void match_numbers(const Labels& known, const Labels& wanted, bool is_literal, Index& places,
                   const Place& place) {
  std::vector<double> numbers(known.size());
  std::transform(known.begin(), known.end(), numbers.begin(), read_decimal);
  for (std::size_t k = 0; k < wanted.size(); ++k) {
    if (places[k] < known.size() && !is_literal) continue;
    const auto first = std::find(numbers.begin(), numbers.end(), read_decimal(wanted[k]));
    if (first == numbers.end()) continue;
    places[k] = first - numbers.begin();
    const auto second = std::find(first + 1, numbers.end(), *first);
    if (second == numbers.end()) continue;
    place.fail("%s may be the group \"%s\" or \"%s\". Write one of these, in quotes.",
               excerpt_of(wanted[k]).c_str(), excerpt_of(known[places[k]]).c_str(),
               excerpt_of(known[second - numbers.begin()]).c_str());
  }
}

[[noreturn]] void fail_on_too_many(const Place& place) {
  fail(ErrorCode::kLimitExceeded, "The index %s has too many distinct values: the limit is %zu.",
       excerpt_of(place.span).c_str(), kMaxDimension);
}

Grouping group_numbers(const std::vector<double>& values, const Place& place) {
  std::vector<double> sorted;
  const auto find = [&](double x) { return std::lower_bound(sorted.begin(), sorted.end(), x); };
  for (const double x : values) {
    const auto at = find(x);
    if (at == sorted.end() || *at != x) sorted.insert(at, x);
    if (sorted.size() > kMaxDimension) fail_on_too_many(place);
  }
  Grouping grouping{{}, Index(values.size()), place.span, true};
  Index groups(sorted.size());
  for (std::size_t k = 0; k < sorted.size(); ++k) {
    const std::string label = label_of(sorted[k]);
    if (k == 0 || label != grouping.labels.back()) {
      grouping.labels.push_back(label);
    } else if (sorted[k] - sorted[k - 1] > kRounding * std::abs(sorted[k])) {
      place.fail(
          "%.17g and %.17g would both name the group %s. Round them if they are one group, or "
          "give shorter numbers if they are two.",
          sorted[k - 1], sorted[k], label.c_str());
    }
    groups[k] = grouping.labels.size() - 1;
  }
  for (std::size_t row = 0; row < values.size(); ++row) {
    grouping.rows[row] = groups[find(values[row]) - sorted.begin()];
  }
  return grouping;
}

void require_index(const Value& index, Graph& graph, const Place& place) {
  if (index.kind == Value::Kind::kMatrix || !graph[index.node].is_data) {
    place.fail("an index must be a number, a label or a column of data.");
  }
  if (index.kind != Value::Kind::kLabels)
    require_within(kReal, index, {&index.node, 1}, graph, place);
}

}  // namespace

void Value::depend_on(const Value& other) {
  for (const Datum* source : other.sources) {
    const bool is_new = std::find(sources.begin(), sources.end(), source) == sources.end();
    if (is_new && sources.size() < kMostSources) sources.push_back(source);
  }
}

void Place::fail(const char* format, ...) const {
  std::array<char, 1024> message{};
  va_list values;
  va_start(values, format);
  std::vsnprintf(message.data(), message.size(), format, values);
  va_end(values);
  fail_with(text, span, message.data());
}

Value value_of(const Datum& datum, Graph& graph, const Place& place) {
  const std::string name = excerpt_of(datum.name);
  if (!datum.fault.empty()) place.fail("\"%s\" %s", name.c_str(), datum.fault.c_str());
  const std::size_t rows = datum.values.size() / std::max<std::size_t>(datum.width, 1);
  if (datum.values.empty()) place.fail("\"%s\" has no rows.", name.c_str());
  const bool is_matrix = datum.shape == Datum::Shape::kMatrix;
  if (rows * datum.width != datum.values.size() || (!is_matrix && datum.width != 1) ||
      (datum.shape == Datum::Shape::kNumber && rows > 1)) {
    place.fail("the values of \"%s\" do not fit its shape.", name.c_str());
  }
  if (rows > kMaxDataRows) {
    fail(ErrorCode::kLimitExceeded, "\"%s\" has %zu rows, and the limit is %zu.", name.c_str(),
         rows, kMaxDataRows);
  }
  const auto is_spelling = [&](double at) {
    return at >= 0 && at < static_cast<double>(datum.spellings.size());
  };
  const auto label_count = static_cast<double>(datum.labels.size());
  for (std::size_t at = 0; at < datum.values.size(); ++at) {
    const double x = datum.values[at];
    if (label_count > 0 ? x >= 0 && x < label_count : std::isfinite(x)) continue;
    const std::size_t row = at / datum.width;
    place.fail("\"%s\" has %s in row %zu. Fill it in, or remove that row.%s%s%s", name.c_str(),
               std::isinf(x) ? "an infinite value" : "a missing value", row + 1,
               line_of_row(datum, row).c_str(), datum.advice.empty() ? "" : " ",
               datum.advice.c_str());
  }
  if (!datum.spellings.empty() &&
      (datum.spelling_of_row.size() != datum.values.size() ||
       !std::all_of(datum.spelling_of_row.begin(), datum.spelling_of_row.end(), is_spelling))) {
    place.fail("the spellings of \"%s\" do not fit its values.", name.c_str());
  }
  Value value{.sources = {&datum}};
  if (label_count > 0) {
    value.kind = Value::Kind::kLabels;
    if (is_matrix) require_numbers(value, place);
  } else if (is_matrix) {
    value.kind = Value::Kind::kMatrix;
  } else if (datum.shape == Datum::Shape::kNumber) {
    value = {graph.constant(datum.values[0])};
  } else {
    value.node = graph.column(datum.values);
  }
  return value;
}

std::string line_of(const Value& value, std::size_t row, std::size_t rows) {
  const bool has_rows = !value.sources.empty() && value.sources[0]->values.size() == rows;
  return has_rows ? line_of_row(*value.sources[0], row) : "";
}

std::string in_row(const Value& value, std::size_t row, std::size_t rows) {
  std::string words;
  if (rows > 0) words.append(" in row ").append(std::to_string(row + 1));
  for (const Datum* source : value.sources) {
    words.append(source == value.sources[0] ? " of \"" : ", \"").append(excerpt_of(source->name)) +=
        '"';
  }
  return rows > 0 ? words : "";
}

void require_numbers(const Value& value, const Place& place) {
  if (value.kind == Value::Kind::kNumbers) return;
  if (value.kind == Value::Kind::kText)
    place.fail("a text can only be compared with labels, or be an index.");
  const Datum& datum = *value.sources[0];
  const std::string name = excerpt_of(datum.name);
  if (value.kind == Value::Kind::kMatrix) {
    place.fail("\"%s\" is a matrix. Multiply it by a vector with dot(X, b).", name.c_str());
  }
  const std::string label = excerpt_of(datum.labels[0]);
  const std::size_t row =
      std::find(datum.values.begin(), datum.values.end(), 0) - datum.values.begin();
  const char* const usual =
      "Mend that cell. If the column holds labels, compare it with one in quotes, or use it alone "
      "as an index.";
  place.fail("\"%s\" has the text \"%s\" in row %zu, where a number is needed. %s%s", name.c_str(),
             label.c_str(), row / datum.width + 1,
             datum.advice.empty() ? usual : datum.advice.c_str(), line_of_row(datum, row).c_str());
}

void require_within(const Domain& domain, const Value& value, std::span<const NodeId> values,
                    Graph& graph, const Place& place) {
  if (!graph[values[0]].is_data) return;
  const NodeId inside = is_within(domain, graph, values);
  const std::vector<double> numbers = values_of(graph, values[0]);
  const std::vector<double> tests = values_of(graph, graph[inside].is_data ? inside : Graph::kOne);
  for (std::size_t row = 0; row < std::max(numbers.size(), tests.size()); ++row) {
    const double x = numbers[row % numbers.size()];
    if (std::isfinite(x) && tests[row % tests.size()] == 1) continue;
    const std::string where = in_row(value, row, graph[values[0]].length);
    const std::string line = line_of(value, row, graph[values[0]].length);
    const std::string text = excerpt_of(place.span);
    if (std::isnan(x))
      place.fail("\"%s\" is undefined%s.%s", text.c_str(), where.c_str(), line.c_str());
    place.fail("\"%s\" is %g%s, but must be %s.%s", text.c_str(), x, where.c_str(),
               std::isfinite(x) ? domain.description : "finite", line.c_str());
  }
}

std::string label_of(double number) {
  std::array<char, 32> text{};
  std::snprintf(text.data(), text.size(), "%.*g", number == std::floor(number) ? 17 : 15,
                number + 0.0);
  return text.data();
}

Grouping group_by(const Value& column, Graph& graph, const Place& place) {
  require_index(column, graph, place);
  const bool is_numeric =
      column.kind == Value::Kind::kNumbers || column.kind == Value::Kind::kRange;
  Grouping given = is_numeric && !is_codes(column, graph)
                       ? group_numbers(values_of(graph, column.node), place)
                       : labels_of(column);
  given.index = place.span;
  given.is_numeric = is_numeric;
  if (is_numeric && given.repeats()) return given;
  Grouping grouping{{}, given.rows, place.span, is_numeric};
  Index places(given.labels.size());
  for (std::uint32_t& row : grouping.rows) {
    if (places[row] == 0) {
      grouping.labels.push_back(given.labels[row]);
      places[row] = grouping.labels.size();
    }
    row = places[row] - 1;
  }
  if (grouping.labels.size() > kMaxDimension) fail_on_too_many(place);
  return grouping;
}

Index places_among(const Labels& known, const Labels& labels) {
  std::map<std::string, std::uint32_t> places;
  for (std::uint32_t place = 0; place < known.size(); ++place) places[known[place]] = place + 1;
  Index result(labels.size());
  for (std::size_t k = 0; k < labels.size(); ++k) {
    const std::uint32_t found = places[labels[k]];
    result[k] = found == 0 ? known.size() : found - 1;
  }
  return result;
}

Index places_of(const Labels& labels, const Value& index, const Labels& known, Graph& graph,
                const Place& place) {
  Index places = places_among(known, labels);
  if (index.kind == Value::Kind::kNumbers) {
    match_numbers(known, labels, is_scalar(index, graph), places, place);
  }
  return places;
}

Index positions_of(const Value& index, std::size_t length, Graph& graph, const Place& place) {
  Index positions;
  for (const double x : values_of(graph, index.node)) {
    if (!(x >= 1 && x <= static_cast<double>(length) && x == std::floor(x))) {
      const std::size_t rows = graph[index.node].length;
      place.fail("the index is %g%s, but must be a whole number from 1 to %zu.%s%s", x,
                 in_row(index, positions.size(), rows).c_str(), length,
                 line_of(index, positions.size(), rows).c_str(),
                 index.sources.empty() ? "" : " For groups with any numbers, write a[group] ~ ...");
    }
    positions.push_back(static_cast<std::uint32_t>(x) - 1);
  }
  return positions;
}

Value subscript(const Value& vector, const Value& index, Graph& graph, const Place& place) {
  require_numbers(vector, place);
  const std::size_t length = graph[vector.node].length;
  if (length == 0)
    place.fail(
        "this is one number, so it takes no index. A vector is made by b[1:4] ~ ... or a[group] ~ "
        "...");
  require_index(index, graph, place);
  Index rows;
  if (vector.groups) {
    const Grouping wanted = group_by(index, graph, place);
    const Index places = places_of(wanted.labels, index, vector.groups->labels, graph, place);
    rows = wanted.rows;
    for (std::size_t row = 0; row < rows.size(); ++row) {
      if (places[rows[row]] == length) {
        place.fail("there is no group \"%s\"%s. The vector has those of %s, such as \"%s\".%s",
                   excerpt_of(wanted.labels[rows[row]]).c_str(),
                   in_row(index, row, is_scalar(index, graph) ? 0 : 1).c_str(),
                   excerpt_of(vector.groups->index).c_str(),
                   excerpt_of(vector.groups->labels[0]).c_str(),
                   line_of(index, row, rows.size()).c_str());
      }
      rows[row] = places[rows[row]];
    }
  } else {
    if (index.kind == Value::Kind::kLabels || index.kind == Value::Kind::kText) {
      const Grouping given = labels_of(index);
      const std::size_t row =
          std::find(given.rows.begin(), given.rows.end(), 0) - given.rows.begin();
      place.fail("\"%s\"%s is no number.%s For a vector with labels, write a[group] ~ ...",
                 excerpt_of(given.labels[0]).c_str(),
                 in_row(index, row, is_scalar(index, graph) ? 0 : 1).c_str(),
                 line_of(index, row, given.rows.size()).c_str());
    }
    rows = positions_of(index, length, graph, place);
  }
  Value picked{is_scalar(index, graph) ? graph.element(vector.node, rows[0])
                                       : graph.gather(vector.node, rows)};
  picked.depend_on(index);
  return picked;
}

NodeId same_labels(const Value& a, const Value& b, Graph& graph, const Place& place) {
  for (const Value* side : {&a, &b}) {
    if (side->kind == Value::Kind::kMatrix) require_numbers(*side, place);
    if (side->kind != Value::Kind::kNumbers) continue;
    const Value& other = side == &a ? b : a;
    if (other.kind == Value::Kind::kText) {
      if (is_codes(*side, graph)) continue;
      place.fail("this compares numbers with a text. Write the number without quotes.");
    }
    require_numbers(other, place);
  }
  if (a.kind == Value::Kind::kText && b.kind != a.kind) return same_labels(b, a, graph, place);
  const Grouping left = labels_of(a);
  const Grouping right = labels_of(b);
  const Index places = places_among(left.labels, right.labels);
  const std::size_t rows = std::max(left.rows.size(), right.rows.size());
  if (!is_scalar(a, graph) && !is_scalar(b, graph) && left.rows.size() != right.rows.size()) {
    place.fail("the lengths differ: %zu and %zu.", left.rows.size(), right.rows.size());
  }
  std::vector<double> same(rows);
  for (std::size_t row = 0; row < rows; ++row) {
    same[row] =
        places[right.rows[row % right.rows.size()]] == left.rows[row % left.rows.size()] ? 1 : 0;
  }
  return is_scalar(a, graph) && is_scalar(b, graph) ? graph.constant(same[0]) : graph.column(same);
}

NodeId dot(const Value& matrix, const Value& vector, Graph& graph, const Place& place) {
  require_numbers(vector, place);
  const Datum& datum = *matrix.sources[0];
  if (graph[vector.node].length != datum.width) {
    place.fail("\"%s\" has %zu columns, and the vector has %u elements.",
               excerpt_of(datum.name).c_str(), datum.width, graph[vector.node].length);
  }
  std::vector<double> column(datum.values.size() / datum.width);
  NodeId total = Graph::kZero;
  for (std::uint32_t k = 0; k < datum.width; ++k) {
    for (std::size_t row = 0; row < column.size(); ++row)
      column[row] = datum.values[row * datum.width + k];
    const NodeId weight = graph.element(vector.node, k);
    const NodeId term = graph.multiply(weight, graph.column(column));
    total = k == 0 ? term : graph.add(total, term);
  }
  return total;
}

}  // namespace mhmc::formula
