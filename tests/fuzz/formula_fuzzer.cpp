// A libFuzzer harness: any bytes either are refused with a well-formed error, or compile to a
// target whose results do not depend on what is asked for.
#include <array>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "formula/text.hpp"
#include "mhmc/formula.hpp"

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

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer sets the name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    const Formula formula =
        compile_formula(settings_of({reinterpret_cast<const char*>(data), size}));
    for (const std::string& name : formula.target->names()) require(is_utf8(name));
    check_evaluation(*formula.target);
  } catch (const FormulaError& error) {
    require(is_utf8(error.what()) && error.start() <= error.end() && error.end() <= size);
  } catch (const Error& error) {
    require(is_utf8(error.what()));
  }
  return 0;
}
