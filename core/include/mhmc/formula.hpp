// A log density or a model, written as text.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "mhmc/data.hpp"
#include "mhmc/error.hpp"
#include "mhmc/targets.hpp"

namespace mhmc {

inline constexpr std::size_t kMaxFormulaBytes = 250'000;
/// Brackets, signs and exponents, one inside another.
inline constexpr std::size_t kMaxFormulaDepth = 200;
/// Distinct operations, those of the gradient included.
inline constexpr std::size_t kMaxFormulaOperations = 500'000;

struct Constant {
  std::string name;
  double value;
};

struct FormulaSettings {
  /// UTF-8.
  std::string text;
  /// The coordinates. If empty: x, y, z or x1, x2, ..., up to the last one that the text uses.
  std::vector<std::string> variables{};
  /// Values for names that the text uses, or new values for parts that it sets to plain numbers.
  /// Any other name is an error, since it is likely a misspelling.
  std::vector<Constant> constants{};
  /// For a model, which is a text that holds a "~".
  std::vector<Datum> data{};
  /// What errors call the text.
  std::string option = "formula";
  /// Leaves a model's observations out of its density.
  bool prior = false;
};

/// Text that compiles, but may not mean what its writer meant.
struct FormulaWarning {
  /// "unused-part", "unused-data", "suspect-comment" or "suspect-statement".
  std::string code;
  std::string message;
};

/// A statement of a model that has data on its left.
struct Observation {
  std::string distribution;
  /// The text on the left, and then that of each argument.
  std::vector<std::string> texts;
  /// The first few columns that the arguments depend on.
  std::vector<std::string> predictors;
};

struct Formula {
  TargetPointer target;
  /// The given constants and the parts that are plain numbers, with the values in force.
  std::vector<Constant> constants{};
  std::vector<FormulaWarning> warnings{};
  /// A model's bounds, within which `target` is already. Empty for a plain formula.
  std::vector<double> lower{};
  std::vector<double> upper{};
  std::vector<Observation> observations{};
  /// The names of the data that a model uses, and of those that make a parameter's groups.
  std::vector<std::string> used_data{};
  std::vector<std::string> grouping_data{};
};

/// A fault at one place in the text. The place is counted as JavaScript counts, in UTF-16 units.
class FormulaError : public Error {
 public:
  FormulaError(const std::string& message, std::size_t start, std::size_t end,
               ErrorDetails details = {})
      : Error(ErrorCode::kInvalidFormula, message, std::move(details)), start_(start), end_(end) {}
  std::size_t start() const { return start_; }
  std::size_t end() const { return end_; }

 private:
  std::size_t start_;
  std::size_t end_;
};

/// The first check of `compile_formula`, for a caller that would rather not copy a huge text.
void require_formula_length(const char* option, std::size_t bytes);

/// Throws FormulaError for a fault in the text, and Error for a limit or a fault in the other
/// settings.
Formula compile_formula(const FormulaSettings& settings);

/// An expression of a model's parameters, parts and data, or its simulated observations.
struct Derived {
  /// One for each of its values.
  std::vector<std::string> names;
  std::function<void(std::span<const double>, std::span<double>, std::uint64_t)> compute;
  /// "unused-data" for the keys of the new data that it does not use, and "unseen-label".
  std::vector<FormulaWarning> warnings{};
  /// Whether it uses a fitted column where the new data were evidently meant to be used. The first
  /// warning then says why.
  bool misses_data = false;

  /// Writes the values for one point of the model, in the user's coordinates. Each `draw` has its
  /// own random numbers.
  void evaluate(std::span<const double> point, std::span<double> values,
                std::uint64_t draw = 0) const {
    compute(point, values, draw);
  }
};

/// `data` replaces the model's data of the same names. A summary of the data that the model itself
/// takes, such as mean(x) or x[1], keeps its value there, so that a centred predictor keeps its
/// centre.
Derived derive(const FormulaSettings& model, const std::string& expression,
               const std::vector<Datum>& data = {});

struct PredictionSettings {
  /// As for `derive`. A group that the fit never saw draws its effects from their priors.
  std::vector<Datum> data{};
  std::uint64_t seed = 0;
  /// Simulates only this one of `Formula::observations`.
  std::optional<std::size_t> observation{};
  /// Gives all rows the same random numbers. Each row alone keeps its distribution, and a band
  /// through their quantiles is smooth.
  bool shares_noise = false;
};

/// A new value of each row on the left of a "~", given the values in the data of all that stands on
/// its right. One that overflows is the largest double, and one with a bad argument is NaN.
Derived predict(const FormulaSettings& model, const PredictionSettings& settings = {});

}  // namespace mhmc
