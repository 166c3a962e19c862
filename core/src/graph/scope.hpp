// The names of a formula or a model. Both look a name up here, so both know the same spellings and
// the same built-in constants, and both suggest the same cure for a misspelling.
#pragma once

#include <cstddef>
#include <deque>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "graph/graph.hpp"
#include "mhmc/formula.hpp"
#include "syntax/tree.hpp"

namespace mhmc::formula {

enum class Role : char {
  /// A coordinate of a formula, or a parameter of a model.
  kCoordinate,
  kGivenConstant,
  /// A part that is set to a plain number, which a given constant can replace.
  kNumberPart,
  kPart,
  kBuiltIn,
};

struct Name {
  /// As it was first written.
  std::string_view spelling;
  Role role;
  /// Its value. A model keeps those of its parts and parameters itself, as they can be vectors.
  NodeId node = Graph::kZero;
  /// The statement that sets it, or 0 if none does.
  SyntaxId statement = 0;
  bool is_used = false;
};

class Scope {
 public:
  /// Begins with the variables and constants of `settings`, which must outlive it.
  Scope(const FormulaSettings& settings, Graph& into);
  Scope(const Scope&) = default;
  virtual ~Scope() = default;

  /// Finds a name by any of its spellings. Null if there is none.
  Name* find(std::string_view name);
  /// The new name hides any earlier one that is spelt alike.
  Name& add(const Name& name);
  const std::deque<Name>& names() const { return names_; }
  /// Whether the name would be understood, though it may not have been used yet.
  virtual bool has_meaning(std::string_view name);
  /// The given constants and the parts that are plain numbers. Fails if a given one was never used.
  std::vector<Constant> constants() const;

  Graph& graph;

 protected:
  /// Finds a name or a built-in constant, and notes that it is used. Null if there is none.
  Name* use(std::string_view name);
  /// What an unknown name was probably meant to be, or nothing: a name, a function if it
  /// `is_called`, or a product that lacks its "*". `other_words` are candidates too.
  std::string likely_meaning(std::string_view name, bool is_called, std::string_view other_words);

 private:
  void add_given(const char* option, const Name& name);

  /// A deque keeps references to its elements valid as it grows.
  std::deque<Name> names_;
  std::map<std::string, std::uint32_t> index_by_key_;
};

/// Whether the name is a spelling of Euler's number.
bool is_e(std::string_view name);

}  // namespace mhmc::formula
