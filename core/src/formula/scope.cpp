#include "formula/scope.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "syntax/distributions.hpp"
#include "syntax/lexer.hpp"
#include "syntax/spelling.hpp"
#include "syntax/text.hpp"
#include "validation.hpp"

namespace mhmc::formula {
namespace {

constexpr std::string_view kSpellingsOfPi = "pi PI Pi";
constexpr std::string_view kSpellingsOfE = "e E";
constexpr std::string_view kWordsOfCode = "import from def function return end if else for while";
/// A letter away from log and expm1, but other functions.
constexpr std::string_view kNotMisspelt = "lg exp1";
constexpr std::size_t kLongestProduct = 40;

std::uint32_t hash_of(std::string_view key) {
  std::uint32_t hash = 0;
  for (const char byte : key) hash = 31 * hash + static_cast<unsigned char>(byte);
  return hash;
}

}  // namespace

Scope::Scope(const FormulaSettings& settings, Graph& graph, Purpose purpose)
    : settings_(settings), graph_(graph), purpose_(purpose), variables_(settings.variables) {
  if (!settings.variables.empty()) {
    require_count("dimension", settings.variables.size(), kMaxDimension);
  }
  for (const std::string& name : settings.variables) {
    add_given("variables", name, graph.coordinate(entries_.size()), Role::kCoordinate);
  }
  for (const auto& [name, value] : settings.constants) {
    if (!std::isfinite(value))
      fail_option({"constants", name}, ".%1 is not finite. Give a number.");
    add_given("constants", name, graph.constant(value), Role::kGivenConstant);
  }
}

void Scope::add_parameters(const std::vector<std::string_view>& names) {
  for (const std::string_view name : names) {
    const Entry* entry = find(name);
    if (!settings_.variables.empty()) {
      if (entry != nullptr) continue;
      fail_at(source_of(settings_), name,
              "\"%1\" is not among the coordinates, which begin with \"%2\".", variables_.front());
    }
    if (entry == nullptr) {
      require_count("dimension", variables_.size() + 1, kMaxDimension);
      add(name, graph_.coordinate(variables_.size()), Role::kCoordinate);
      variables_.emplace_back(name);
    } else if (entry->role == Role::kCoordinate) {
      fail_at(source_of(settings_), name, "\"%1\" is already a coordinate. Give each name once.");
    }
  }
}

NodeId Scope::value_of(std::string_view name, bool is_called) {
  if (find(name) == nullptr) {
    const std::string key = key_of(name);
    if (const auto index = default_coordinate(key)) {
      add_default_coordinate(name, *index);
    } else if (has_word(kSpellingsOfPi, key)) {
      add(name, graph_.constant(std::numbers::pi), Role::kBuiltIn);
    } else if (has_word(kSpellingsOfE, key)) {
      add(name, graph_.constant(std::numbers::e), Role::kBuiltIn);
    } else {
      fail_on_unknown(name, is_called);
    }
  }
  Entry& entry = *find(name);
  entry.is_used = true;
  return entry.value;
}

NodeId Scope::define_part(std::string_view name, NodeId value, bool is_plain_number) {
  Entry* entry = find(name);
  if (entry == nullptr) {
    add(name, value, is_plain_number ? Role::kNumberPart : Role::kPart);
    entries_.back().definition = name;
    return value;
  }
  if (entry->role != Role::kGivenConstant) {
    fail_at(source_of(settings_), name, "\"%1\" is already %2. Give this part another name.",
            entry->role == Role::kCoordinate ? "a coordinate" : "in use");
  }
  if (!is_plain_number) {
    fail_at(source_of(settings_), name,
            "\"%1\" is computed here and also given in constants. Remove one of the two.");
  }
  entry->role = Role::kNumberPart;
  entry->definition = name;
  return entry->value;
}

NodeId Scope::increment_part(std::string_view name, NodeId term) {
  Entry* entry = find(name);
  if (entry == nullptr ? has_meaning(name) : entry->definition.empty()) {
    fail_at(source_of(settings_), name,
            "\"%1\" is not a part, so it cannot change. Use another name.");
  }
  if (entry == nullptr) return define_part(name, term, false);
  // A plain number stays listed among the constants, and the sum hides it from here on.
  const NodeId total = graph_.add(entry->value, term);
  if (entry->role == Role::kNumberPart) {
    entry->is_used = true;
    add(name, total, Role::kPart);
    entry = &entries_.back();
  }
  entry->value = total;
  entry->is_used = false;
  entry->definition = name;
  return total;
}

void Scope::warn_of_unused_parts(std::string_view result,
                                 std::vector<FormulaWarning>& warnings) const {
  for (const Entry& entry : entries_) {
    if (entry.is_used || entry.definition.empty() || entry.definition.data() == result.data()) {
      continue;
    }
    warn_at(warnings, "unused-part", source_of(settings_), entry.definition,
            "\"%1\" is set but never used. Only the last statement is the result, so use \"%1\" "
            "there or remove it.");
  }
}

std::vector<std::string> Scope::coordinate_names() {
  if (!variables_.empty()) return variables_;
  if (default_dimension_ == 0) {
    fail_at(source_of(settings_), settings_.text,
            "there is no coordinate. Use x, y, z or x1, x2, ..., or name others in variables.");
  }
  std::vector<std::string> names;
  for (std::size_t i = 0; i < default_dimension_; ++i) {
    names.push_back(is_numbered_ ? 'x' + std::to_string(i + 1) : std::string(1, "xyz"[i]));
    const Entry* entry = find(names.back());
    if (entry != nullptr && entry->role != Role::kCoordinate) {
      fail_option({settings_.option, names.back()},
                  " has a coordinate \"%1\" and a value of that name. Set variables.");
    }
  }
  return names;
}

std::vector<Constant> Scope::constants() {
  std::vector<Constant> constants;
  for (const Entry& entry : entries_) {
    if (entry.role == Role::kGivenConstant && !entry.is_used) {
      Suggestion suggestion(entry.name);
      for (const Entry& other : entries_) {
        if (other.role == Role::kNumberPart) suggestion.consider(other.name);
      }
      fail_option({"constants", std::string(entry.name), std::string(suggestion.best())},
                  suggestion.best().empty()
                      ? " has \"%1\", which the formula does not use. Remove it."
                      : " has \"%1\", which the formula does not use. Did you mean \"%2\"?");
    }
    if (entry.role == Role::kGivenConstant || entry.role == Role::kNumberPart) {
      constants.push_back({std::string(entry.name), graph_[entry.value].value});
    }
  }
  return constants;
}

Scope::Entry* Scope::find(std::string_view name) {
  const std::string key = key_of(name);
  const std::uint32_t hash = hash_of(key);
  for (std::uint32_t link = buckets_[hash % buckets_.size()]; link != 0;) {
    Entry& entry = entries_[link - 1];
    if (entry.key_hash == hash && key_of(entry.name) == key) return &entry;
    link = entry.next_in_bucket;
  }
  return nullptr;
}

void Scope::add(std::string_view name, NodeId value, Role role) {
  const std::uint32_t hash = hash_of(key_of(name));
  std::uint32_t& bucket = buckets_[hash % buckets_.size()];
  entries_.push_back({name, value, role, false, hash, bucket});
  bucket = entries_.size();
}

void Scope::add_given(const char* option, std::string_view name, NodeId value, Role role) {
  // A model's coordinates have names such as b[1], which a formula writes b_1.
  if (!is_name(name.substr(0, role == Role::kCoordinate ? name.find('[') : name.size()))) {
    fail_option({option, std::string(name)},
                " has \"%1\". Give a name: a letter, then letters, digits or _.");
  }
  if (find(name) != nullptr) {
    fail_option({option, std::string(name)},
                " has \"%1\", a name that is already taken. Give each name once.");
  }
  add(name, value, role);
}

/// An index past the limit stands for all larger ones.
std::optional<std::size_t> Scope::default_coordinate(std::string_view key) const {
  if (!variables_.empty()) return std::nullopt;
  if (has_word("x y z", key)) return key[0] - 'x';
  if (key[0] != 'x' || key[1] == '0') return std::nullopt;
  std::size_t number = 0;
  for (std::size_t i = 1; i < key.size(); ++i) {
    if (key[i] < '0' || key[i] > '9') return std::nullopt;
    number = std::min(10 * number + (key[i] - '0'), kMaxDimension + 1);
  }
  return number - 1;
}

void Scope::add_default_coordinate(std::string_view name, std::size_t index) {
  const bool is_numbered = key_of(name).size() > 1;
  if (default_dimension_ > 0 && is_numbered != is_numbered_) {
    fail_at(source_of(settings_), name,
            "\"%1\" mixes two ways to name coordinates. Use x, y, z or x1, x2, ..., and write a "
            "power as x^2.");
  }
  if (index >= kMaxDimension) {
    refuse_excess(settings_.option.c_str(), "has too many coordinates: the limit is %zu.",
                  kMaxDimension);
  }
  is_numbered_ = is_numbered;
  default_dimension_ = std::max(default_dimension_, index + 1);
  add(name, graph_.coordinate(index), Role::kCoordinate);
}

bool Scope::has_meaning(std::string_view name) {
  const std::string key = key_of(name);
  return find(name) != nullptr || default_coordinate(key).has_value() ||
         has_word(kSpellingsOfPi, key);
}

void Scope::fail_on_unknown(std::string_view name, bool is_called) {
  const Source text = source_of(settings_);
  const std::string key = key_of(name);
  // Greek letters are more often values that were never set.
  const Function* named = find_function(key);
  if (named != nullptr && named->is_public() && !is_called &&
      !has_word("beta gamma Gamma Phi", key)) {
    fail_at(text, name, "\"%1\" is a function. Put its argument in brackets, as in %1(x).");
  }
  if (name == "x0" && variables_.empty()) {
    fail_at(text, name, "coordinates are counted from 1. Begin with x1, or set variables.");
  }
  if (has_word(kWordsOfCode, key)) {
    fail_at(text, name,
            "\"%1\" is program code. Keep only the named parts and the result, as in "
            "\"r = x^2; -r\".");
  }
  if (is_called) refuse_density(text, name);
  if (is_called && key == "sqr") {
    fail_on_name(text, name,
                 "\"%1\" is not defined. Did you mean \"sqrt\"? For a square, write x^2.", "sqrt");
  }
  Suggestion suggestion(name);
  const bool may_be_function = is_called && !has_word(kNotMisspelt, key);
  for (const Function& function : functions()) {
    if (may_be_function && function.is_public()) suggestion.consider_functions(function.names);
  }
  for (const Entry& entry : entries_) suggestion.consider(entry.name);
  if (variables_.empty()) suggestion.consider("x y z");
  std::string meant(suggestion.best());

  for (std::size_t cut = 1; cut < name.size() && name.size() <= kLongestProduct; ++cut) {
    const std::string_view left(name.data(), cut);
    const std::string_view right(name.data() + cut, name.size() - cut);
    if (has_meaning(left) && (is_called ? is_reserved(right) : has_meaning(right))) {
      meant.assign(left).append(1, '*').append(right);
    }
  }
  if (!meant.empty())
    fail_on_name(text, name, "\"%1\" is not defined. Did you mean \"%2\"?", meant);
  if (is_called) {
    fail_at(text, name,
            "\"%1\" is not a known function. Write it with exp, log, sqrt and the like.");
  }
  if (purpose_ == Purpose::kField) {
    fail_on_name(text, name,
                 "\"%1\" is not defined. Set it first, as in \"%1 = 1;\", or use the target's "
                 "coordinates, such as \"%2\".",
                 {}, variables_.front());
  }
  fail_on_name(text, name,
               "\"%1\" is not defined. Set it first, as in \"%1 = 1;\", or add it to variables or "
               "constants.");
}

}  // namespace mhmc::formula
