#include "mhmc/varying_field.hpp"

#include "formula/compile.hpp"

namespace mhmc {

VaryingField VaryingField::from_formulas(const Target& target,
                                         const std::vector<std::string>& texts) {
  VaryingField field;
  for (std::size_t k = 0; k < texts.size(); ++k) {
    FormulaSettings settings{
        .text = texts[k], .variables = target.names(), .option = "field.formula"};
    if (texts.size() > 1) settings.option += '[' + std::to_string(k) + ']';
    field.components.push_back(formula::compile(settings, formula::Purpose::kField).target);
  }
  return field;
}

}  // namespace mhmc
