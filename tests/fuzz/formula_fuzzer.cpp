// A libFuzzer harness: any bytes either are refused with a well-formed error, or compile to a
// target whose results do not depend on what is asked for. A model gets data of every kind.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string_view>
#include <vector>

#include "mhmc/formula.hpp"
#include "syntax/lexer.hpp"
#include "syntax/text.hpp"

namespace {

using namespace mhmc;

void require(bool holds) {
  if (!holds) std::abort();
}

bool is_same(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

bool is_utf8(std::string_view text) {
  for (std::size_t at = 0; at < text.size();) {
    const auto [code, bytes] = formula::character_at(text, at);
    if (code == formula::kInvalidCharacter && bytes == 1) return false;
    at += bytes;
  }
  return true;
}

/// The text may be followed by names, each after a zero byte: a variable, a constant, and so on.
FormulaSettings settings_of(std::string_view input) {
  std::size_t end = input.find('\0');
  FormulaSettings settings{std::string(input.substr(0, end))};
  for (bool is_variable = true; end != std::string_view::npos; is_variable = !is_variable) {
    input.remove_prefix(end + 1);
    end = input.find('\0');
    const std::string name(input.substr(0, end));
    if (is_variable) {
      settings.variables.push_back(name);
    } else {
      settings.constants.push_back({name, 1.5});
    }
  }
  return settings;
}

std::vector<Datum> table() {
  using Shape = Datum::Shape;
  return {{"x", {0.5, -1, 2, 0, 3}},
          {"y", {1.5, 2, 0.1, 4, 1e9}},
          {"k", {0, 1, 1, 0, 1}},
          {"id", {2, 1, 2, 3, 3}},
          {"g", {1, 0, 1, 2, 0}, Shape::kColumn, 1, {"u", "v", "St Louis"}},
          {"X", {1, 2, 3, 4, 5, 6, 7, 8, 9, 10}, Shape::kMatrix, 2},
          {"K", {2}, Shape::kNumber},
          {"L", {0}, Shape::kNumber, 1, {"u"}},
          {"one", {7}},
          {"a b", {1, 2, 3}},
          {"hole", {1, NAN, 3, 4, 5}}};
}

/// Each byte is a cell, but for the first three: the name, the shape and the width.
Datum datum_of(std::string_view bytes) {
  constexpr std::array kCells{0.0, 1.0, 2.0, 3.0, -1.0, 0.5, 1e300, HUGE_VAL, double{NAN}};
  const auto byte = [&](std::size_t at) { return static_cast<unsigned char>(bytes[at]); };
  Datum datum{{bytes[0]}, {}, static_cast<Datum::Shape>(byte(1) % 3), byte(2) % 4U};
  if (byte(1) % 6 >= 3) datum.labels = {"v", "w", "2"};
  for (std::size_t at = 3; at < bytes.size(); ++at) {
    datum.values.push_back(kCells[byte(at) % kCells.size()]);
  }
  return datum;
}

/// Takes what follows the last `mark` off the end of `input`.
std::string_view take_tail(std::string_view& input, char mark) {
  const std::size_t at = input.rfind(mark);
  if (at == std::string_view::npos) return {};
  const std::string_view tail = input.substr(at + 1);
  input.remove_suffix(tail.size() + 1);
  return tail;
}

void check_evaluation(const Target& target) {
  constexpr std::array kCoordinates{0.0, 1.0, -0.3, 2.5, -800.0, 1e300, 1e-300};
  constexpr std::size_t kGroups = 2;
  const std::size_t dimension = target.dimension();
  Points positions(dimension, kGroups);
  for (std::size_t lane = 0; lane < kCoordinates.size(); ++lane) {
    for (std::size_t i = 0; i < dimension; ++i) {
      positions.at(lane, i) = kCoordinates[(lane + 3 * i) % kCoordinates.size()];
    }
  }
  // The outputs start unequal, so one that is never written shows.
  LaneValues values(kGroups, 1);
  LaneValues values_alone(kGroups, 2);
  Points gradients(dimension, kGroups, 1);
  Points gradients_alone(dimension, kGroups, 2);
  target.evaluate(positions, &values, &gradients);
  target.evaluate(positions, &values_alone, nullptr);
  target.evaluate(positions, nullptr, &gradients_alone);
  for (std::size_t lane = 0; lane < kGroups * kLaneCount; ++lane) {
    require(is_same(values.at(lane), values_alone.at(lane)));
    for (std::size_t i = 0; i < dimension; ++i) {
      require(is_same(gradients.at(lane, i), gradients_alone.at(lane, i)));
    }
  }
}

/// A byte 1 may set an expression to derive after the text, and each byte 2 a datum after that.
/// The last of several is new data.
void check(std::string_view input) {
  const bool is_text = is_utf8(input);
  std::vector<Datum> data;
  for (std::string_view bytes; (bytes = take_tail(input, 2)).size() >= 3;) {
    data.push_back(datum_of(bytes));
  }
  const std::string expression(take_tail(input, 1));
  FormulaSettings settings = settings_of(input);
  const bool is_model = formula::is_model(settings.text);
  if (is_model) {
    settings.data = table();
    if (data.size() > 1) settings.data.insert(settings.data.begin(), data.begin() + 1, data.end());
  }
  const Formula formula = compile_formula(settings);
  for (const std::string& name : formula.target->names()) require(!is_text || is_utf8(name));
  check_evaluation(*formula.target);
  if (!is_model) return;

  const std::vector<double> point(formula.target->dimension(), 0.5);
  const auto check_derived = [&](const std::string& text, const std::vector<Datum>& fresh) {
    const Derived derived = derive(settings, text, fresh);
    std::vector<double> values(derived.names.size());
    derived.evaluate(point, values);
  };
  if (!data.empty()) data.resize(1);
  if (!expression.empty()) check_derived(expression, data);
  for (const Observation& observation : formula.observations) {
    check_derived(observation.texts.back(), data);
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    check({reinterpret_cast<const char*>(data), size});
  } catch (const FormulaError& error) {
    require(is_utf8(error.what()) && error.start() <= error.end() && error.end() <= size);
  } catch (const Error& error) {
    require(is_utf8(error.what()));
  }
  return 0;
}
