// Lowers a formula. Its statements are read in order, and its coordinates need no declaration.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "graph/scope.hpp"

namespace mhmc::formula {

/// A field has its target's coordinates and takes no constants, so its errors advise neither.
enum class Purpose : char { kTarget, kField };

class FormulaScope final : public Scope {
 public:
  FormulaScope(const FormulaSettings& settings, Graph& into, Purpose purpose);

  bool has_meaning(std::string_view name) override;
  /// Returns the value of the last statement.
  NodeId lower(const Tree& tree);

  // These are for when the whole text has been lowered.
  std::vector<std::string> coordinate_names();
  void warn_of_unused_parts(const Tree& tree, std::vector<FormulaWarning>& warnings) const;

 private:
  /// The x and y of "f(x, y) = ..." are the coordinates, unless the settings name those.
  void add_parameters(const std::vector<std::string_view>& parameters);
  NodeId value_of(const Syntax& node);
  NodeId define_part(const Syntax& node, SyntaxId id, NodeId value);
  NodeId increment_part(const Syntax& node, SyntaxId id, NodeId term);
  std::optional<std::size_t> default_coordinate(std::string_view name) const;
  void add_default_coordinate(std::string_view name, std::size_t index);
  [[noreturn]] void fail_on_unknown(std::string_view name, bool is_called);

  const FormulaSettings& settings_;
  Source text_;
  Purpose purpose_;
  /// The given coordinates, or the parameters. If it is empty, the default names serve.
  std::vector<std::string> variables_;
  std::size_t default_dimension_ = 0;
  /// Whether the default coordinates are x1, x2, ... and not x, y, z.
  bool is_numbered_ = false;
};

}  // namespace mhmc::formula
