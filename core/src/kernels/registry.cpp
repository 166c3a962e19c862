// The kernels by name, and the checks of their settings.
#include "dynamics/tempering.hpp"
#include "kernels/kernel.hpp"
#include "validation.hpp"

namespace mhmc {

extern const KernelType kFixedLength, kNoUTurn, kMala, kRandomWalk, kGibbs;

namespace {

constexpr std::size_t kMaxSteps = 1'000'000;
constexpr std::size_t kMaxDepth = 20;

void validate(const KernelSettings& settings) {
  require_positive("stepSize", settings.step_size.value_or(1));
  require_count("steps", settings.steps.value_or(1), kMaxSteps);
  require_count("maxDepth", settings.max_depth, kMaxDepth);
  require_temperature(settings.tempering);
  if (!(settings.jitter >= 0 && settings.jitter < 1)) {
    refuse("jitter", "is %g. Give at least 0 and less than 1.", settings.jitter);
  }
  if (!(settings.persistence >= 0 && settings.persistence < 1)) {
    refuse("persistence", "is %g. Give at least 0 and less than 1.", settings.persistence);
  }
}

const KernelType& find(const KernelSettings& settings) {
  if (settings.name.empty()) {
    return settings.steps ? kFixedLength : kNoUTurn;
  }
  for (const KernelType* type : {&kFixedLength, &kNoUTurn, &kMala, &kRandomWalk, &kGibbs}) {
    if (type->name == settings.name) {
      return *type;
    }
  }
  fail(ErrorCode::kInvalidOption, "No kernel is named \"%s\".", settings.name.c_str());
}

void refuse_if(bool given, const char* option, const KernelType& type) {
  if (given) {
    fail(ErrorCode::kInvalidOption, "%s has no use for %s. Leave it out.", type.name, option);
  }
}

}  // namespace

const KernelType& kernel_type(const KernelSettings& settings) {
  validate(settings);
  const KernelType& type = find(settings);
  const bool is_fixed = &type == &kFixedLength;
  if (is_fixed && !settings.steps) {
    fail(ErrorCode::kInvalidOption, "fixed-length needs steps.");
  }
  refuse_if(!is_fixed && settings.steps, "steps", type);
  refuse_if(!is_fixed && settings.persistence != 0, "persistence", type);
  refuse_if(!is_fixed && settings.tempering != 1, "tempering", type);
  refuse_if(!type.statistics.rejection && settings.jitter != 0, "jitter", type);
  const auto& [field, f, e_block, varying_field] = settings.dynamics;
  const bool has_field =
      !field.planes().empty() || !e_block.planes().empty() || !varying_field.components.empty();
  refuse_if(has_field && !is_fixed && &type != &kNoUTurn, "a field", type);
  return type;
}

}  // namespace mhmc
