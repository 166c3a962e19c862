#include "mhmc/varying_field.hpp"

#include "mhmc/formula.hpp"

namespace mhmc {

VaryingField VaryingField::from_formulas(const Target& target,
                                         const std::vector<std::string>& texts) {
  VaryingField field;
  for (const std::string& text : texts) {
    try {
      field.components.push_back(compile_formula({text, target.names()}).target);
    } catch (const FormulaError& error) {
      // "formula, line 1, ..." would be taken for the target's.
      std::string message = "field.formula";
      if (texts.size() > 1) {
        message.append("[").append(std::to_string(field.components.size())).append("]");
      }
      message.append(std::string(error.what()), sizeof("formula") - 1);
      throw FormulaError(message, error.start(), error.end());
    }
  }
  return field;
}

}  // namespace mhmc
