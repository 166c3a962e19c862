#include "mhmc/varying_field.hpp"

#include "formula/compile.hpp"

namespace mhmc {

VaryingField VaryingField::from_formulas(const Target& target,
                                         const std::vector<std::string>& texts) {
  VaryingField field;
  for (const std::string& text : texts) {
    // "formula, line 1, ..." would be taken for the target's.
    const auto renamed = [&](std::string_view message) {
      constexpr std::string_view kOption = "formula";
      if (!message.starts_with(kOption)) return std::string(message);
      std::string option = "field.formula";
      if (texts.size() > 1) {
        option.append("[").append(std::to_string(field.components.size())).append("]");
      }
      return option.append(message.substr(kOption.size()));
    };
    try {
      field.components.push_back(
          formula::compile({text, target.names()}, formula::Purpose::kField).target);
    } catch (const FormulaError& error) {
      throw FormulaError(renamed(error.what()), error.start(), error.end());
    } catch (const Error& error) {
      throw Error(error.code(), renamed(error.what()));
    }
  }
  return field;
}

}  // namespace mhmc
