// The data of a model.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace mhmc {

inline constexpr std::size_t kMaxDataRows = 1'000'000;
/// Of the columns that a model uses, together with those that it computes from them.
inline constexpr std::size_t kMaxDataCells = 30'000'000;

/// A number, a column or a matrix. Only those that the model names are looked at.
struct Datum {
  enum class Shape : std::uint8_t { kColumn, kNumber, kMatrix };

  std::string name;
  /// NaN where a value is missing. A matrix goes row by row.
  std::vector<double> values;
  Shape shape = Shape::kColumn;
  /// The length of a matrix's rows.
  std::size_t width = 1;
  /// Distinct. If there are any, the values are indices into them. Where numbers were expected,
  /// the error quotes the first.
  std::vector<std::string> labels{};
  /// Why it cannot be used, if so.
  std::string fault{};
  /// For labels: how to cure a missing one, or else how to make numbers of them. May be empty.
  std::string advice{};
  /// For numbers that are codes, such as 007 or 1.10: their distinct spellings in ascending order,
  /// and each row's index into these. They name the groups that the column makes.
  std::vector<std::string> spellings{};
  std::vector<double> spelling_of_row{};
  /// For a file: pairs of a row, from 0, and its line. The rows between them follow line by line.
  std::vector<double> row_lines{};
};

}  // namespace mhmc
